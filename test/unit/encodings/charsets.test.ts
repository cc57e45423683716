import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { cdata, comment, Document, Element, instruction, raw, stream } from "../../../src/index.js";
import { SAMPLE, SINGLE_BYTE, UNICODE } from "../../support/encodings.mjs";
import { refusal, refuses } from "../../support/errors.js";
import { decode, parseDocument, plugIn } from "../../support/parse.js";
import { bytesOf } from "../../support/streams.js";

const holding = (...content) => new Element("a").append(content);
const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");

test.each(SINGLE_BYTE)("%s has the whole table of iconv-lite, and references for all else", (encoding) => {
  const table = new Map();
  for (let byte = 128; byte < 256; byte++) table.set(decode([byte], encoding), String.fromCharCode(byte));
  table.delete("\uFFFD");
  // iconv-lite follows the web here, and libxml2 refuses the byte.
  if (encoding === "windows-1255") table.delete("\u05BA");
  const characters = Array.from({ length: 0xfffe - 128 }, (_, i) => String.fromCharCode(128 + i)).filter(
    (each) => each.isWellFormed(),
  );
  const written = latin1(holding(characters.join(" ")).tostring({ encoding, declaration: false }))
    .slice(3, -4)
    .split(" ");
  const expected = (each) => table.get(each) ?? `&#x${each.charCodeAt(0).toString(16).toUpperCase()};`;
  expect(characters.filter((each, i) => written[i] !== expected(each))).toEqual([]);
});

test.each(UNICODE)("%s has the bytes of iconv-lite for every character", (encoding) => {
  let text = "";
  for (let code = 0x7f; code <= 0x10ffff; code++) {
    if (code < 0xd800 || (code > 0xdfff && code < 0xfffe) || code > 0xffff)
      text += String.fromCodePoint(code);
  }
  const expected = iconv.encode(`<a>${text}</a>`, encoding);
  expect(expected.equals(holding(text).tostring({ encoding, declaration: false }))).toBe(true);
});

test.each([...SINGLE_BYTE, ...UNICODE])("a document in %s says so and reads back", (encoding) => {
  const bytes = new Document(holding(cdata(SAMPLE)).set("k", SAMPLE)).tostring({ encoding });
  const { declaration, root } = parseDocument(decode(bytes, encoding));
  expect([declaration.encoding, root.content[0] === SAMPLE, root.attributes[0][1] === SAMPLE]).toEqual([
    encoding,
    true,
    true,
  ]);
});

test.each([
  ["utf8", "UTF-8"],
  ["latin-1", "ISO-8859-1"],
  ["Latin9", "ISO-8859-15"],
  ["iso_8859-2", "ISO-8859-2"],
  ["CP1252", "windows-1252"],
  ["ascii", "US-ASCII"],
  ["koi8u", "KOI8-U"],
])("%s is declared as %s", (encoding, name) => {
  expect(latin1(holding().tostring({ encoding, declaration: true }))).toContain(`encoding="${name}"`);
});

test("an element gets a declaration only where a reader needs one", () => {
  expect(latin1(holding("é🚀").tostring({ encoding: "ascii" }))).toBe("<a>&#xE9;&#x1F680;</a>");
  expect(latin1(holding("€").tostring({ encoding: "ISO-8859-15" }))).toBe(
    '<?xml version="1.0" encoding="ISO-8859-15"?><a>\xA4</a>',
  );
});

test("the byte order mark can be asked for and left out", () => {
  expect(latin1(holding().tostring({ encoding: "utf-8", bom: true }))).toBe("\xEF\xBB\xBF<a/>");
  expect(latin1(holding().tostring({ encoding: "utf-16be", bom: true }))).toMatch(/^\xFE\xFF\0</);
  expect(Buffer.from(holding().tostring({ encoding: "utf-16", bom: false })).toString("utf16le")).toMatch(
    /^<.*"UTF-16LE"/,
  );
  refuses(() => holding().tostring({ encoding: "latin1", bom: true }), "INVALID_OPTION");
});

test.each([
  ["a name", new Element("я", { text: "x" })],
  ["an attribute's name", holding().set("я", 1)],
  ["a prefix", holding().set("xmlns:я", "urn:a")],
  ["a comment", holding(comment("я"))],
  ["an instruction", holding(instruction("pi", "я"))],
  ["raw markup", holding(raw("я"))],
  ["a doctype", new Document(holding(), { doctype: { systemId: "я" } })],
])("a missing character in %s is refused", (_, source) => {
  refuses(() => source.tostring({ encoding: "latin1" }), "UNENCODABLE");
});

test("an unknown encoding points to the plug-in form", () => {
  expect(refusal(() => holding().tostring({ encoding: "Shift_JIS" }))).toMatchObject({
    code: "UNSUPPORTED_ENCODING",
    message: expect.stringContaining("{ name, encode, decode }"),
  });
});

test.each([
  ["Shift_JIS", "日本語", "&#xA5;&#xE9;&#x1F680;"],
  ["GBK", "中文", "&#xA5;é&#x1F680;"],
])("%s plugs in, with references and no look-alikes", async (name, native, rest) => {
  const root = new Element(native, { text: `${native}¥é🚀` });
  const expected = iconv.encode(
    `<?xml version="1.0" encoding="${name}"?><${native}>${native}${rest}</${native}>`,
    name,
  );
  expect(Buffer.from(root.tostring({ encoding: plugIn(name) }))).toEqual(expected);
  expect(await bytesOf(stream(root, { encoding: plugIn(name) }))).toEqual(expected);
});
