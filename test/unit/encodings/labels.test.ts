import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { edit, parse, records } from "../../../src/index.js";
import { all, cut } from "../../support/streams.js";

const declaring = (label) => `<?xml version="1.0" encoding="${label}"?>`;
const withBytes = (label, bytes) => Buffer.from(`${declaring(label)}<a>${bytes}</a>`, "latin1");

test.each([
  ["ascii", "x", "ISO646-US csASCII IBM367 cp367 us iso-ir-6 ANSI_X3.4-1986"],
  ["utf8", "é", "csUTF8"],
  ["utf-32be", "é🚀", "ISO-10646-UCS-4 csUCS4 csUTF32 csUTF32BE"],
  ["utf-16le", "é", "csUTF16 csUTF16LE"],
  ["iso885914", "ŵ", "iso-ir-199 iso-celtic csISO885914"],
  ["iso885916", "ș€", "ISO-8859-16 iso-ir-226 ISO_8859-16 latin10 l10 csISO885916"],
  ["iso88598", "א", "ISO_8859-8-I ISO_8859-8-E"],
  ["cp1251", "я", "cswindows1251"],
  ["cp874", "ก€", "cswindows874"],
  ["tis620", "ก", "csTIS620"],
  ["koi8u", "ї", "csKOI8U"],
  ["cp932", "表", "csWindows31J"],
  ["eucjp", "表", "Extended_UNIX_Code_Packed_Format_for_Japanese"],
  ["gbk", "汉", "csGBK csGB18030"],
  ["big5", "漢", "csBig5HKSCS"],
])("%s is known by IANA's names", (codec, text, labels) => {
  for (const label of labels.split(" "))
    expect(parse(iconv.encode(`${declaring(label)}<a>${text}</a>`, codec)).root.text, label).toBe(text);
});

test.each([
  ["macintosh", "\xDE\xDF\xF0", "ﬁﬂ\uF8FF"],
  ["cp950", "\xF9\xFE", "▓"],
  ["Big5-HKSCS", "\xF9\xFE", "￭"],
])("%s has the codes that its owner gives it", (label, bytes, text) =>
  expect(parse(withBytes(label, bytes)).root.text).toBe(text),
);

test("ISO-8859-16 is read and edited on every runtime", () => {
  const upper = String.fromCharCode(...Array.from({ length: 96 }, (_, i) => 0xa0 + i));
  const text = iconv.decode(Buffer.from(upper, "latin1"), "iso885916");
  expect(parse(withBytes("ISO-8859-16", upper)).root.text).toBe(text);
  expect(Buffer.from(edit(withBytes("ISO-8859-16", ""), (root) => root.append(text)))).toEqual(
    withBytes("ISO-8859-16", upper),
  );
});

test.each(["\x1B$", "\x1B$(", "\x1B(\x80", "\x1B$B\x30\x1B"])(
  "bad ISO-2022-JP, %j, is MALFORMED however it is cut",
  async (bad) => {
    for (const size of [1, 2, 3])
      await expect(
        all(records(cut(withBytes("ISO-2022-JP", `abcd${bad}xyz`), size), ".")),
      ).rejects.toMatchObject({ code: "MALFORMED" });
  },
);
