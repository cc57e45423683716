import { describe, expect, test } from "vitest";
import { cdata, comment, Element, instruction, raw, stream, tags, wrapped } from "../../../src/index.js";
import { refusal, refuses } from "../../support/errors.js";
import { parse, plugIn } from "../../support/parse.js";
import { bytesOf, written } from "../../support/streams.js";

const { a, b, br, p } = tags();

describe("escaping", () => {
  const text = "&amp; <>\"'\t\n\r";

  test("by default covers all five, and what parsers would normalise", () => {
    expect(a({ k: text }, text).toString()).toBe(
      '<a k="&amp;amp; &lt;&gt;&quot;&apos;&#x9;&#xA;&#xD;">&amp;amp; &lt;&gt;&quot;&apos;\t\n&#xD;</a>',
    );
  });

  test("can be held to what XML requires", () => {
    expect(a({ k: text }, text, "]", "]", ">").tostring({ escape: "required" })).toBe(
      '<a k="&amp;amp; &lt;>&quot;\'&#x9;&#xA;&#xD;">&amp;amp; &lt;>"\'\t\n&#xD;]]&gt;</a>',
    );
  });

  // Text is written in words of 4 bytes and blocks of 4,096 units, into a buffer of 131,072 bytes at first.
  const offsets = [0, 64, 4096, 8192, 131_072].flatMap((edge) =>
    Array.from({ length: 14 }, (_, i) => Math.max(0, edge + 3 - i)),
  );

  test.each(["🚀", "]]>", "&", "\uFFFD", "\uFB01"])("%j survives at every edge", (piece) => {
    for (const offset of offsets) {
      const long = "x".repeat(offset) + piece + "y".repeat(80);
      expect(parse(a(long).tostring({ escape: "required" })).content[0] === long).toBe(true);
    }
  });

  test.each(["\x1B", "\uD83D", "\uDE80", "\uFFFE", "\uFFFF"])("%j is caught at every edge", (piece) => {
    for (const offset of offsets) {
      const element = a("x".repeat(offset) + piece + "y".repeat(80));
      refuses(() => element.toString(), "INVALID_CHARACTER");
      expect(element.tostring({ invalidCharacters: "remove" })).toHaveLength(offset + 87);
    }
  });

  test("every character is written as XML's Char production says", () => {
    const all = Array.from({ length: 0x10000 }, (_, code) => `${String.fromCharCode(code)}.`);
    const valid = (_, code) =>
      [9, 10, 13].includes(code) || (code >= 32 && code < 0xd800) || (code >= 0xe000 && code < 0xfffe);
    const expected = all.map((piece, code) => (valid(piece, code) ? piece : ".")).join("");
    const options = { invalidCharacters: "remove" };
    expect(parse(a(all).tostring(options)).content[0] === expected).toBe(true);
    expect(parse(a({ k: all.join("") }).tostring(options)).attributes[0][1] === expected).toBe(true);
  });
});

describe("invalidCharacters", () => {
  test("names the character, the place and the way out", () => {
    const suite = new Element("testsuite");
    for (const name of ["a", "b", "\x1B[31m"]) suite.subelement("testcase").set("name", name);
    const error = refusal(() => suite.toString());
    expect(error).toMatchObject({
      name: "MaXMLError",
      code: "INVALID_CHARACTER",
      path: "/testsuite/testcase[3]/@name",
    });
    expect(error.message).toMatch(/U\+001B.*invalidCharacters.*testcase\[3\]/);
  });

  test.each([
    ["remove", ""],
    ["replace", "\uFFFD"],
    [(code) => `(${code})`, "(0)"],
  ])("%s applies to every kind of node", (invalidCharacters, x) => {
    const element = a({ k: "\0" }, "t\0", cdata("c\0"), comment("m\0"), instruction("pi", "d\0"), raw("r\0"));
    expect(element.tostring({ invalidCharacters })).toBe(
      `<a k="${x}">t${x}<![CDATA[c${x}]]><!--m${x}--><?pi d${x}?>r${x}</a>`,
    );
  });

  test("cannot form markup", () => {
    const options = { invalidCharacters: "remove", escape: "required" };
    expect(parse(a("]]\0>", cdata("]]\0>")).tostring(options)).content).toEqual(["]]>]]>"]);
    refuses(() => a(comment("-\0- ")).tostring(options), "INVALID_CONTENT");
    refuses(() => a(instruction("pi", "?\0>")).tostring(options), "INVALID_CONTENT");
    expect(a("\0").tostring({ invalidCharacters: () => "<" })).toBe("<a>&lt;</a>");
    refuses(() => a("\0").tostring({ invalidCharacters: () => "\x01" }), "INVALID_CHARACTER");
  });

  test("may write another tree meanwhile", () => {
    expect(a("x\0y").tostring({ invalidCharacters: () => b().toString() })).toBe("<a>x&lt;b/&gt;y</a>");
  });
});

describe("pretty", () => {
  test("indents element-only content", () => {
    expect(a(b(br()), comment("c")).tostring({ pretty: true })).toBe(
      "<a>\n  <b>\n    <br/>\n  </b>\n  <!--c-->\n</a>",
    );
    expect(a(b("x\n")).tostring({ indent: "\t", newline: "\r\n" })).toBe("<a>\r\n\t<b>x\n</b>\r\n</a>");
    expect(a(b()).tostring({ indent: 4, pretty: false })).toBe("<a><b/></a>");
  });

  test.each([
    ["text", p(b(br()), "x")],
    ["CDATA", p(b(br()), cdata(""))],
    ["raw markup", p(b(br()), raw("<i/>"))],
    ["xml:space", p({ "xml:space": "preserve" }, b(br()))],
    ["inline", new Element("p", { inline: true }).append(b(br()))],
  ])("adds nothing inside an element with %s", (_, element) => {
    expect(a(element.clone(), b(br())).tostring({ indent: 1 })).toBe(
      `<a>\n ${element}\n <b>\n  <br/>\n </b>\n</a>`,
    );
  });

  test("breaks only the start tags that pass the width", () => {
    expect(a(b({ k: 1, l: 2 }), b({ k: 1, l: 22 })).tostring({ pretty: true, width: 18 })).toBe(
      '<a>\n  <b k="1" l="2"/>\n  <b\n    k="1"\n    l="22"/>\n</a>',
    );
  });

  test("refills wrapped text, and nothing else does", () => {
    const element = p(wrapped("one  two & three\nfour"));
    expect(element.tostring({ pretty: true, width: 16 })).toBe("<p>\n  one two &amp;\n  three four\n</p>");
    expect(element.toString()).toBe("<p>one  two &amp; three\nfour</p>");
  });
});

test.each([
  ["compact", "<a><br/><p/></a>"],
  ["spaced", "<a><br /><p /></a>"],
  ["paired", "<a><br></br><p></p></a>"],
  ["html", "<a><br /><p></p></a>"],
])("emptyElements %s", (emptyElements, xml) => {
  expect(a(br(), p()).tostring({ emptyElements })).toBe(xml);
});

test("sortAttributes orders the output and leaves the tree", () => {
  const attributes = { z: 1, note: 2, id: 3 };
  const tree = a(attributes, b(attributes));
  const order = (sortAttributes) =>
    tree
      .tostring({ sortAttributes })
      .match(/\w+(?==)/g)
      .join(" ");
  expect(order(true)).toBe("id note z id note z");
  expect(order({ b: ["note", "*", "z"], "*": ["id"] })).toBe("id z note note id z");
  expect(order(false)).toBe("z note id z note id");
});

test.each([
  { prety: true },
  { indent: -1 },
  { indent: "x" },
  { newline: "\r" },
  { escape: "none" },
  { width: 0 },
  { pretty: 1 },
])("the options %j are refused", (options) => refuses(() => a().tostring(options), "INVALID_OPTION"));

test("output longer than one piece is whole, as a string and as bytes", () => {
  const text = "é🚀 & ".repeat(1000);
  const root = a(Array.from({ length: 1800 }, () => b(text)));
  const expected = `<a>${`<b>${text.replaceAll("&", "&amp;")}</b>`.repeat(1800)}</a>`;
  expect(root.toString() === expected).toBe(true);
  expect(Buffer.from(expected).equals(root.tostring({ encoding: "utf-8" }))).toBe(true);
  // This plug-in starts each result with a byte order mark.
  const marked = root.tostring({ encoding: plugIn("UTF-16"), declaration: false });
  expect(Buffer.from(`\uFEFF${expected}`, "utf16le").equals(marked)).toBe(true);
});

test("bytes are the caller's own", () => {
  const first = a("1").tostring({ encoding: "utf-8" });
  a("2").tostring({ encoding: "utf-8" });
  expect(Buffer.from(first.buffer).toString()).toBe("<a>1</a>");
});

test('a void element that holds only "" has no end tag for HTML', () => {
  expect(p(br(""), br("", ""), b("")).tostring({ emptyElements: "html" })).toBe("<p><br /><br /><b></b></p>");
});

test("selfClose and common escaping hold in all three ways out", async () => {
  const options = { selfClose: true, escape: "common", pretty: true };
  const root = a(b(""), b("", ""), p({ k: "<>'\"\t" }, "<>'\"\r"));
  const expected = `<a>\n  <b/>\n  <b/>\n  <p k="&lt;>'&quot;&#x9;">&lt;&gt;'"&#xD;</p>\n</a>`;
  const calls = (writer) =>
    writer.start("a").start("b", { text: "" }).end().start("b").write("").end().write(root.children[2]).end();
  expect([
    root.tostring(options),
    `${await bytesOf(stream(root, options))}`,
    `${await written(calls, options)}`,
  ]).toEqual(Array(3).fill(expected));
});
