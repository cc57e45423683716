import { hex } from "./errors.js";

// Some test environments, such as jest's jsdom, have neither class.
const encoder = globalThis.TextEncoder && new TextEncoder();
const newDecoder = (): TextDecoder => new TextDecoder("utf-8", { ignoreBOM: true, fatal: true });
const decoder = globalThis.TextDecoder && newDecoder();

/** Writes `text` as UTF-8 into `target`, which must have room, and returns the count of bytes. A lone surrogate becomes U+FFFD. */
export function encodeUtf8(text: string, target: Uint8Array): number {
  if (encoder) return encoder.encodeInto(text, target).written;
  const bytes = unescape(encodeURI(text.replace(/\p{Cs}/gu, "\uFFFD")));
  for (let i = 0; i < bytes.length; i++) target[i] = bytes.charCodeAt(i);
  return bytes.length;
}

/** Where short texts are encoded, since making a buffer takes longer than filling it. */
let scratch: Bytes | undefined;

/** The UTF-8 form of `text`. The next call may overwrite it, so copy it to keep it. */
export function borrowUtf8(text: string): Bytes {
  scratch ??= new Uint8Array(2 ** 14);
  const room = 3 * text.length > scratch.length ? new Uint8Array(3 * text.length) : scratch;
  return room.subarray(0, encodeUtf8(text, room));
}

/** The text of UTF-8 `bytes`, with any byte order mark. Throws if they are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string {
  // Node streams through another decoder, which is twice as fast beyond ASCII and slower within.
  let all = 0;
  if (bytes.length > 2 ** 13 && bytes.length < 2 ** 26)
    for (let i = 0; i < 2 ** 11; i++) all |= bytes[i] as number;
  if (decoder && all > 127) {
    const streaming = newDecoder();
    return streaming.decode(bytes, { stream: true }) + streaming.decode();
  }
  return decoder
    ? decoder.decode(bytes)
    : decodeURIComponent(Array.from(bytes, (byte) => `%${hex(byte, 2)}`).join(""));
}

/** Whether a code unit is the first half of a surrogate pair. */
export function isHighSurrogate(unit: number): boolean {
  return unit >> 10 === 0xd800 >> 10;
}

/** Whether a code unit is the second half of a surrogate pair. */
export function isLowSurrogate(unit: number): boolean {
  return unit >> 10 === 0xdc00 >> 10;
}

/** Whether `text` ends in the first half of a surrogate pair, which the next piece of text may complete. */
export function endsInHalf(text: string): boolean {
  return text !== "" && isHighSurrogate(text.charCodeAt(text.length - 1));
}

/** As `text.codePointAt(index)`, which gives wrong results in optimised loops under V8 15.0 (Deno 2.9). */
export function codePointAt(text: string, index: number): number {
  const unit = text.charCodeAt(index);
  const next = isHighSurrogate(unit) ? text.charCodeAt(index + 1) : 0;
  return isLowSurrogate(next) ? 0x10000 + ((unit - 0xd800) << 10) + (next - 0xdc00) : unit;
}

/** Whether a character is for private use, and so means nothing by itself. */
export function isPrivateUse(codePoint: number): boolean {
  return codePoint >= 0xf0000 || (codePoint >= 0xe000 && codePoint < 0xf900);
}

/** A `Uint8Array` on an `ArrayBuffer`, as `Response` and `Blob` want, spelled so that every TypeScript version reads it. */
export type Bytes = ReturnType<Uint8Array["slice"]>;

/** The bytes of all `chunks` in one array. */
export function concatenate(chunks: readonly Uint8Array[]): Bytes {
  const bytes = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
