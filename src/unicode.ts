import { hex } from "./errors.js";

// Some test environments, such as jest's jsdom, have neither class.
const encoder = globalThis.TextEncoder && new TextEncoder();
const decoder = globalThis.TextDecoder && new TextDecoder("utf-8", { ignoreBOM: true, fatal: true });

/** Writes `text` as UTF-8 into `target`, which must have room, and returns the count of bytes. A lone surrogate becomes U+FFFD. */
export function encodeUtf8(text: string, target: Uint8Array): number {
  if (encoder) return encoder.encodeInto(text, target).written;
  const bytes = unescape(encodeURI(text.replace(/\p{Cs}/gu, "\uFFFD")));
  for (let i = 0; i < bytes.length; i++) target[i] = bytes.charCodeAt(i);
  return bytes.length;
}

/** The text of UTF-8 `bytes`, with any byte order mark. Throws if they are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string {
  return decoder
    ? decoder.decode(bytes)
    : decodeURIComponent(Array.from(bytes, (byte) => `%${hex(byte, 2)}`).join(""));
}
