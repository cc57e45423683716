import { fail } from "../../base/errors.js";
import { type Bytes, borrowUtf8, concatenate } from "../../base/unicode.js";
import { type Charset, charsetFor, type Encoding } from "../../encodings/charsets.js";
import { areSame, decoderFor, type InputCharset } from "../../encodings/decoders.js";
import { charsetNamed } from "../../encodings/labels.js";
import { charsetOf } from "../../read/detection.js";
import { scanWhole } from "../../read/parse.js";
import { TreeBuilder } from "../../read/tree-builder.js";
import { Cursor } from "../../scanner/cursor.js";
import type { ScanSettings } from "../../scanner/handler.js";
import { Scanner } from "../../scanner/scanner.js";
import type { Slice } from "./revision.js";

/** The text of a file's bytes, and their encoding. */
export function decodeFile(
  bytes: Uint8Array,
  override: string | Encoding | undefined,
  settings: ScanSettings,
): [string, InputCharset] {
  const charset = charsetOf(bytes, override, new Cursor("", settings));
  const { text, failed } = decoderFor(charset)(bytes, true);
  // The first fault may come before the bytes that do not fit, and reading finds it.
  if (failed) scanWhole(new Scanner(new TreeBuilder(), settings), bytes, override);
  if (charset.decoder && !charset.encode)
    fail(
      "UNSUPPORTED_ENCODING",
      `${charset.name} has states, so it cannot be edited by itself; give { name, encode, decode } as the option encoding`,
    );
  return [text, charset];
}

/** The encoding that a string will be saved in. Of one that is not known here, only ASCII and what the text holds are. */
export function charsetOfString(text: string, label: string | Encoding): Charset {
  if (typeof label !== "string") return charsetFor(label);
  const known = charsetNamed(label);
  if (known && !known.decoder) return known;
  let held: Set<string> | undefined;
  const has = (codePoint: number): boolean => {
    if (codePoint < 128 || known?.has?.(codePoint)) return true;
    held ??= new Set(text);
    return held.has(String.fromCodePoint(codePoint));
  };
  return { name: known?.has ? known.name : `${label}, as far as is known without its plug-in,`, has };
}

/** `charset` without the characters that a reader of [XML 1.1](https://www.w3.org/TR/xml11/#charsets) takes only as references. */
export function forVersion11({ name, has, lacks = "" }: Charset): Charset {
  return {
    name: `${name} in XML 1.1`,
    has: (code) => (code < 0x7f || code > 0x9f) && code !== 0x2028 && has?.(code) !== false,
    lacks: `${lacks}\x7F`,
  };
}

/** The bytes for `result`, in which the `slices` that are left of `text` have their bytes from `input`. */
export function encodeLike(
  input: Uint8Array,
  text: string,
  result: string,
  slices: Slice[],
  charset: InputCharset,
): Bytes {
  const { name, encode, plugIn, decoder } = charset;
  if (!encode) {
    // Where every character took one byte, the offsets of the text are those of the bytes.
    if (text.length === input.length) return join(input, slices, (offset) => offset, toUtf8);
    return toUtf8(result);
  }
  if (!decoder && (!plugIn || areSame(plugIn.encode(text), input))) return encode(result);
  // Some character has two codes, so that encoding the text again could give the other.
  const decode = (bytes: Uint8Array): string =>
    plugIn ? plugIn.decode(bytes) : decoderFor(charset)(bytes, true).text;
  const offsets = byteOffsets(input, text, slices, decode);
  const spliced = join(input, slices, (offset) => offsets.get(offset) ?? 0, encode);
  if (decode(spliced) === result) return spliced;
  fail(
    "UNENCODABLE",
    `The plug-in for ${name} would change bytes that were not edited; edit the decoded string instead`,
  );
}

function toUtf8(text: string): Bytes {
  return borrowUtf8(text).slice();
}

function join(
  input: Uint8Array,
  slices: Slice[],
  offsetOf: (offset: number) => number,
  encode: (text: string) => Uint8Array,
): Bytes {
  return concatenate(
    slices.map((slice) =>
      typeof slice === "string" ? encode(slice) : input.subarray(offsetOf(slice[0]), offsetOf(slice[1])),
    ),
  );
}

/** White space and XML's delimiters, which no encoding that extends ASCII uses inside another character. */
function isPunctuation(code: number): boolean {
  return code < 0x30 || (code > 0x39 && code < 0x40);
}

/** The offset in `input` for each end of a slice. The nth punctuation of the text is the nth of the bytes. */
function byteOffsets(
  input: Uint8Array,
  text: string,
  slices: Slice[],
  decode: (bytes: Uint8Array) => string,
): Map<number, number> {
  const offsets = new Map<number, number>();
  const cuts = slices.flatMap((slice) => (typeof slice === "string" ? [] : slice)).sort((a, b) => a - b);
  /** Where the last word before the cut starts, in the text and in the bytes. */
  let word = 0;
  let offset = 0;
  let at = 0;
  for (const cut of cuts) {
    for (; at < cut; at++) {
      if (!isPunctuation(text.charCodeAt(at))) continue;
      while (offset < input.length && !isPunctuation(input[offset] ?? 0)) offset++;
      offset++;
      word = at + 1;
    }
    const start = text.slice(word, cut);
    let low = start.length;
    for (let high = 4 * low; low < high; ) {
      const middle = (low + high) >> 1;
      if (decode(input.subarray(offset, offset + middle)).startsWith(start)) high = middle;
      else low = middle + 1;
    }
    offsets.set(cut, offset + low);
  }
  return offsets;
}
