import { type ErrorCode, MaXMLError, show, unicode } from "../errors.js";
import { checkDepth } from "../limits.js";
import { indexOfInvalid, withLineFeeds } from "./characters.js";
import { checkTarget } from "./markup.js";
import { isName, type Name, parseName } from "./names.js";
import { errorIn } from "./position.js";

/** 1 for each ASCII character that a name can hold. */
const IN_NAME = /* @__PURE__ */ new Uint8Array(128).map(
  (_, code) => +/[\w:.-]/.test(String.fromCharCode(code)),
);

/** Names by a hash of their characters, so that one seen before needs no slice of the input. */
const recent: (Name | undefined)[] = /* @__PURE__ */ new Array(1024).fill(undefined);

/** A place in XML text, and the productions that the subset and the content share. */
export class Reader {
  /** The input, or the replacement text of the entity that is being read. */
  text: string;
  at = 0;
  readonly input: string;
  /** The number of entities that are being read. */
  entityDepth = 0;
  /** Where in the input the outermost of them is referred to. */
  #referenceAt = 0;

  constructor(input: string) {
    this.text = this.input = input;
  }

  /** Refuses the text at `at`. Inside an entity, the place is that of its reference. */
  fail(message: string, at = this.at, code: ErrorCode = "MALFORMED"): never {
    if (!this.entityDepth) throw errorIn(this.input, at, code, message);
    const inner = show(this.text.slice(at, at + 24));
    throw errorIn(this.input, this.#referenceAt, code, `${message}, at ${inner} in an entity`);
  }

  /** Applies a rule that the tree shares, and gives its refusal the place `at`. */
  check<T>(at: number, rule: () => T): T {
    try {
      return rule();
    } catch (error) {
      if (!(error instanceof MaXMLError) || error.line) throw error;
      return this.fail(error.message, at, error.code === "TOO_DEEP" ? error.code : "MALFORMED");
    }
  }

  /** Refuses the first of the input that is no [Char](https://www.w3.org/TR/xml/#NT-Char), so that nothing else has to look. */
  checkCharacters(): void {
    const at = indexOfInvalid(this.input);
    if (at >= 0) this.fail(`XML cannot carry ${unicode(this.input.slice(at, at + 1))}; remove it`, at);
  }

  /** Runs `read` on the replacement text of the entity that is referred to at `referenceAt`. */
  within<T>(replacement: string, referenceAt: number, read: () => T): T {
    const { text, at } = this;
    this.check(referenceAt, () => checkDepth(this.entityDepth));
    if (!this.entityDepth++) this.#referenceAt = referenceAt;
    this.text = replacement;
    this.at = 0;
    const result = read();
    this.text = text;
    this.at = at;
    this.entityDepth--;
    return result;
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

  /** Passes [S](https://www.w3.org/TR/xml/#NT-S), and says whether there was any. No other Char is as low as a space. */
  space(): boolean {
    const { text, at } = this;
    let i = at;
    while (i < text.length && text.charCodeAt(i) <= 32) i++;
    this.at = i;
    return i > at;
  }

  expectSpace(): void {
    if (!this.space()) this.fail("Expected white space");
  }

  /** Reads a [QName](https://www.w3.org/TR/xml-names/#NT-QName). */
  name(): Name {
    const { text, at } = this;
    let end = at;
    let hash = 0;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code < 128 && IN_NAME[code] === 0) break;
      hash = (hash * 31 + code) & 1023;
    }
    this.at = end;
    const known = recent[hash];
    return known !== undefined && known.text.length === end - at && this.spells(known.text, at)
      ? known
      : this.#learn(at, hash);
  }

  /** Whether `name` stands at `at`. */
  spells(name: string, at: number): boolean {
    const { text } = this;
    for (let i = 0; i < name.length; i++) if (text.charCodeAt(at + i) !== name.charCodeAt(i)) return false;
    return true;
  }

  #learn(at: number, hash: number): Name {
    const text = this.text.slice(at, this.at);
    if (!isName(text)) this.fail(text ? `${show(text)} is not an XML name` : "Expected a name", at);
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

  /** Reads up to `end`, and passes that. `what` began at `start`. */
  until(end: string, what: string, start: number): string {
    const { text, at } = this;
    const stop = text.indexOf(end, at);
    if (stop < 0) this.fail(`${what} is not closed; end it with ${end}`, start);
    this.at = stop + end.length;
    return this.withLineFeeds(text.slice(at, stop));
  }

  /** [Line ends](https://www.w3.org/TR/xml/#sec-line-ends) become LF. In an entity, a CR can only come from a reference, and stays. */
  withLineFeeds(text: string): string {
    return this.entityDepth ? text : withLineFeeds(text);
  }

  /** Reads text between quotes of either kind. */
  quoted(): string {
    const { at } = this;
    return this.until(this.match(/["']/y)?.[0] ?? this.fail("Expected a value in quotes"), "The value", at);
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
    if (target === "xml") this.misplacedDeclaration(start);
    this.check(start, () => checkTarget(target));
    if (this.take("?>")) return [target, ""];
    this.expectSpace();
    return [target, this.until("?>", "The instruction", start)];
  }

  misplacedDeclaration(start: number): never {
    this.fail(
      "An XML declaration must start a document; remove it, or any blank line, space or comment before it",
      start,
    );
  }
}
