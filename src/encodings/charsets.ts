import type { Rule } from "../base/arguments.js";
import { Char } from "../base/char-codes.js";
import { fail, show } from "../base/errors.js";
import { type Bytes, codePointAt } from "../base/unicode.js";

/** An encoding that is not built in. */
export interface Encoding {
  /** The IANA name, for the XML declaration. */
  name: string;
  /** The bytes for `text`. */
  encode(text: string): Uint8Array;
  /** The text for `bytes`. A character that does not come back counts as missing from the encoding. */
  decode(bytes: Uint8Array): string;
}

/** A plug-in's name must be an [EncName](https://www.w3.org/TR/xml/#NT-EncName). */
function isPlugIn(value: unknown): boolean {
  const { name, encode, decode }: Partial<Encoding> = value ?? {};
  return (
    typeof name === "string" &&
    /^[a-z][\w.-]*$/i.test(name) &&
    typeof encode === "function" &&
    typeof decode === "function"
  );
}

/** The rule for the option `encoding`. */
export const ENCODING: Rule = [
  (value) => typeof value === "string" || isPlugIn(value),
  "a name or { name, encode, decode }",
];

/** An encoding as the writer uses it. Output is gathered as UTF-8, and converted from that. */
export interface Charset {
  /** The IANA name. */
  readonly name: string;
  /** Whether it has a character. Missing for the Unicode encodings, which have all. */
  readonly has?: (codePoint: number) => boolean;
  /** Missing for UTF-8. */
  readonly encode?: (text: string) => Bytes;
  /** For a single-byte encoding, the code point of a byte from 0x80. */
  readonly upper?: (byte: number) => number;
  /** The plug-in, if it is one. */
  readonly plugIn?: Encoding;
  /** The ASCII characters that a plug-in lacks. */
  readonly lacks?: string;
}

/** The default encoding. */
export const UTF8: Charset = { name: "UTF-8" };

/** Built-in encodings, under their name in lower case without punctuation. */
const charsets = new Map([["utf8", UTF8]]);

/** The parts of ISO 8859 that go by the names Latin-1 to Latin-9. */
const LATIN = [1, 2, 3, 4, 9, 10, 13, 14, 15];

/** Finds a built-in encoding under any usual spelling, or wraps a plug-in. */
export function charsetFor(encoding: string | Encoding): Charset {
  if (typeof encoding !== "string") return plugIn(encoding);
  return (
    builtInCharset(encoding) ??
    fail(
      "UNSUPPORTED_ENCODING",
      `Encoding ${show(encoding)} is not built in here; plug it in as { name, encode, decode }, for instance from iconv-lite`,
    )
  );
}

/** What the usual spellings of an encoding's name have in common. */
export function encodingKey(name: string): string {
  return name
    .toLowerCase()
    .replace(/[-_ ]|^us-?(?=ascii)/g, "")
    .replace(/^(cp|win)(?=125)/, "windows")
    .replace(/^(?:iso)?l(?:atin)?([1-9])$/, (_, number) => `iso8859${LATIN[number - 1]}`);
}

/** The built-in encoding of this name, if there is one. */
export function builtInCharset(encoding: string): Charset | undefined {
  if (/^utf-?8$/i.test(encoding)) return UTF8;
  const key = encodingKey(encoding);
  const charset = charsets.get(key) ?? builtIn(key);
  if (charset) charsets.set(key, charset);
  return charset;
}

function builtIn(key: string): Charset | undefined {
  const [, bits, order = ""] = /^utf(16|32)([lb]e)?$/.exec(key) ?? [];
  if (bits) return wide(`UTF-${bits}${order.toUpperCase()}`, Number(bits) / 8, order !== "be");
  if (/^(us)?ascii$/.test(key)) return singleByte("US-ASCII", () => 0);
  if (/^iso8859([1-9]|1[0345])$/.test(key)) {
    const name = `ISO-8859-${key.slice(7)}`;
    // The web reads some of these names as Windows code pages, which differ below 0xA0.
    return singleByte(name, (byte) => (byte < 0xa0 || key === "iso88591" ? byte : decodeByte(name, byte)));
  }
  if (/^windows125[0-8]$/.test(key)) {
    const name = `windows-${key.slice(7)}`;
    // The web fills gaps of these code pages, mostly with C1 controls. Other parsers refuse those bytes.
    const gap = key.endsWith("3") ? 0xaa : key.endsWith("5") ? 0xca : 0;
    return singleByte(name, (byte) =>
      byte === gap || decodeByte(name, byte) < 0xa0 ? 0 : decodeByte(name, byte),
    );
  }
  if (/^koi8[ru]$/.test(key)) {
    const name = `KOI8-${key.slice(4).toUpperCase()}`;
    // The web's KOI8-U has Belarusian letters at these two bytes, where the IANA charset is as KOI8-R.
    return singleByte(name, (byte) => decodeByte(byte === 0xae || byte === 0xbe ? "koi8-r" : name, byte));
  }
}

/** The code point that the runtime's `TextDecoder` gives for one byte. */
export function decodeByte(label: string, byte: number): number {
  // Without `stream`, some Node versions read windows-1252 as Latin-1.
  return new TextDecoder(label).decode(Uint8Array.of(byte), { stream: true }).charCodeAt(0);
}

/** An encoding that extends ASCII. `upper` gives the code point of a byte from 0x80, or 0 if it has none. */
export function singleByte(name: string, upper: (byte: number) => number): Charset | undefined {
  // The table ends before U+FFFD, which the runtime gives for a byte that has no character.
  const bytes = new Uint8Array(0xfffd);
  try {
    for (let byte = 0; byte < 256; byte++) bytes[byte < 128 ? byte : upper(byte)] = byte;
  } catch {
    // This runtime's TextDecoder lacks the table.
    return undefined;
  }
  return {
    name,
    upper,
    has: (codePoint) => Boolean(bytes[codePoint]),
    encode(text) {
      const result = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) result[i] = bytes[text.charCodeAt(i)] as number;
      return result;
    },
  };
}

/** UTF-16 or UTF-32, with `size` bytes to a unit. */
function wide(name: string, size: number, littleEndian: boolean): Charset {
  return {
    name,
    encode(text) {
      const view = new DataView(new ArrayBuffer(text.length * size));
      let length = 0;
      for (let i = 0; i < text.length; i++, length += size) {
        const unit = size === 2 ? text.charCodeAt(i) : codePointAt(text, i);
        if (size === 2) view.setUint16(length, unit, littleEndian);
        else view.setUint32(length, unit, littleEndian);
        if (unit > 0xffff) i++;
      }
      return new Uint8Array(view.buffer.slice(0, length));
    },
  };
}

/** A decoder drops U+FEFF at the start. It gives U+FFFD for an undefined byte, so only an encoding of all Unicode is believed to have that. */
const PROBES: Record<number, string> = { 65279: ">\uFEFF", 65533: "\uFFFD\u{10FFFD}" };

function plugIn(encoding: Encoding): Charset {
  const { name } = encoding;
  const survives = (text: string): boolean => encoding.decode(encoding.encode(text)) === text;
  // 1 for a character that it has, 2 for one that it lacks. The few beyond the table are asked for each time.
  const known = new Uint8Array(0x10000);
  const has = (codePoint: number): boolean => {
    const answer =
      known[codePoint] || (survives(PROBES[codePoint] ?? String.fromCodePoint(codePoint)) ? 1 : 2);
    known[codePoint] = answer;
    return answer === 1;
  };
  const ascii = `\t\n${String.fromCharCode(...Array.from({ length: 96 }, (_, i) => Char.Space + i))}`;
  return {
    name,
    has,
    plugIn: encoding,
    lacks: survives(ascii)
      ? ""
      : ascii.replace(/./gs, (character) => (has(character.charCodeAt(0)) ? "" : character)),
    encode(text) {
      // A copy, because the plug-in may hand out a view of memory that it reuses.
      const bytes = new Uint8Array(encoding.encode(text));
      if (encoding.decode(bytes) !== text && `\uFEFF${encoding.decode(bytes)}` !== text) {
        fail("UNENCODABLE", `Encoding ${name} does not give back the markup ${show(text)}; use another`);
      }
      return bytes;
    },
  };
}

/** Whether an encoding that `has` some characters has all of `text`. */
export function canEncode(text: string, has: Charset["has"]): boolean {
  if (has) for (const character of text) if (!has(codePointAt(character, 0))) return false;
  return true;
}
