import { checkSize } from "../limits.js";
import type { Name } from "../syntax/names.js";
import type { Charset } from "./encodings.js";
import { Action, type EscapeTable, reference, VERBATIM } from "./escaping.js";
import type { Bytes } from "./options.js";

/** Output starts here. The two bytes before are the end of the previous chunk, since `]]>` can span chunks. */
export const START = 2;

/** Text is copied in blocks of this many code units, so that room is checked once a block. */
const BLOCK = 4096;

/** The most bytes that one code unit can take: `&#xFFFD;`. */
const WIDEST = 8;

/** The size of a new buffer. */
export const CAPACITY = 1 << 17;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Gathers output as UTF-8. Text is checked, escaped and encoded in one pass. */
export class OutputBuffer {
  bytes = new Uint8Array(CAPACITY);
  private view = new DataView(this.bytes.buffer);
  /** Where the next byte goes. Setting it back takes back what was written since. */
  end = START;
  /** Whether the final encoding has a character. Those that it lacks become references. */
  has: Charset["has"] = undefined;

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.end + count > this.bytes.length) this.grow(count);
  }

  private grow(count: number): void {
    // No character takes more than three bytes, so this is beyond any string too.
    checkSize(this.end / 3);
    const bytes = new Uint8Array(Math.max(this.end + count, this.end * 2));
    bytes.set(this.bytes.subarray(0, this.end));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  /** Writes the first `count` of up to four ASCII characters, packed with the first in the lowest byte. */
  packed(word: number, count: number): void {
    this.reserve(4);
    this.view.setInt32(this.end, word, true);
    this.end += count;
  }

  /** Writes a name between two packed pieces of punctuation. */
  name(before: number, beforeCount: number, name: Name, after: number, afterCount: number): void {
    const words = name.words ?? pack(name);
    this.reserve(name.size + 12);
    const { view } = this;
    let { end } = this;
    // Four bytes a store. What runs past the end is overwritten by the next one.
    view.setInt32(end, before, true);
    end += beforeCount;
    for (let i = 0; i < words.length; i++) view.setInt32(end + 4 * i, words[i] as number, true);
    end += name.size;
    view.setInt32(end, after, true);
    this.end = end + afterCount;
  }

  /** Writes text that is known to need no escaping. */
  markup(text: string): void {
    this.text(text, VERBATIM);
  }

  /** Writes `text`, escaped by `table`. If it holds a character that XML cannot carry, writes nothing and returns `false`. */
  text(text: string, table: EscapeTable): boolean {
    const { length } = text;
    let { end } = this;
    const start = end;
    for (let i = 0; i < length; ) {
      const stop = Math.min(length, i + BLOCK);
      this.end = end;
      this.reserve((stop - i + 1) * WIDEST);
      const { bytes } = this;
      while (i < stop) {
        let code = text.charCodeAt(i++);
        if (code < 0x80) {
          const action = table[code];
          if (action === Action.Copy) {
            bytes[end++] = code;
            continue;
          }
          if (action === Action.Refuse) return this.refuse(start);
          if (action === Action.EscapeAfterBrackets && (bytes[end - 1] !== 0x5d || bytes[end - 2] !== 0x5d)) {
            bytes[end++] = code;
            continue;
          }
        } else {
          // Above ASCII, Char leaves out only lone surrogates, U+FFFE and U+FFFF.
          if (code >= 0xd800) {
            code = text.codePointAt(i - 1) as number;
            if (code > 0xffff) i++;
            else if (code < 0xe000 || code > 0xfffd) return this.refuse(start);
          }
          if (!this.has || this.has(code)) {
            if (code < 0x800) {
              bytes[end++] = 0xc0 | (code >> 6);
            } else {
              if (code < 0x10000) {
                bytes[end++] = 0xe0 | (code >> 12);
              } else {
                bytes[end++] = 0xf0 | (code >> 18);
                bytes[end++] = 0x80 | ((code >> 12) & 0x3f);
              }
              bytes[end++] = 0x80 | ((code >> 6) & 0x3f);
            }
            bytes[end++] = 0x80 | (code & 0x3f);
            continue;
          }
        }
        const escaped = reference(code);
        for (let k = 0; k < escaped.length; k++) bytes[end++] = escaped.charCodeAt(k);
      }
    }
    this.end = end;
    return true;
  }

  private refuse(start: number): false {
    this.end = start;
    return false;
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
    return this.restart(decoder.decode(this.bytes.subarray(START, this.end)));
  }

  /** Empties the buffer, and returns what it held in `charset`. */
  takeBytes(charset: Charset): Bytes {
    return charset.encode
      ? charset.encode(this.takeString())
      : this.restart(this.bytes.slice(START, this.end));
  }

  private restart<T>(taken: T): T {
    const { bytes, end } = this;
    bytes[0] = bytes[end - 2] as number;
    bytes[1] = bytes[end - 1] as number;
    this.end = START;
    return taken;
  }
}

function pack(name: Name): number[] {
  const bytes = encoder.encode(name.text);
  const words: number[] = [];
  bytes.forEach((byte, i) => {
    words[i >> 2] = (words[i >> 2] ?? 0) | (byte << (8 * i));
  });
  name.size = bytes.length;
  name.words = words;
  return words;
}
