// The encodings that are read, by any name that a file may give them.

import { interned, remember } from "../base/caches.js";
import { builtInCharset, decodeByte, singleByte } from "./charsets.js";
import type { Decoder, InputCharset } from "./decoders.js";
import { type MultiByteRules, multiByte } from "./multi-byte.js";

/** Browsers also read under this name what GB18030 added, where Node has the private use area. */
const GBK = /^(80|(?!A2E3|A3A0|A6(D[9-F]|E[CD]|F3)|A8B[CF]|A9(8[9-F]|9[0-5])|FE([5-9]|A0))....)$/;

/** Big5 as Windows has it. The last code is the only one that HKSCS gives another character, and the runtimes differ on it too. */
function big5(lastCharacter: number): MultiByteRules {
  return {
    name: "Big5",
    label: "big5",
    // The rest of these rows is HKSCS in browsers, and the private use area in Node.
    codes: /^(?!A3([CD].|E0)|C6[A-F]|C[78])(A[1-F]|[B-E].|F\d)..$/,
    disputed: /^(A1(4[5E]|5A|C[235]|E3|F[23E])|A2(4[0-7]|C[CE])|A3E1|F9[D-F].)$/,
    fixed: [[0xf9fe, lastCharacter]],
  };
}

/** The multi-byte encodings, by the runtime's name for them and then by what the label has in it. The first match counts. */
const MULTI_BYTE: [label: RegExp, rules: MultiByteRules][] = [
  [/932|31j/, { name: "Windows-31J", label: "shift_jis", codes: /^([A-D].|[89EF]...)$/ }],
  [
    /./,
    {
      name: "Shift_JIS",
      label: "shift_jis",
      codes: /^([A-D].|[89EF]...)$/,
      disputed: /^(81(6[01]|7C|9[12]|CA)|(87|E[DE]|F.)..)$/,
    },
  ],
  [
    /./,
    {
      name: "EUC-JP",
      label: "euc-jp",
      codes: /^(8E[A-D].|(8F[A-E].|[A-F].)[A-F].)$/,
      disputed: /^(A1(C[12]|DD|F[12])|A2CC|8FA2B7|(AD|F[9A-C])..)$/,
    },
  ],
  [/gbk|936/, { name: "GBK", label: "gbk", codes: GBK, disputed: /^(80|A892)$/ }],
  [
    /./,
    {
      name: "GB2312",
      label: "gbk",
      codes: GBK,
      disputed: /^(80|([89].|A[0268A-F]|F[8-F])..|..[4-9].|..A0|A1A[4A])$/,
    },
  ],
  [
    /./,
    {
      name: "GB18030",
      label: "gb18030",
      codes: /^(80|....|.{8})$/,
      disputed: /^(80|A3A0|A6(D[9-F]|E[CD]|F3)|A8BC|FE([5-9].|A0)|8135F437|(82359[01]|84318[23])..)$/,
    },
  ],
  [/hkscs/, /* @__PURE__ */ big5(0xffed)],
  [/./, /* @__PURE__ */ big5(0x2593)],
  [/euc/, { name: "EUC-KR", label: "euc-kr", codes: /^(?!A0|..A0)[A-F].[A-F].$/ }],
  [/./, { name: "windows-949", label: "euc-kr", codes: /^(?!A0|..A0)[A-F].[A-F].$/ }],
];

/**
 * The names from [IANA's registry](https://www.iana.org/assignments/character-sets) and from Windows that the web does not
 * know, as patterns of their lower case, each with a name that is known here.
 */
const ALIASES: [RegExp, string][] = [
  [/^(iso-ir-6|ansi_x3.4-1986|iso_646.irv:1991|iso646-us|us|(ibm|cp)367)$/, "ascii"],
  [/^(iso-ir-199|iso-celtic)$/, "iso-8859-14"],
  [/^(iso-ir-226|l(atin)?-?10|iso[-_]?8859[-_]?16(:2001)?)$/, "iso-8859-16"],
  [/^iso_8859-(1[04]|[68](?=-[ei]))(:\d+|-[ei])$/, "iso-8859-$1"],
  [/^(iso-10646-)?ucs-?4$/, "utf-32"],
  [/^extended_unix_code_packed_format_for_japanese$/, "euc-jp"],
  [/^(cp|ms|windows-?)874$/, "windows-874"],
  [/^(cp|ms|windows-?)(932|31j)$/, "shift_jis"],
  [/^(cp|ms|windows-)936$/, "gbk"],
  [/^(cp|ms|windows-)949$/, "euc-kr"],
  [/^((cp|ms|windows-)950|big5hkscs)$/, "big5"],
  [/^tis620$/, "tis-620"],
];

/** What ISO-8859-16 has where it differs from ISO-8859-1, after each byte. Only some runtimes have its table. */
const LATIN_10 = "¡Ą¢ą£Ł¤€¥„¦Š¨šªȘ¬Ź®ź¯Ż²Č³ł´Žµ”¸ž¹čºș¼Œ½œ¾Ÿ¿żÃĂÅĆÐĐÑŃÕŐ×ŚØŰÝĘÞȚãăåćðđñńõő÷śøűýęþț";

const known = new Map<string, InputCharset>();

/** The encoding that `label` names, if it can be read rightly here. */
export function charsetNamed(label: string): InputCharset | undefined {
  const builtIn = builtInCharset(label);
  if (builtIn) return builtIn;
  const lower = label.trim().toLowerCase();
  // IANA gives each encoding an alias that starts with "cs".
  const charset = known.get(lower) ?? lookUp(lower) ?? lookUp(lower.replace(/^cs/, ""));
  if (charset) remember(known, interned(lower), charset, 256);
  return charset;
}

function lookUp(label: string): InputCharset | undefined {
  const alias = ALIASES.find(([pattern]) => pattern.test(label));
  const name = alias ? label.replace(...alias) : label;
  if (name === "iso-8859-16") return singleByte("ISO-8859-16", latin10);
  try {
    return builtInCharset(name) ?? member(new TextDecoder(name).encoding, label);
  } catch {
    return undefined;
  }
}

function latin10(byte: number): number {
  const at = LATIN_10.indexOf(String.fromCharCode(byte));
  return at < 0 ? byte : LATIN_10.charCodeAt(at + 1);
}

/** The web reads whole families of encodings as one, so the label has to tell which is meant. */
function member(family: string, label: string): InputCharset | undefined {
  const rules = MULTI_BYTE.find(([pattern, each]) => each.label === family && pattern.test(label))?.[1];
  if (rules) return multiByte(rules);
  if (family === "iso-2022-jp") return { name: "ISO-2022-JP", decoder: () => shiftingDecoder(family) };
  if (family === "windows-874") return thai(label);
  if (/^(ibm866|macintosh|x-mac-cyrillic)$/.test(family))
    return singleByte(family, (byte) => decodeByte(family, byte));
  if (family === "windows-1252" && !label.includes("1252"))
    return builtInCharset(/ascii|ansi/.test(label) ? "ascii" : "latin1");
  if (family === "windows-1254" && !label.includes("1254")) return builtInCharset("latin5");
  // KOI8-RU is not KOI8-U, and the runtimes differ on it.
  return label === "koi8-ru" ? undefined : builtInCharset(family.replace(/le$|-i$/, ""));
}

/** TIS-620 has only the letters. ISO-8859-11 adds the controls and a space, and windows-874 the space and nine signs. */
function thai(label: string): InputCharset | undefined {
  const name = label.includes("874") ? "windows-874" : label.includes("tis") ? "TIS-620" : "ISO-8859-11";
  return singleByte(name, (byte) => {
    if (byte > 0xa0) return byte <= 0xda || (byte >= 0xdf && byte <= 0xfb) ? byte + 0xd60 : 0;
    if (name !== "windows-874") return name === "TIS-620" ? 0 : byte;
    return decodeByte(name, byte) < 0xa0 ? 0 : decodeByte(name, byte);
  });
}

/** Leaves an encoding with states to the runtime. It has no U+FFFD, so that marks a fault. */
function shiftingDecoder(label: string): Decoder {
  const runtime = new TextDecoder(label);
  return (bytes, isLast) => {
    let text = "\uFFFD";
    try {
      text = runtime.decode(bytes, { stream: !isLast });
    } catch {
      // Node throws where the bad bytes that it held back from the last chunk give more text than it has made room for.
    }
    const lost = text.indexOf("\uFFFD");
    return { text: lost < 0 ? text : text.slice(0, lost), used: bytes.length, failed: lost >= 0 };
  };
}
