import { describe, expect, test } from "vitest";
import { Element, edit, MaXMLError, parse, parseFragment, records, xml } from "../../../src/index.js";
import { refusal, refuses } from "../../support/errors.js";
import { readRoot } from "../../support/slimdom.js";
import { all, cut } from "../../support/streams.js";

const bytes = (text) => Buffer.from(text, "latin1");
const declaration = (name) => `<?xml version="1.0" encoding="${name}"?>`;

describe.each([
  [
    "a blank line before the declaration",
    bytes(`\n${declaration("ISO-8859-1")}<a>caf\xE9</a>`),
    "<a>café</a>",
    1,
  ],
  ["two byte order marks", Buffer.from(`\uFEFF\uFEFF${declaration("UTF-8")}<a>é</a>`), "<a>é</a>", 1],
  ["padding after the root", bytes('<a/><?xpacket end="w"?>\0\0\0\x1A'), "<a/>", 1],
  ["bare ampersands", '<a k="a&b">/?a=1&b=2 &# &;</a>', '<a k="a&amp;b">/?a=1&amp;b=2 &amp;# &amp;;</a>', 4],
  ["entities that nothing supplies", "<a>Q&A&nbsp;now&own;</a>", "<a>Q&amp;A\u00a0now&amp;own;</a>", 3],
  ["less-than signs", '<a k="<b>">1 < 2 <3 <= ]]></a>', '<a k="&lt;b>">1 &lt; 2 &lt;3 &lt;= ]]&gt;</a>', 5],
  ["a pair of references", '<a k="&#55357;&#56832;">&#xD83D;&#xDE00;</a>', '<a k="😀">😀</a>', 2],
  [
    "characters that XML cannot carry",
    '<a k="\x01&#1;">\x0B&#xD83D;<![CDATA[\0]]><!--\uFFFE--><?pi \x1B?></a>',
    '<a k="��">���<!--�--><?pi �?></a>',
    7,
  ],
  ["white space round a URI", '<a xmlns=" urn:d "/>', '<a xmlns="urn:d"/>', 1],
  ["stray bytes", bytes("<a>caf\xC3\xA9 it\x92s \x81\xE9</a>"), "<a>café it’s �é</a>", 3],
  ["8-bit bytes that declare UTF-16", Buffer.from(`${declaration("UTF-16")}<a>é</a>`), "<a>é</a>", 1],
  [
    "a mark that contradicts the declaration",
    Buffer.from(`\uFEFF${declaration("UTF-8")}<a>é</a>`, "utf16le"),
    "<a>é</a>",
    1,
  ],
])("%s", (_, input, meant, count) => {
  test("is refused with the option's name, which edit does not give", () => {
    expect(refusal(() => parse(input)).message).toContain("option repair");
    expect(refusal(() => edit(input, () => {})).message).not.toContain("repair");
  });

  test("is read as it was meant, whole and in pieces, and each repair is reported", async () => {
    const [whole, inPieces] = [[], []];
    const { root } = parse(input, { repair: (error) => whole.push(error) });
    const [record] = await all(records(cut(input, 1), ".", { repair: (error) => inPieces.push(error) }));
    for (const each of [root, record, parse(input, { repair: true }).root])
      expect(readRoot(`${each}`)).toEqual(readRoot(meant));
    const places = (errors) =>
      errors.map((error) => [error instanceof MaXMLError, error.code, error.line, error.column]);
    expect(whole).toHaveLength(count);
    expect(places(inPieces)).toEqual(places(whole));
    const { code, line, column } = refusal(() => parse(input));
    expect(places(whole)[0]).toEqual([true, code, line, column]);
  });
});

test("an undeclared prefix stays open, and the registry binds it when it is written", () => {
  const { root } = parse('<svg><use xlink:href="#a"/></svg>', { repair: true });
  refuses(() => root.tostring(), "UNKNOWN_PREFIX");
  Element.registerNamespace("xlink", "http://www.w3.org/1999/xlink");
  expect(readRoot(`${root}`).content[0].attributes).toEqual([["{http://www.w3.org/1999/xlink}href", "#a"]]);
  Element.unregisterNamespace("xlink");
});

test.each(
  [
    "<a><b></a>",
    "<a>",
    "<a k='1' k='2'/>",
    "<a/><b/>",
    "<a/>text",
    "<a\x01/>",
    "<a k='1'\x01/>",
    "<a k=1/>",
    "<a><</a>",
    "<a>".repeat(1002),
  ].map((text) => [text.slice(0, 20), text]),
)("structure is never guessed: %j", (_, text) => {
  expect(refusal(() => parse(text)).message).not.toContain("repair");
  expect(refusal(() => parse(text, { repair: true })).code).toBe(refusal(() => parse(text)).code);
});

test("the function may refuse a repair", () => {
  const repair = (error) => {
    if (error.code === "UNKNOWN_ENTITY") throw error;
  };
  expect(parseFragment("Q&A", { repair })).toEqual(["Q&A"]);
  refuses(() => parseFragment("Q&A&own;", { repair }), "UNKNOWN_ENTITY");
});

test("edit and xml have no repair", () => {
  refuses(() => edit("<a/>", () => {}, { repair: true }), "INVALID_OPTION");
  expect(refusal(() => xml`<a>&</a>`).message).not.toContain("repair");
});

test.each(["<a><0>a</0></a>", '<a><3D src="a"/></a>', "<a><3D\nsrc='>' k = \"\"></a>"])(
  "%j reads as a tag, and is not made text",
  async (text) => {
    for (const repair of [false, true]) {
      const { message } = refusal(() => parse(text, { repair }));
      expect(message).toMatch(/^"\w+" is not an XML name; start it with a letter/);
      expect(message).not.toContain("repair");
      await expect(all(records(cut(text, 1), ".", { repair }))).rejects.toThrow("start it with a letter");
    }
  },
);

test("an external entity does not take XHTML's text", () => {
  const text = '<!DOCTYPE a [<!ENTITY para SYSTEM "para.xml">]><a>&para;</a>';
  expect(parse(text, { repair: true }).root.text).toBe("&para;");
});

test.each(['<!DOCTYPE a SYSTEM "a.dtd">', '<!DOCTYPE a [<!ENTITY % e SYSTEM "e.ent">%e;]>'])(
  "after %s an unknown entity is not blamed on HTML",
  (doctype) => {
    const { message } = refusal(() => parse(`${doctype}<a>&product;</a>`));
    expect(message).toMatch(/external DTD.*the option entities/);
    expect(message).not.toMatch(/repair|HTML/);
    expect(refusal(() => parse(`${doctype}<a>&nbsp;</a>`)).message).toContain("option repair");
  },
);

test.each([
  "<a/>\n<a/>",
  `<a/>\n${declaration("UTF-8")}<a/>`,
  `<a/>\uFEFF${declaration("UTF-8")}<a/>`,
  "<a/><!DOCTYPE a><a/>",
  `${declaration("UTF-8")}\n${declaration("UTF-8")}<a/>`,
  `<a>${declaration("UTF-8")}<a/>`,
])("%j is two documents", (text) =>
  expect(refusal(() => parse(text)).message).toMatch(/^Another document starts here/),
);
