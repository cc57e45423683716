import { isSpace } from "../syntax/characters.js";
import { TextBuilder } from "../text-builder.js";
import { codePointAt } from "../unicode.js";
import type { Entities } from "./entities.js";
import type { Reader } from "./reader.js";

/** What may end a run of text or of a value that can be taken as it is. */
const IN_TEXT = /[\0-\x08\v-\x1F&<>\uD800-\uDFFF\uFFFE\uFFFF]/g;
const IN_VALUE = /[\0-\x1F&<"'\uD800-\uDFFF\uFFFE\uFFFF]/g;

/** Up to this length, a loop finds the end of a run sooner than a pattern does. */
const SHORT = 64;

/** What `#read` reads up to, where that is no quote. */
enum Until {
  Markup = -1,
  /** The end of an entity in a value. */
  End = -2,
}

/** Reads text and the values of attributes, with their references. */
export class CharacterData {
  readonly #reader: Reader;
  readonly #entities: Entities;
  /** Whether the text last read held a reference. */
  hadReference = false;

  constructor(reader: Reader, entities: Entities) {
    this.#reader = reader;
    this.#entities = entities;
  }

  /** Reads [CharData](https://www.w3.org/TR/xml/#NT-CharData) and references, up to markup or an entity that holds some. */
  text(): string {
    const reader = this.#reader;
    const { text, at: start } = reader;
    const stop = Math.min(text.length, start + SHORT);
    let i = start;
    this.hadReference = false;
    for (; i < stop; i++) {
      const code = text.charCodeAt(i);
      if (code === 60) {
        reader.at = i;
        return text.slice(start, i);
      }
      if (code < 32 ? code !== 10 && code !== 9 : code === 38 || code === 62 || code >= 0xd800) break;
    }
    return this.#read(Until.Markup, start, i);
  }

  /** Reads an [AttValue](https://www.w3.org/TR/xml/#NT-AttValue) after any white space, and [normalizes](https://www.w3.org/TR/xml/#AVNormalize) it. */
  value(): string {
    const reader = this.#reader;
    const { text, at } = reader;
    const quote = text.charCodeAt(at);
    if (quote !== 34 && quote !== 39)
      return reader.space() ? this.value() : reader.fail("Expected a value in quotes");
    const stop = Math.min(text.length, at + SHORT);
    let i = at + 1;
    for (; i < stop; i++) {
      const code = text.charCodeAt(i);
      if (code === quote) {
        reader.at = i + 1;
        return text.slice(at + 1, i);
      }
      if (code < 32 || code === 38 || code === 60 || code >= 0xd800) break;
    }
    const value = this.#read(quote, at + 1, i);
    if (reader.at++ === text.length) reader.fail("The value is not closed", at);
    return value;
  }

  /** Reads from `start` up to `until`. All before `i` is known to be plain. */
  #read(until: number, start: number, i: number): string {
    const reader = this.#reader;
    const { text } = reader;
    const isText = until === Until.Markup;
    const pattern = isText ? IN_TEXT : IN_VALUE;
    let result: TextBuilder | undefined;
    let from = start;
    for (; ; i = reader.at) {
      pattern.lastIndex = i;
      i = pattern.test(text) ? pattern.lastIndex - 1 : text.length;
      const code = i < text.length ? text.charCodeAt(i) : until;
      if (code === until || (code === 60 && isText)) break;
      const replacement = code === 38 ? this.#reference(i, isText) : this.#special(code, i, isText);
      if (replacement === null) break;
      if (replacement === undefined) continue;
      result ??= new TextBuilder();
      result.add(text.slice(from, i));
      result.add(replacement);
      from = reader.at;
    }
    reader.at = i;
    result?.add(text.slice(from, i));
    return result ? result.take() : text.slice(from, i);
  }

  /** Passes the character at `at`, and gives what stands for it unless it stays. */
  #special(code: number, at: number, isText: boolean): string | undefined {
    const reader = this.#reader;
    const { text } = reader;
    reader.at = at + 1;
    // In an entity, a CR can only come from a reference, and is no line end.
    if (code === 13 && !reader.entityDepth) {
      if (text.charCodeAt(at + 1) === 10) reader.at++;
      return isText ? "\n" : " ";
    }
    if (isSpace(code)) return isText ? undefined : " ";
    if (code === 60) {
      reader.mend('A value cannot hold "<"; write &lt;, or close its quotes', at);
    } else if (code === 62) {
      if (at > 1 && reader.spells("]]", at - 2)) reader.mend('Text cannot hold "]]>"; write ]]&gt;', at - 2);
    } else if (codePointAt(text, at) > 0xffff) {
      reader.at++;
    } else if (code !== 34 && code !== 39) {
      return reader.data(at, at + 1);
    }
    return undefined;
  }

  /** Passes the reference at `start`, and gives its text, or `null` for an entity that holds markup. */
  #reference(start: number, isText: boolean): string | null {
    const entities = this.#entities;
    const entity = entities.reference(start);
    if (typeof entity === "object" && isText && entities.hasMarkup(entity)) return null;
    this.hadReference = true;
    if (typeof entity === "string") return entity;
    const { budget } = this.#reader;
    const form = isText ? "asText" : "asValue";
    const known = entities.declared?.size ?? 0;
    const earlier = entity[form];
    if (earlier?.known === known) {
      entities.charge(earlier.cost, start);
      return earlier.text;
    }
    entities.enter(entity, start);
    const before = budget.addedCharacters - entity.text.length;
    const text = this.#read(isText ? Until.Markup : Until.End, 0, 0);
    entities.leave(entity);
    entity[form] = { text, cost: budget.addedCharacters - before, known };
    return text;
  }
}
