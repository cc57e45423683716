import { decodeUtf8 } from "../base/unicode.js";
import { type Charset, type Encoding, UTF8 } from "./charsets.js";

/** The text of the first `used` bytes. `failed` says that what follows them does not fit the encoding. */
export interface Decoded {
  readonly text: string;
  readonly used: number;
  readonly failed: boolean;
}

/** Decodes the next bytes of one input. Those that it leaves come again, with more. A byte order mark stays in the text. */
export type Decoder = (bytes: Uint8Array, isLast: boolean) => Decoded;

/** An encoding as it is read. Those that are built in for writing need no decoder of their own. */
export interface InputCharset extends Charset {
  readonly decoder?: () => Decoder;
}

/** No character takes more than four bytes, so that many which give none are a fault. */
function decoded(text: string, used: number, bytes: Uint8Array, isLast: boolean): Decoded {
  return { text, used, failed: bytes.length - used > (isLast ? 0 : 3) };
}

/** A decoder from `read`, which gives the code point or surrogate at an offset, or -1, and `sizeAt`, which gives its bytes. */
export function decoderOf(
  sizeAt: (bytes: Uint8Array, offset: number) => number,
  read: (bytes: Uint8Array, offset: number, size: number) => number,
): Decoder {
  return (bytes, isLast) => {
    let text = "";
    let offset = 0;
    for (let full = true; full; ) {
      const units: number[] = [];
      while (units.length < 4096 && offset < bytes.length) {
        const size = sizeAt(bytes, offset);
        const code = offset + size <= bytes.length ? read(bytes, offset, size) : -1;
        if (code < 0) break;
        if (code > 0xffff) units.push(0xd7c0 + (code >> 10), 0xdc00 + (code & 0x3ff));
        else units.push(code);
        offset += size;
      }
      text += String.fromCharCode(...units);
      full = units.length >= 4096;
    }
    return decoded(text, offset, bytes, isLast);
  };
}

/** The number that `size` bytes at `offset` make. */
export function numberAt(bytes: Uint8Array, offset: number, size: number, littleEndian = false): number {
  let number = 0;
  for (let i = 0; i < size; i++)
    number = number * 256 + (bytes[offset + (littleEndian ? size - 1 - i : i)] ?? 0);
  return number;
}

/** How many bytes from `offset` on are [well-formed UTF-8](https://www.rfc-editor.org/rfc/rfc3629#section-4). */
function endOfUtf8(bytes: Uint8Array, offset: number): number {
  while (offset < bytes.length) {
    const first = bytes[offset] ?? 0;
    const size = first < 0x80 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    if (size > 1) {
      const second = bytes[offset + 1] ?? 0;
      if (first < 0xc2 || first > 0xf4) break;
      if (second < (first === 0xe0 ? 0xa0 : first === 0xf0 ? 0x90 : 0x80)) break;
      if (second > (first === 0xed ? 0x9f : first === 0xf4 ? 0x8f : 0xbf)) break;
      if (
        (size > 2 && (bytes[offset + 2] ?? 0) >> 6 !== 2) ||
        (size > 3 && (bytes[offset + 3] ?? 0) >> 6 !== 2)
      )
        break;
    }
    offset += size;
  }
  return offset;
}

function utf8Decoder(): Decoder {
  // The runtime does not say where it fails, so from the first fault on the bytes are checked here.
  let isClean = true;
  return (bytes, isLast) => {
    let used = bytes.length;
    if (!isClean) {
      used = endOfUtf8(bytes, 0);
    } else if (!isLast) {
      let lead = Math.max(0, used - 1);
      while (lead > 0 && lead > used - 4 && (bytes[lead] ?? 0) >> 6 === 2) lead--;
      used = endOfUtf8(bytes, lead);
    }
    try {
      return decoded(decodeUtf8(used < bytes.length ? bytes.subarray(0, used) : bytes), used, bytes, isLast);
    } catch {
      isClean = false;
      used = endOfUtf8(bytes, 0);
      return decoded(decodeUtf8(bytes.subarray(0, used)), used, bytes, isLast);
    }
  };
}

/** The text of `bytes` by a plug-in, which decodes only whole texts. */
export function decodeByPlugIn(
  { has }: Charset,
  plugIn: Encoding,
  bytes: Uint8Array,
  text = plugIn.decode(bytes),
): Decoded {
  const lost = text.indexOf("\uFFFD");
  // U+FFFD is the file's own only if the text gives the file again.
  const failed = lost >= 0 && !(has?.(0xfffd) && areSame(plugIn.encode(text), bytes));
  return { text: failed ? text.slice(0, lost) : text, used: bytes.length, failed };
}

const tables = new Map<Charset, Int32Array>();

/** A new decoder for one input. That of a plug-in must get all of it at once. */
export function decoderFor(charset: InputCharset): Decoder {
  const { name, has, upper, plugIn, decoder } = charset;
  if (charset === UTF8) return utf8Decoder();
  if (decoder) return decoder();
  if (plugIn) return (bytes) => decodeByPlugIn(charset, plugIn, bytes);
  if (upper) {
    const table =
      tables.get(charset) ??
      new Int32Array(256).map((_, byte) => (byte < 128 ? byte : has?.(upper(byte)) ? upper(byte) || -1 : -1));
    tables.set(charset, table);
    return decoderOf(
      () => 1,
      (bytes, offset) => table[bytes[offset] ?? 0] ?? -1,
    );
  }
  const unit = name.startsWith("UTF-16") ? 2 : 4;
  const littleEndian = !name.endsWith("BE");
  return decoderOf(
    () => unit,
    (bytes, offset) => {
      const code = numberAt(bytes, offset, unit, littleEndian);
      return unit === 4 && (code > 0x10ffff || code >> 11 === 0x1b) ? -1 : code;
    },
  );
}

/** Whether two arrays hold the same bytes. */
export function areSame(left: Uint8Array, right: Uint8Array): boolean {
  let i = 0;
  while (i < left.length && left[i] === right[i]) i++;
  return i === left.length && i === right.length;
}
