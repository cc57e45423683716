import { Char } from "../base/char-codes.js";
import type { Position } from "../base/errors.js";
import { type ErrorCode, MaXMLError, show, unicode } from "../base/errors.js";
import { checkDepth, MAX_DEPTH } from "../base/limits.js";
import { TextBuilder } from "../base/text-builder.js";
import { INVALID, indexOfInvalid, isSpace, isValidText, withLineFeeds } from "../syntax/characters.js";
import { checkTarget } from "../syntax/markup.js";
import { isKnownName, isName, type Name, parseName } from "../syntax/names.js";
import { errorIn, LineCounter } from "../syntax/position.js";
import { Budget } from "./budget.js";
import type { ScanSettings } from "./handler.js";

/** 1 for each ASCII character that a name can hold. */
const IN_NAME = /* @__PURE__ */ new Uint8Array(128).map(
  (_, code) => +/[\w:.-]/.test(String.fromCharCode(code)),
);

/** Names by a hash of their characters, so that one seen before needs no slice of the input. */
const recent: (Name | undefined)[] = /* @__PURE__ */ new Array(1024).fill(undefined);

/** For each of those, the one that came next the last time. Documents repeat themselves, so it is worth a try before hashing. */
const followers = /* @__PURE__ */ new Uint16Array(1024);

/** The message for an XML declaration that stands anywhere else. */
export const MISPLACED_DECLARATION =
  "An XML declaration must start a document; remove it, or any blank line, space or comment before it";

/** The message for a second XML declaration or root. */
export const ANOTHER_DOCUMENT = "Another document starts here; split the input, and read each by itself";

/** The message for a code unit that is no [Char](https://www.w3.org/TR/xml/#NT-Char). */
export function cannotCarry(character: string): string {
  return `XML cannot carry ${unicode(character)}; remove it`;
}

/** A place in XML text, its errors, and the productions that the subset and the content share. */
export class Cursor {
  /** `input`, or the replacement text of the entity that is being read. */
  text: string;
  at = 0;
  /** The part of the input that is at hand, and how much came before it. */
  input: string;
  dropped = 0;
  readonly settings: ScanSettings;
  readonly budget: Budget;
  /** The number of entities that are being read. */
  entityDepth = 0;
  /** The number of faults that have been mended. */
  repairs = 0;
  /** Whether an XML declaration or the start of the root has been read. */
  hasBegun = false;
  #lines: LineCounter | undefined;
  /** Where to go on after each of those entities. */
  #outer: [text: string, at: number][] | undefined;
  /** Where in the input the outermost of them is referred to. */
  #referenceAt = 0;
  /** The hash of the last name. */
  #hash = 0;

  constructor(input: string, settings: ScanSettings) {
    this.text = this.input = input;
    this.settings = settings;
    this.budget = new Budget(this, settings.size);
  }

  get lines(): LineCounter {
    this.#lines ??= new LineCounter();
    return this.#lines;
  }

  /** Forgets the input that has been read, and adds `more` to the rest. */
  refill(more: string): void {
    if (this.at > 0) this.lines.drop(this.input, this.at);
    this.dropped += this.at;
    // Joining gives a flat string, which is quicker to read than what `+` gives.
    this.text = this.input = this.at < this.input.length ? [this.input.slice(this.at), more].join("") : more;
    this.at = 0;
  }

  /** The offset in `input` that stands for `at`. Inside an entity, it is that of the reference. */
  inputOffset(at: number): number {
    return this.entityDepth ? this.#referenceAt : at;
  }

  positionAt(at: number): Position {
    return this.lines.positionAt(this.input, this.inputOffset(at));
  }

  #error(message: string, at: number, code: ErrorCode): MaXMLError {
    const whole = this.entityDepth
      ? `${message}, at ${show(this.text.slice(at, at + 24))} in an entity`
      : message;
    return (
      this.settings.errorAt?.(at, code, whole) ??
      errorIn(this.input, this.inputOffset(at), code, whole, this.positionAt(at))
    );
  }

  /** Refuses the text at `at`. If a character that XML cannot carry follows in the same markup, that is the likelier cause. */
  fail(message: string, at = this.at, code: ErrorCode = "MALFORMED"): never {
    const [rest = ""] = this.text.slice(at, at + 1000).split(/[<>]|[\uD800-\uDBFF]$/, 1);
    const invalid = code === "MALFORMED" ? indexOfInvalid(rest) : -1;
    throw invalid < 0
      ? this.#error(message, at, code)
      : this.#error(cannotCarry(rest.charAt(invalid)), at + invalid, code);
  }

  /**
   * Refuses a fault that has a repair, or reports it. If this returns, the caller is to mend it. Without `isAdvised`, the
   * message does not name the option `repair`, since the repair would not give the text that was meant.
   */
  mend(
    message: string,
    at: number | ((message: string) => MaXMLError),
    code: ErrorCode = "MALFORMED",
    isAdvised = true,
  ): void {
    const { repair } = this.settings;
    this.repairs++;
    if (repair === true) return;
    const whole = repair === false && isAdvised ? `${message}, or use the option repair` : message;
    const error = typeof at === "number" ? this.#error(whole, at, code) : at(whole);
    if (!repair) throw error;
    repair(error);
  }

  /** Applies a rule that the tree shares, and gives its refusal the place `at`. */
  check<T>(at: number, rule: () => T): T {
    try {
      return rule();
    } catch (error) {
      if (!(error instanceof MaXMLError) || error.line) throw error;
      return this.fail(error._reason, at, error.code === "TOO_DEEP" ? error.code : "MALFORMED");
    }
  }

  /** Goes on in the replacement text of the entity that is referred to at `referenceAt`, until `leave`. */
  enter(replacement: string, referenceAt: number): void {
    if (this.entityDepth > MAX_DEPTH) this.check(referenceAt, () => checkDepth(this.entityDepth));
    if (!this.entityDepth++) this.#referenceAt = referenceAt;
    this.#outer ??= [];
    this.#outer.push([this.text, this.at]);
    this.text = replacement;
    this.at = 0;
  }

  leave(): void {
    [this.text, this.at] = this.#outer?.pop() ?? [this.input, 0];
    this.entityDepth--;
  }

  /** Passes `expected` if it comes next. */
  take(expected: string): boolean {
    const found = this.text.startsWith(expected, this.at);
    if (found) this.at += expected.length;
    return found;
  }

  expect(expected: string): void {
    if (!this.take(expected)) this.fail(`Expected ${show(expected)}`);
  }

  /** Passes what a sticky pattern matches next. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  /** Passes [S](https://www.w3.org/TR/xml/#NT-S), and says whether there was any. */
  space(): boolean {
    const { text, at } = this;
    let i = at;
    while (i < text.length && isSpace(text.charCodeAt(i))) i++;
    this.at = i;
    return i > at;
  }

  expectSpace(): void {
    if (!this.space()) this.fail("Expected white space");
  }

  /** Reads a [QName](https://www.w3.org/TR/xml-names/#NT-QName). */
  name(): Name {
    const { text, at } = this;
    const hash = followers[this.#hash] as number;
    const guess = recent[hash];
    if (guess === undefined) return this.#anyName();
    const end = at + guess.text.length;
    if (end >= text.length || IN_NAME[text.charCodeAt(end)] !== 0 || !this.spells(guess.text, at))
      return this.#anyName();
    this.#hash = hash;
    this.at = end;
    return guess;
  }

  #anyName(): Name {
    const { text, at } = this;
    let end = at;
    let hash = 0;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code < Char.FirstNonAscii && IN_NAME[code] === 0) break;
      hash = (hash * 31 + code) & 1023;
    }
    this.at = end;
    followers[this.#hash] = hash;
    this.#hash = hash;
    const known = recent[hash];
    return known !== undefined && known.text.length === end - at && this.spells(known.text, at)
      ? known
      : this.#learn(at, hash);
  }

  /** Whether `name` stands at `at`. */
  spells(name: string, at: number): boolean {
    const { text } = this;
    // Beyond a few characters, the engine copies and compares faster than a loop reads.
    if (name.length > 5) return text.slice(at, at + name.length) === name;
    for (let i = 0; i < name.length; i++) if (text.charCodeAt(at + i) !== name.charCodeAt(i)) return false;
    return true;
  }

  #learn(at: number, hash: number): Name {
    const text = this.text.slice(at, this.at);
    if (!isKnownName(text)) {
      if (!isName(text)) this.fail(text ? `${show(text)} is not an XML name` : "Expected a name", at);
      this.budget.addKey(text, at);
    }
    const name = parseName(text);
    if (text.length <= 256) recent[hash] = name;
    return name;
  }

  /** Reads the name of an entity, a notation or an instruction's target, which has no colon. */
  localName(): string {
    const { at } = this;
    const { prefix, text } = this.name();
    return prefix ? this.fail(`${show(text)} cannot hold a colon here`, at) : text;
  }

  /** The text of a range in which nothing is a reference, as a parser reports it. */
  data(from: number, to: number): string {
    let text = this.text.slice(from, to);
    if (!isValidText(text)) {
      const mended = new TextBuilder();
      let done = 0;
      for (const { 0: character, index } of text.matchAll(INVALID)) {
        this.mend(cannotCarry(character), from + index);
        mended.add(`${text.slice(done, index)}\uFFFD`);
        done = index + 1;
      }
      text = mended.take() + text.slice(done);
    }
    // In an entity, a CR can only come from a reference, and stays.
    return this.entityDepth ? text : withLineFeeds(text);
  }

  /** Goes past the next `end`, and returns where that starts. `what` began at `start`. */
  #skipTo(end: string, what: string, start: number): number {
    const stop = this.text.indexOf(end, this.at);
    if (stop < 0) throw this.#error(`${what} is not closed; end it with ${end}`, start, "MALFORMED");
    this.at = stop + end.length;
    return stop;
  }

  /** Reads up to `end`, and passes that. `what` began at `start`. */
  until(end: string, what: string, start: number): string {
    return this.data(this.at, this.#skipTo(end, what, start));
  }

  /** Passes text between quotes of either kind, and returns where it ends. */
  skipQuoted(): number {
    const { at } = this;
    return this.#skipTo(this.match(/["']/y)?.[0] ?? this.fail("Expected a value in quotes"), "The value", at);
  }

  /** Reads the rest of a [Comment](https://www.w3.org/TR/xml/#NT-Comment) that began at `start`. */
  comment(start: number): string {
    const text = this.until("--", "The comment", start);
    return this.take(">")
      ? text
      : this.fail('A comment cannot hold "--"; put a space between the dashes', this.at - 2);
  }

  /** Reads the rest of a [PI](https://www.w3.org/TR/xml/#NT-PI) that began at `start`. */
  instruction(start: number): [target: string, data: string] {
    const target = this.localName();
    if (target === "xml")
      this.fail(
        this.hasBegun ? `${ANOTHER_DOCUMENT}, or remove this XML declaration` : MISPLACED_DECLARATION,
        start,
      );
    this.check(start, () => checkTarget(target));
    if (this.take("?>")) return [target, ""];
    this.expectSpace();
    return [target, this.until("?>", "The instruction", start)];
  }
}
