import { fail, show } from "../../base/errors.js";
import { codePointAt } from "../../base/unicode.js";
import type { Part } from "../automata/expression.js";
import { choice, repeat, sequence, single } from "../automata/expression.js";
import type { CharacterClass } from "./character-classes.js";
import { allBut, anyOf, classOfEscape, classOfProperty, isNoLineBreak, range } from "./character-classes.js";

const MAX_GROUP_DEPTH = 200;

/** Reads a [regular expression of XML Schema](https://www.w3.org/TR/xmlschema-2/#regexs). Each method reads one production. */
export class PatternParser {
  /** The classes of all leaves. */
  readonly classes: CharacterClass[] = [];
  readonly #source: string;
  #at = 0;
  #depth = 0;

  constructor(source: string) {
    this.#source = source;
  }

  parse(): Part<CharacterClass> {
    const expression = this.#branches();
    if (this.#at < this.#source.length) this.#fail('a ")" has no "("; write \\) for the character');
    return expression;
  }

  #fail(cause: string): never {
    fail("INVALID_SCHEMA", `The pattern ${show(this.#source)} is faulty at offset ${this.#at}: ${cause}`);
  }

  #take(text: string): boolean {
    const found = this.#source.startsWith(text, this.#at);
    if (found) this.#at += text.length;
    return found;
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#source);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #nested<T>(read: () => T): T {
    if (++this.#depth > MAX_GROUP_DEPTH)
      fail("TOO_DEEP", `A pattern nests deeper than ${MAX_GROUP_DEPTH} levels; simplify it`);
    const result = read();
    this.#depth--;
    return result;
  }

  /** A [regExp](https://www.w3.org/TR/xmlschema-2/#nt-regExp). */
  #branches(): Part<CharacterClass> {
    const branches: Part<CharacterClass>[] = [];
    do {
      const pieces: Part<CharacterClass>[] = [];
      while (!this.#match(/(?=[|)]|$)/y)) pieces.push(this.#piece());
      branches.push(sequence(pieces));
    } while (this.#take("|"));
    return choice(branches);
  }

  /** A [piece](https://www.w3.org/TR/xmlschema-2/#nt-piece): an atom and its quantifier. */
  #piece(): Part<CharacterClass> {
    const atom = this.#atom();
    const [quantifier, min, comma, max] = this.#match(/[?*+]|\{(\d+)(?:(,)(\d*))?\}/y) ?? [];
    if (!quantifier) return atom;
    if (!min) return repeat(atom, quantifier === "+" ? 1 : 0, quantifier === "?" ? 1 : Infinity);
    const most = comma ? Number(max || Infinity) : Number(min);
    if (most < Number(min)) this.#fail(`${quantifier} counts backward; put the smaller number first`);
    return repeat(atom, Number(min), most);
  }

  /** An [atom](https://www.w3.org/TR/xmlschema-2/#nt-atom). */
  #atom(): Part<CharacterClass> {
    if (this.#take("(")) {
      const inner = this.#nested(() => this.#branches());
      return this.#take(")") ? inner : this.#fail('a "(" is not closed');
    }
    const [special] = this.#match(/[?*+{}\]]/y) ?? [];
    if (special)
      this.#fail(
        `${show(special)} has no meaning here, since XML Schema has no lazy counts and no (?...); write \\${special} for the character`,
      );
    const found = this.#take(".") ? isNoLineBreak : this.#take("[") ? this.#group() : this.#character();
    const leaf = typeof found === "number" ? range(found) : found;
    this.classes.push(leaf);
    return single(leaf);
  }

  /** The rest of a [charClassExpr](https://www.w3.org/TR/xmlschema-2/#nt-charClassExpr), after its `[`. */
  #group(): CharacterClass {
    const isNegated = this.#take("^");
    const members: CharacterClass[] = [];
    let subtracted: CharacterClass | undefined;
    do members.push(this.#range());
    while (!this.#match(/(?=\]|-\[)/y));
    if (this.#take("-[")) subtracted = this.#nested(() => this.#group());
    if (!this.#take("]")) this.#fail('a subtraction must come last in its "[...]"');
    const group = isNegated ? allBut(anyOf(members)) : anyOf(members);
    return subtracted ? (codePoint) => group(codePoint) && !subtracted(codePoint) : group;
  }

  /** A [charRange](https://www.w3.org/TR/xmlschema-2/#nt-charRange), or an escape for a class. */
  #range(): CharacterClass {
    const first = this.#inGroup();
    if (typeof first !== "number") return first;
    if (!this.#match(/-(?![[\]]|-\[)/y)) return range(first);
    const last = this.#inGroup();
    if (typeof last !== "number" || last < first)
      this.#fail("a range must go up from one character to another; write \\- for a dash");
    return range(first, last);
  }

  #inGroup(): CharacterClass | number {
    if (this.#match(/(?=[[\]]|$)/y))
      this.#fail('expected a character of the "[...]"; write \\[ and \\] for brackets');
    return this.#character();
  }

  /** One character as its code point, or an [escape](https://www.w3.org/TR/xmlschema-2/#nt-charClassEsc) for a class. */
  #character(): CharacterClass | number {
    const [isEscape, escaped, control, letter = "", property] =
      this.#match(/\\(?:([\\|.?*+(){}\-[\]^])|([nrt])|([a-zA-Z])(?:(?<=[pP])\{([\w-]*)\})?)?/y) ?? [];
    if (escaped) return escaped.charCodeAt(0);
    if (control) return "\n\r\t".charCodeAt("nrt".indexOf(control));
    if (isEscape) {
      const lower = letter.toLowerCase();
      const found = property === undefined ? classOfEscape(lower) : classOfProperty(property);
      if (found) return letter === lower ? found : allBut(found);
      this.#fail(
        property === undefined
          ? "XML Schema has no such escape; write the character itself"
          : `${show(property)} is no category or block`,
      );
    }
    const codePoint = codePointAt(this.#source, this.#at);
    this.#at += codePoint > 0xffff ? 2 : 1;
    return codePoint;
  }
}
