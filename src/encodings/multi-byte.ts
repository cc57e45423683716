// The encodings of Chinese, Japanese and Korean. Runtimes agree on the standard characters of these, and on little else.
// So the bytes are cut into characters here, and `TextDecoder` is asked only for codes that it is known to get right.

import { fail, hex, unicode } from "../base/errors.js";
import { codePointAt, isPrivateUse } from "../base/unicode.js";
import { decoderOf, type InputCharset, numberAt } from "./decoders.js";

/** What an encoding holds. The patterns match a code in upper-case hexadecimal. */
export interface MultiByteRules {
  readonly name: string;
  /** The label for `TextDecoder`. */
  readonly label: string;
  /** The codes that are read, if the runtime has them. */
  readonly codes: RegExp;
  /** Those that parsers read in different ways. They are never written, so that a reference takes their place. */
  readonly disputed?: RegExp;
  /** Codes for which the runtime is not asked, with their characters. */
  readonly fixed?: [code: number, codePoint: number][];
}

/** The number of bytes of a character that starts with these two, from 0x80. */
function sizeOf(label: string, first: number, second: number): number {
  if (label === "shift_jis") return first > 0xa0 && first < 0xe0 ? 1 : 2;
  if (label === "euc-jp") return first === 0x8f ? 3 : 2;
  return first === 0x80 ? 1 : label === "gb18030" && second >= 0x30 && second <= 0x39 ? 4 : 2;
}

function bytesOf(code: number): number[] {
  return code < 256 ? [code] : [...bytesOf(Math.floor(code / 256)), code % 256];
}

/** The four-byte code of GB18030 with this index. */
function fourByteCode(index: number): number {
  const digits = [index / 12600, (index / 1260) % 10, (index / 10) % 126, index % 10].map(Math.floor);
  return numberAt(Uint8Array.from(digits), 0, 4) + 0x81308130;
}

/** What windows-949 adds to EUC-KR: two signs, and in their order the syllables that EUC-KR lacks. */
function koreanAdditions(read: (code: number) => number, hasSyllables: boolean): [number, number][] {
  const additions: [number, number][] = [
    [0xa2e6, 0x20ac],
    [0xa2e7, 0xae],
  ];
  const standard = new Set<number>();
  for (let code = 0xb0a1; hasSyllables && code < 0xc900; code++)
    if ((code & 0xff) > 0xa0) standard.add(read(code));
  for (let code = 0x8141, syllable = 0xac00; hasSyllables && code <= 0xc652; code++) {
    const second = code & 0xff;
    if (!/[A-Za-z\x81-\xFE]/.test(String.fromCharCode(second)) || (code > 0xa100 && second > 0xa0)) continue;
    while (standard.has(syllable)) syllable++;
    additions.push([code, syllable++]);
  }
  return additions;
}

/** The encoding that `rules` describe. Its tables fill as they are used. Throws if the runtime lacks it. */
export function multiByte({ name, label, codes, disputed, fixed = [] }: MultiByteRules): InputCharset {
  const runtime = new TextDecoder(label);
  const short = new Int32Array(0x10000);
  const ask = (code: number): number => {
    const text = codes.test(hex(code)) ? runtime.decode(Uint8Array.from(bytesOf(code))) : "";
    const codePoint = text.length === (codePointAt(text, 0) > 0xffff ? 2 : 1) ? codePointAt(text, 0) : -1;
    // Only these two standards give codes to the private use area. Elsewhere it is the runtime's own idea.
    const isPrivate = isPrivateUse(codePoint) && label !== "shift_jis" && label !== "gb18030";
    return isPrivate || (codePoint === 0xfffd && code !== 0x8431a437) ? -1 : codePoint;
  };
  const read = (code: number): number => {
    if (code > 0xffff) return ask(code);
    short[code] ||= ask(code);
    return short[code] ?? -1;
  };
  for (const [code, codePoint] of label === "euc-kr" ? koreanAdditions(read, name !== "EUC-KR") : fixed)
    short[code] = codePoint;

  let written: Map<number, number> | undefined;
  const codeFor = (codePoint: number): number | undefined => {
    if (codePoint < 0x80) return codePoint;
    if (codePoint > 0xffff && label === "gb18030") return fourByteCode(codePoint - 0x10000 + 189_000);
    if (!written) {
      written = new Map();
      // Of two codes for a character, the lower wins.
      for (let i = label === "gb18030" ? 0xffff + 39_420 : 0xffff; i >= 0x80; i--) {
        const code = i > 0xffff ? fourByteCode(i - 0x10000) : i;
        if (read(code) >= 0 && !disputed?.test(hex(code))) written.set(read(code), code);
      }
      for (let code = 0x8fa1a1; label === "euc-jp" && code < 0x8ff000; code++)
        if (read(code) >= 0 && !disputed?.test(hex(code)) && !written.has(read(code)))
          written.set(read(code), code);
    }
    return written.get(codePoint);
  };

  const decoder = decoderOf(
    (bytes, offset) => {
      const first = bytes[offset] ?? 0;
      return first < 0x80 ? 1 : sizeOf(label, first, bytes[offset + 1] ?? 0);
    },
    (bytes, offset, size) => {
      const code = numberAt(bytes, offset, size);
      return code < 0x80 ? code : read(code);
    },
  );
  return {
    name,
    decoder: () => decoder,
    has: (codePoint) => codeFor(codePoint) !== undefined,
    encode(text) {
      const bytes = new Uint8Array(4 * text.length);
      let length = 0;
      for (const character of text) {
        const code =
          codeFor(codePointAt(character, 0)) ??
          fail("UNENCODABLE", `${name} lacks ${unicode(character)}; change it, or use UTF-8`);
        for (const byte of bytesOf(code)) bytes[length++] = byte;
      }
      return bytes.slice(0, length);
    },
  };
}
