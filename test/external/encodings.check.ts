// Compares each encoding that is read with the C library's iconv, over all sequences of one and two bytes.
import { join } from "node:path";
import { expect, test } from "vitest";
import { decoderFor } from "../../src/encodings/decoders.js";
import { charsetNamed } from "../../src/encodings/labels.js";
import { SINGLE_BYTE } from "../support/encodings.mjs";
import { PROJECT, run } from "../support/run.mjs";

const same = (names) => names.map((name) => [name, name]);

/** A label, iconv's name for the standard that we follow, and the codes on which iconv and the Encoding Standard differ. */
const CASES = [
  ...same([
    ...SINGLE_BYTE,
    "IBM866",
    "ISO-8859-16",
    "TIS-620",
    "ISO-8859-11",
    "EUC-KR",
    "CP932",
    "CP936",
    "CP949",
    "CP874",
  ]),
  ...same([
    "ANSI_X3.4-1968",
    "latin1",
    "l1",
    "IBM819",
    "CP819",
    "ISO-IR-100",
    "csISOLatin1",
    "ISO_8859-1:1987",
    "latin5",
    "ISO-IR-148",
    "hebrew",
    "greek",
    "cyrillic",
    "arabic",
  ]),
  ["macintosh", "MACINTOSH", /^(c6|f0)/],
  ["x-mac-cyrillic", "MAC-CYRILLIC", /^ff/],
  ["Shift_JIS", "CP932"],
  ["Windows-31J", "CP932"],
  ["EUC-JP", "EUC-JP-MS", /^(f[9a-c]|8fa2c3)/],
  ["GBK", "GBK"],
  ["GB2312", "GBK"],
  ["GB18030", "GB18030", /^(80|a3a0|a6|a8|fe)/],
  ["Big5", "BIG5"],
  ["cp950", "CP950"],
  ["Big5-HKSCS", "BIG5-HKSCS", /^a[1-3]/],
  ["windows-949", "CP949"],
  ["ks_c_5601-1987", "CP949"],
  ["windows-874", "CP874"],
];

const tables = JSON.parse(
  run("python3", [join(PROJECT, "test/external/iconv.py"), ...new Set(CASES.map(([, name]) => name))]).stdout,
);
const hex = (byte) => byte.toString(16).padStart(2, "0");
const BYTES = Array.from({ length: 256 }, (_, byte) => hex(byte));

test.each(CASES)("%s is read as iconv reads %s, or refused", (label, name, differing = /^$/) => {
  const table = tables[name];
  const read = (code) => {
    const { text, failed } = decoderFor(charsetNamed(label))(Buffer.from(code, "hex"), true);
    return failed ? undefined : text;
  };
  const leads = BYTES.filter((code) => read(code) === undefined && table[code] === undefined);
  const codes = new Set([
    ...BYTES,
    ...leads.flatMap((lead) => BYTES.map((second) => lead + second)),
    ...Object.keys(table),
  ]);
  const accepted = [...codes].filter((code) => read(code) !== undefined);
  expect(accepted.filter((code) => read(code) !== table[code] && !differing.test(code))).toEqual([]);
  expect(accepted.length).toBeGreaterThan(0.7 * Object.keys(table).length);
});
