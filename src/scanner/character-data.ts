import { interned } from "../base/caches.js";
import { Char } from "../base/char-codes.js";
import { TextBuilder } from "../base/text-builder.js";
import { codePointAt } from "../base/unicode.js";
import { isSpace } from "../syntax/characters.js";
import type { Cursor } from "./cursor.js";
import type { Entities } from "./entities.js";

/** What may end a run of text or of a value that can be taken as it is. */
const IN_TEXT = /[\0-\x08\v-\x1F&<>\uD800-\uDFFF\uFFFE\uFFFF]/g;
const IN_VALUE = /[\0-\x1F&<"'\uD800-\uDFFF\uFFFE\uFFFF]/g;

/** Up to this length, a loop finds the end of a run sooner than a pattern does. */
const SHORT = 64;

/** The indentations that have been read, by twice their width, plus one for tabs. */
const indentations: (string | undefined)[] = [];

/** What `#read` reads up to, where that is no quote. */
enum Until {
  Markup = -1,
  /** The end of an entity in a value. */
  End = -2,
}

/** Reads text and the values of attributes, with their references. */
export class CharacterData {
  readonly #cursor: Cursor;
  readonly #entities: Entities;
  /** Whether the text last read held a reference. */
  hadReference = false;

  constructor(cursor: Cursor, entities: Entities) {
    this.#cursor = cursor;
    this.#entities = entities;
  }

  /** Reads [CharData](https://www.w3.org/TR/xml/#NT-CharData) and references, up to markup or an entity that holds some. */
  text(): string {
    const cursor = this.#cursor;
    const { text, at: start } = cursor;
    const stop = Math.min(text.length, start + SHORT);
    let i = start;
    this.hadReference = false;
    const indentation = text.charCodeAt(start) < Char.Space ? this.#indentation(stop) : undefined;
    if (indentation !== undefined) return indentation;
    for (; i < stop; i++) {
      const code = text.charCodeAt(i);
      if (code === Char.LessThan) {
        cursor.at = i;
        return text.slice(start, i);
      }
      if (
        code < Char.Space
          ? code !== Char.LineFeed && code !== Char.Tab
          : code === Char.Ampersand || code === Char.GreaterThan || code >= Char.FirstSurrogate
      )
        break;
    }
    return this.#read(Until.Markup, start, i);
  }

  /** Reads a line break and spaces or tabs, if markup follows them before `stop`. Equal ones share a string, which spares the collector. */
  #indentation(stop: number): string | undefined {
    const cursor = this.#cursor;
    const { text, at } = cursor;
    const start = at + (text.charCodeAt(at) === Char.CarriageReturn && !cursor.entityDepth ? 2 : 1);
    if (start >= stop || text.charCodeAt(start - 1) !== Char.LineFeed) return undefined;
    const isTab = text.charCodeAt(start) === Char.Tab;
    const unit = isTab ? Char.Tab : Char.Space;
    let end = start;
    while (end < stop - 1 && text.charCodeAt(end) === unit) end++;
    if (text.charCodeAt(end) !== Char.LessThan) return undefined;
    cursor.at = end;
    const slot = 2 * (end - start) + (isTab ? 1 : 0);
    indentations[slot] ??= interned("\n".padEnd(end - start + 1, isTab ? "\t" : " "));
    return indentations[slot];
  }

  /** Reads an [AttValue](https://www.w3.org/TR/xml/#NT-AttValue) after any white space, and [normalizes](https://www.w3.org/TR/xml/#AVNormalize) it. */
  value(): string {
    const cursor = this.#cursor;
    const { text, at } = cursor;
    const quote = text.charCodeAt(at);
    if (quote !== Char.Quote && quote !== Char.Apostrophe)
      return cursor.space() ? this.value() : cursor.fail("Expected a value in quotes");
    const stop = Math.min(text.length, at + SHORT);
    let i = at + 1;
    for (; i < stop; i++) {
      const code = text.charCodeAt(i);
      if (code === quote) {
        cursor.at = i + 1;
        return text.slice(at + 1, i);
      }
      if (
        code < Char.Space ||
        code === Char.Ampersand ||
        code === Char.LessThan ||
        code >= Char.FirstSurrogate
      )
        break;
    }
    const value = this.#read(quote, at + 1, i);
    if (cursor.at++ === text.length) cursor.fail("The value is not closed", at);
    return value;
  }

  /** Reads from `start` up to `until`. All before `i` is known to be plain. */
  #read(until: number, start: number, i: number): string {
    const cursor = this.#cursor;
    const { text } = cursor;
    const isText = until === Until.Markup;
    const pattern = isText ? IN_TEXT : IN_VALUE;
    let result: TextBuilder | undefined;
    let from = start;
    for (; ; i = cursor.at) {
      pattern.lastIndex = i;
      i = pattern.test(text) ? pattern.lastIndex - 1 : text.length;
      const code = i < text.length ? text.charCodeAt(i) : until;
      if (code === until || (code === Char.LessThan && isText)) break;
      const replacement =
        code === Char.Ampersand ? this.#reference(i, isText) : this.#special(code, i, isText);
      if (replacement === null) break;
      if (replacement === undefined) continue;
      result ??= new TextBuilder();
      result.add(text.slice(from, i));
      result.add(replacement);
      from = cursor.at;
    }
    cursor.at = i;
    result?.add(text.slice(from, i));
    return result ? result.take() : text.slice(from, i);
  }

  /** Passes the character at `at`, and gives what stands for it unless it stays. */
  #special(code: number, at: number, isText: boolean): string | undefined {
    const cursor = this.#cursor;
    const { text } = cursor;
    cursor.at = at + 1;
    // In an entity, a CR can only come from a reference, and is no line end.
    if (code === Char.CarriageReturn && !cursor.entityDepth) {
      if (text.charCodeAt(at + 1) === Char.LineFeed) cursor.at++;
      return isText ? "\n" : " ";
    }
    if (isSpace(code)) return isText ? undefined : " ";
    if (code === Char.LessThan) {
      cursor.mend('A value cannot hold "<"; write &lt;, or close its quotes', at);
    } else if (code === Char.GreaterThan) {
      if (at > 1 && cursor.spells("]]", at - 2)) cursor.mend('Text cannot hold "]]>"; write ]]&gt;', at - 2);
    } else if (codePointAt(text, at) > 0xffff) {
      cursor.at++;
    } else if (code !== Char.Quote && code !== Char.Apostrophe) {
      return cursor.data(at, at + 1);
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
    const { budget } = this.#cursor;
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
