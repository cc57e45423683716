import { decodeUtf8 } from "../unicode.js";
import { type Charset, charsetFor, UTF8 } from "./charsets.js";

/** The text of some bytes. If one does not fit the encoding, `text` is what came before it. */
export interface Decoded {
  readonly text: string;
  readonly complete: boolean;
}

/** Text is made in blocks of this many units or bytes. */
const BLOCK = 4096;

/** Decodes units of `size` bytes. `read` gives the code point or surrogate at an offset, or -1 if there is none. */
function decodeUnits(bytes: Uint8Array, size: number, read: (offset: number) => number): Decoded {
  let text = "";
  let offset = 0;
  for (let full = true; full; ) {
    const codes: number[] = [];
    for (; codes.length < BLOCK && offset + size <= bytes.length; offset += size) {
      const code = read(offset);
      if (code < 0) break;
      codes.push(code);
    }
    text += size === 4 ? String.fromCodePoint(...codes) : String.fromCharCode(...codes);
    full = codes.length === BLOCK;
  }
  return { text, complete: offset === bytes.length };
}

/** Decodes with the runtime's `TextDecoder`. That does not say where it fails, so a failure is narrowed down afterwards. */
export function decodeByLabel(bytes: Uint8Array, label: string): Decoded {
  const create = (): TextDecoder => new TextDecoder(label, { fatal: true, ignoreBOM: true });
  let decoder = create();
  let text = "";
  let offset = 0;
  for (const step of [BLOCK, 1]) {
    try {
      for (; offset < bytes.length; offset += step)
        text += decoder.decode(bytes.subarray(offset, offset + step), { stream: true });
      return { text: text + decoder.decode(), complete: true };
    } catch {
      if (offset >= bytes.length) break;
      decoder = create();
      decoder.decode(bytes.subarray(0, offset), { stream: true });
    }
  }
  return { text, complete: false };
}

const tables = new Map<Charset, Int32Array>();

/** Decodes bytes in a built-in encoding or a plug-in's. A byte order mark stays in the text. */
export function decode(bytes: Uint8Array, charset: Charset): Decoded {
  const { name, has, upper, plugIn } = charset;
  if (plugIn) {
    const text = plugIn.decode(bytes);
    const lost = text.indexOf("\uFFFD");
    // U+FFFD is the file's own only if the text gives the file again.
    const complete = lost < 0 || (has?.(0xfffd) === true && areSame(plugIn.encode(text), bytes));
    return { text: complete ? text : text.slice(0, lost), complete };
  }
  if (upper) {
    const table =
      tables.get(charset) ??
      new Int32Array(256).map((_, byte) => (byte < 128 ? byte : has?.(upper(byte)) ? upper(byte) || -1 : -1));
    tables.set(charset, table);
    return decodeUnits(bytes, 1, (offset) => table[bytes[offset] ?? 0] ?? -1);
  }
  if (charset !== UTF8) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const littleEndian = !name.endsWith("BE");
    if (name.startsWith("UTF-16"))
      return decodeUnits(bytes, 2, (offset) => view.getUint16(offset, littleEndian));
    return decodeUnits(bytes, 4, (offset) => {
      const code = view.getUint32(offset, littleEndian);
      return code > 0x10ffff || code >> 11 === 0x1b ? -1 : code;
    });
  }
  try {
    return { text: decodeUtf8(bytes), complete: true };
  } catch {
    // Without a TextDecoder, the first byte beyond ASCII is the nearest guess at the place.
    return typeof TextDecoder === "function"
      ? decodeByLabel(bytes, name)
      : decode(bytes, charsetFor("ascii"));
  }
}

/** Whether two arrays hold the same bytes. */
export function areSame(left: Uint8Array, right: Uint8Array): boolean {
  return left.length === right.length && left.every((byte, index) => byte === right[index]);
}
