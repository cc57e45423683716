import { Char } from "../base/char-codes.js";
import { fail, show } from "../base/errors.js";
import { checkSize } from "../base/limits.js";
import { type Bytes, codePointAt, decodeUtf8, encodeUtf8 } from "../base/unicode.js";
import type { Charset } from "../encodings/charsets.js";
import { Literal } from "../syntax/names.js";
import { Action, type EscapeTable, reference, VERBATIM } from "./escaping.js";

/** Output starts here. The two bytes before are the end of the previous chunk, since `]]>` can span chunks. */
export const START = 2;

/** Text is copied in blocks of this many code units, so that room is checked once a block. */
const BLOCK = 4096;

/** Text up to this length is not worth a call into the engine. */
const SHORT = 64;

/** The most bytes that one code unit can take: `&#xFFFD;`. */
const WIDEST = 8;

const FOUR_SPACES = 0x20202020;

/** The size of a new buffer. */
export const CAPACITY = 1 << 17;

const scratch = new Uint8Array(3 * BLOCK);
const scratchView = new DataView(scratch.buffer);

/** Gathers output as UTF-8. Text is checked, escaped and encoded in one pass. */
export class OutputBuffer {
  bytes: Bytes;
  #view: DataView;
  /** Where the next byte goes. Setting it back takes back what was written since. */
  end = START;
  /** Whether the final encoding has a character. Those that it lacks become references. */
  has: Charset["has"] = undefined;

  constructor(capacity = CAPACITY) {
    this.bytes = new Uint8Array(capacity);
    this.#view = new DataView(this.bytes.buffer);
  }

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.end + count > this.bytes.length) this.#grow(count);
  }

  #grow(count: number): void {
    // No character takes more than three bytes, so this is beyond any string too.
    checkSize(this.end / 3);
    const bytes = new Uint8Array(Math.max(this.end + count, Math.min(this.end * 4, this.end + 2 ** 28)));
    bytes.set(this.bytes.subarray(0, this.end));
    this.bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }

  /** Writes the first `count` of up to four ASCII characters, packed with the first in the lowest byte. */
  packed(word: number, count: number): void {
    this.reserve(4);
    this.#view.setInt32(this.end, word, true);
    this.end += count;
  }

  /** Writes a name between two packed pieces of punctuation. */
  name(before: number, beforeCount: number, name: Literal, after: number, afterCount: number): void {
    const { words, size } = name;
    this.reserve(size + 12);
    const view = this.#view;
    let { end } = this;
    // Four bytes a store. What runs past the end is overwritten by the next one.
    view.setInt32(end, before, true);
    end += beforeCount;
    for (let i = 0; i < words.length; i++) view.setInt32(end + 4 * i, words[i] as number, true);
    end += size;
    view.setInt32(end, after, true);
    this.end = end + afterCount;
  }

  /** Writes a line feed, and then `count` spaces. */
  line(count: number): void {
    this.reserve(count + 4);
    const view = this.#view;
    const { end } = this;
    view.setUint8(end, Char.LineFeed);
    for (let i = 1; i <= count; i += 4) view.setInt32(end + i, FOUR_SPACES, true);
    this.end = end + count + 1;
  }

  /** Writes text that is known to need no escaping. */
  markup(text: string): void {
    this.cleanText(text, VERBATIM);
  }

  /** Writes text that has passed `clean`. Should the two checks ever disagree, it must not vanish unnoticed. */
  cleanText(text: string, table: EscapeTable): void {
    if (!this.text(text, table))
      fail("INVALID_CHARACTER", `Cannot write ${show(text)}; report this as a bug`);
  }

  /** Writes `text`, escaped by `table`. If it holds a character that XML cannot carry, writes nothing and returns `false`. */
  text(text: string, table: EscapeTable): boolean {
    const { length } = text;
    const { bytes, end } = this;
    // Most text is short, plain ASCII. This loop is small enough for V8 to inline.
    let i = 0;
    if (length <= SHORT && end + length <= bytes.length) {
      for (; i < length; i++) {
        const code = text.charCodeAt(i);
        if (code >= 0x80 || table[code] !== Action.Copy) break;
        bytes[end + i] = code;
      }
    }
    this.end = end + i;
    return i === length || this.#rest(text, table, i);
  }

  /** Goes on with `text` from `i`, before which each character has taken one byte. */
  #rest(text: string, table: EscapeTable, i: number): boolean {
    const start = this.end - i;
    while (i < text.length) {
      const stop = Math.min(text.length, i + BLOCK);
      this.reserve((stop - i + 1) * WIDEST);
      const done = stop - i > SHORT && !this.has && this.#byBytes(text.slice(i, stop), table);
      i = done ? stop : this.#byCharacters(text, table, i, stop);
      if (i < 0) {
        this.end = start;
        return false;
      }
    }
    return true;
  }

  /** The engine encodes long text faster than a loop can read it. Returns `false` if the text needs a closer look. */
  #byBytes(text: string, table: EscapeTable): boolean {
    const written = encodeUtf8(text, scratch);
    const { bytes } = this;
    const view = this.#view;
    const source = scratchView;
    let { end } = this;
    for (let i = 0; i < written; i++) {
      // Four bytes at a time, up to the first that cannot be copied.
      for (let count = 4; count === 4 && i + 4 < written; i += count, end += count) {
        const word = source.getInt32(i, true);
        view.setInt32(end, word, true);
        const found = actions(table, word) | (actions(table, word >> 16) << 16);
        if (found !== 0) count = (31 - Math.clz32(found & -found)) >> 3;
      }
      const byte = source.getUint8(i);
      const action = table[byte];
      if (action === Action.Copy) bytes[end++] = byte;
      else if (action === Action.Refuse) return false;
      else if (byte < 0x80) end = escapeAt(view, end, byte, action);
      // U+FFFE, U+FFFF and what a lone surrogate becomes all start with these two bytes.
      else if (scratch[i + 1] === 0xbf) return false;
      else bytes[end++] = byte;
    }
    this.end = end;
    return true;
  }

  /** Returns where it stopped, or -1 at a character that XML cannot carry. */
  #byCharacters(text: string, table: EscapeTable, i: number, stop: number): number {
    const { bytes, has } = this;
    let { end } = this;
    while (i < stop) {
      let code = text.charCodeAt(i++);
      if (code < 0x80) {
        const action = table[code];
        if (action === Action.Copy) bytes[end++] = code;
        else if (action === Action.Refuse) return -1;
        else end = escapeAt(this.#view, end, code, action);
        continue;
      }
      // Above ASCII, Char leaves out only lone surrogates, U+FFFE and U+FFFF.
      if (code >= 0xd800) {
        code = codePointAt(text, i - 1);
        if (code > 0xffff) i++;
        else if (code < 0xe000 || code > 0xfffd) return -1;
      }
      if (has && !has(code)) {
        for (const character of reference(code)) bytes[end++] = character.charCodeAt(0);
        continue;
      }
      // In UTF-8 the first byte starts with a one for each byte, and the others carry six bits each.
      let more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
      bytes[end++] = (0xff80 >> more) | (code >> (6 * more));
      while (more--) bytes[end++] = 0x80 | ((code >> (6 * more)) & 0x3f);
    }
    this.end = end;
    return i;
  }

  /** The number of characters written since `start`. */
  columns(start: number): number {
    let count = 0;
    for (let i = start; i < this.end; i++) if ((this.bytes[i] as number) >> 6 !== 2) count++;
    return count;
  }

  /** Empties the buffer, and returns what it held as a string. */
  takeString(): string {
    checkSize(this.end > 2 ** 28 ? this.columns(START) : 0);
    return this.#restart(decodeUtf8(this.bytes.subarray(START, this.end)));
  }

  /** Empties the buffer, and returns what it held in `charset`. */
  takeBytes(charset: Charset): Bytes {
    return charset.encode
      ? charset.encode(this.takeString())
      : this.#restart(this.bytes.slice(START, this.end));
  }

  #restart<T>(taken: T): T {
    const { bytes, end } = this;
    bytes[0] = bytes[end - 2] as number;
    bytes[1] = bytes[end - 1] as number;
    this.end = START;
    return taken;
  }
}

/** The `Action`s for the two lowest bytes of `word`, each in the place of its byte. `Copy` is 0. */
function actions(table: EscapeTable, word: number): number {
  return (table[word & 0xff] as number) | ((table[(word >> 8) & 0xff] as number) << 8);
}

/** `]]`, as two bytes. */
const TWO_BRACKETS = 0x5d5d;

/** The reference for each ASCII character. */
const REFERENCES = Array.from({ length: 128 }, (_, code) => new Literal(reference(code)));

/** Writes an ASCII character that may need a reference at `end`, and returns the new end. */
function escapeAt(view: DataView, end: number, code: number, action: Action | undefined): number {
  if (action === Action.EscapeAfterBrackets && view.getUint16(end - 2) !== TWO_BRACKETS) {
    view.setUint8(end, code);
    return end + 1;
  }
  const { words, size } = REFERENCES[code] as Literal;
  for (let i = 0; i < words.length; i++) view.setInt32(end + 4 * i, words[i] as number, true);
  return end + size;
}
