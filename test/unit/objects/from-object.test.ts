import { runInNewContext } from "node:vm";
import { XMLParser } from "fast-xml-parser";
import { describe, expect, test } from "vitest";
import xmljs from "xml-js";
import xml2js from "xml2js";
import { convert } from "xmlbuilder2";
import { cdata, Document, Element, encodeName, fromObject, tags, xml } from "../../../src/index.js";
import { refusal, refuses } from "../../support/errors.js";
import { parse } from "../../support/parse.js";

const { a, b } = tags();

class Row {
  id = 1;
  get hidden() {
    return "no own key";
  }
}

test.each([
  [
    { "@id": 7, b: [{ "@k": "A", "#text": "Tea" }, "Cup"], c: cdata("<"), d: null },
    '<a id="7"><b k="A">Tea</b><b>Cup</b><c><![CDATA[<]]></c><d/></a>',
  ],
  [{ b: "", c: {}, d: [], e: undefined, f: [undefined, null, false] }, "<a><b></b><c/><f/><f>false</f></a>"],
  [
    { b: new Date(0), c: new URL("urn:a"), d: { toString: () => "1.50" }, e: 1e-7 },
    "<a><b>1970-01-01T00:00:00.000Z</b><c>urn:a</c><d>1.50</d><e>0.0000001</e></a>",
  ],
  [
    new Map(Object.entries({ "@k": 1, b: new Set([1, 2]), c: new Row() })),
    '<a k="1"><b>1</b><b>2</b><c><id>1</id></c></a>',
  ],
  [
    { "@k": { toJSON: () => "j" }, b: { toJSON: () => ({ c: 1 }), toString: () => "no" } },
    '<a k="j"><b><c>1</c></b></a>',
  ],
  [{ "@": { k: 1, "@l": 2, m: null }, "@n": undefined }, '<a k="1" l="2"/>'],
  [{ "#text": ["x ", { b: "bold" }, b(), null], "#text2": 1 }, "<a>x <b>bold</b><b/>1</a>"],
  [{ "#cdata": ["x", 1], "#comment": "c" }, "<a><![CDATA[x]]><![CDATA[1]]><!--c--></a>"],
  [{ "p:b": { "@p:k": 1 }, "@k": 1, "@xmlns:p": "urn:p" }, '<a k="1" xmlns:p="urn:p"><p:b p:k="1"/></a>'],
  [
    { "@xmlns:p": "urn:1", "p:b": { "p:c": 1, "@xmlns:p": "urn:2" } },
    '<a xmlns:p="urn:1"><p:b xmlns:p="urn:2"><p:c>1</p:c></p:b></a>',
  ],
  [runInNewContext("({ b: [new Map([['c', new Date(0).getTime()]])] })"), "<a><b><c>0</c></b></a>"],
])("%# is written as expected", (data, expected) => expect(`${fromObject({ a: data })}`).toBe(expected));

test.each([
  ["skip", "<a/>"],
  ["nil", '<a><b xsi:nil="true" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"/></a>'],
])("nulls: %s", (nulls, expected) => expect(`${fromObject({ a: { b: null } }, { nulls })}`).toBe(expected));

test("names sees elements and attributes, but not the reserved ones", () => {
  const data = { "a b": { "@1": 1, "@xml:lang": "en", "@xmlns": "urn:d", _: 2 } };
  expect(`${fromObject(data, { names: encodeName })}`).toBe(
    '<a_x0020_b _x0031_="1" xml:lang="en" xmlns="urn:d"><_>2</_></a_x0020_b>',
  );
});

test("JSON is only ever data", () => {
  const keys = [
    "__proto__",
    "constructor",
    "toString",
    "toJSON",
    "then",
    "tostring",
    "_header",
    "_origin",
    "kind",
  ];
  for (const key of keys) {
    const data = JSON.parse(`{"a":{"b":{"${key}":{"format":"x"}},"@${key}":1}}`);
    expect(`${fromObject(data, { attributePrefix: "@" })}`).toBe(
      `<a ${key}="1"><b><${key}><format>x</format></${key}></b></a>`,
    );
  }
});

test.each([
  [NaN, "INVALID_VALUE", "/a"],
  [{ b: [1, [2]] }, "INVALID_VALUE", "/a/b[2]"],
  [{ b: [1, { c: NaN }] }, "INVALID_VALUE", "/a/b[2]/c"],
  [{ b: Buffer.of(1) }, "INVALID_VALUE", "/a/b"],
  [{ b: new ArrayBuffer(1) }, "INVALID_VALUE", "/a/b"],
  [{ b: Promise.resolve() }, "INVALID_VALUE", "/a/b"],
  [{ b: new Document(a()) }, "INVALID_VALUE", "/a/b"],
  [{ b: new Date(NaN) }, "INVALID_VALUE", "/a/b"],
  [{ b() {} }, "INVALID_VALUE", "/a/b"],
  [{ "@k": [1] }, "INVALID_VALUE", "/a/@k"],
  [{ "@k": b() }, "INVALID_VALUE", "/a/@k"],
  [{ "@k": 1, "@": { k: 2 } }, "DUPLICATE_ATTRIBUTE", "/a/@k"],
  [{ "b c": 1 }, "INVALID_NAME", "/a"],
  [{ "xmlns:p": "urn:p" }, "NAMESPACE_CONFLICT", "/a"],
])("%# is refused with its path", (data, code, path) => refuses(() => fromObject({ a: data }), code, path));

test.each([{}, { a: 1, b: 2 }, { a: [1, 2] }, { a: [] }, { "@k": 1 }, [{ a: 1 }], "a", null])(
  "%j is not one element",
  (data) => {
    refuses(() => fromObject(data), "INVALID_VALUE");
  },
);

test.each([
  ["@_id", "attributePrefix"],
  [":@", "preserveOrder"],
  ...["$", "_attributes"].map((key) => [key, "attributesKey"]),
  ...["_", "#", "_text"].map((key) => [key, "textKey"]),
  ...["_cdata", "__cdata"].map((key) => [key, "cdataKey"]),
  ...["!", "_comment"].map((key) => [key, "commentKey"]),
  ...["?xml", "_declaration"].map((key) => [key, "declaration: true"]),
  ["_instruction", "instruction()"],
])("the key %s points to %s", (key, remedy) => {
  for (const data of [{ a: { [key]: "x" } }, { [key]: {}, a: 1 }])
    expect(refusal(() => fromObject(data))).toMatchObject({
      code: "INVALID_NAME",
      message: expect.stringContaining(remedy),
    });
});

test("an array in place of the root is told how to get one, or to do without preserveOrder", () => {
  const { code, message } = refusal(() => fromObject(new XMLParser({ preserveOrder: true }).parse("<a/>")));
  expect(code).toBe("INVALID_VALUE");
  expect(message).toMatch(/\{ root: \{ item: array \} \}.*preserveOrder/);
});

test("with the option for its role, such a key is an ordinary name", () => {
  const options = { attributePrefix: "@", textKey: "#text" };
  expect(`${fromObject({ a: { "@_id": 1, _text: 2 } }, options)}`).toBe('<a _id="1"><_text>2</_text></a>');
});

test("a cycle and too much depth are refused, and an object may be used twice", () => {
  const shared = { c: 1 };
  expect(fromObject({ a: { b: [shared, shared] } }).children).toHaveLength(2);
  const cycle = { b: [] };
  cycle.b.push(cycle);
  refuses(() => fromObject({ a: cycle }), "TOO_DEEP", "/a/b");
  const nested = (count, wrap) => ({ a: Array.from({ length: count }).reduce(wrap, "x") });
  for (const wrap of [(b) => ({ b }), (b) => ({ b: [b] }), (b) => ({ "#text": [{ b }] })]) {
    expect(fromObject(nested(wrap("")["#text"] ? 500 : 1000, wrap)).textContent).toBe("x");
    refuses(() => fromObject(nested(50_000, wrap)), "TOO_DEEP");
  }
  refuses(() => fromObject(nested(50_000, (inner) => ({ "#text": [inner] }))), "TOO_DEEP");
});

test("a refusal leaves the data's elements as they were, and prefixes stay open", () => {
  const loose = b();
  refuses(() => fromObject({ a: { c: loose, d: NaN } }), "INVALID_VALUE");
  expect(loose).toStrictEqual(b());
  const inner = fromObject({ "p:b": { "@p:k": 1 } });
  refuses(() => inner.toString(), "UNKNOWN_PREFIX");
  expect(xml`<a xmlns:p="urn:p">${inner}</a>`.find("{urn:p}b[@{urn:p}k]")).toBeInstanceOf(Element);
});

describe("what another library's parser makes comes back under the manual's settings", () => {
  const source =
    '<f:feed xmlns:f="urn:f" xmlns="urn:d" xml:lang="en"><!--note--><title f:kind="a &amp; b"> 007 &lt;x&gt; </title>' +
    '<entry id="1"><f:n>1.50</f:n><body><![CDATA[<p>]]></body></entry><entry id="2"><f:n/></entry></f:feed>';
  const fast = { attributePrefix: "@_", cdataKey: "#cdata", commentKey: "#comment" };

  test.each([
    [
      "fast-xml-parser",
      (text) =>
        new XMLParser({
          ignoreAttributes: false,
          parseTagValue: false,
          trimValues: false,
          cdataPropName: "#cdata",
          commentPropName: "#comment",
        }).parse(text),
      fast,
    ],
    ["xml2js", (text) => xml2js.parseStringPromise(text), { attributesKey: "$", textKey: "_" }],
    [
      "xml-js",
      (text) => xmljs.xml2js(text, { compact: true }),
      { attributesKey: "_attributes", textKey: "_text", cdataKey: "_cdata", commentKey: "_comment" },
    ],
    [
      "xmlbuilder2",
      (text) => convert(text, { format: "object" }),
      { textKey: "#", cdataKey: "$", commentKey: "!" },
    ],
  ])("%s", async (name, read, options) => {
    // xml2js drops comments, and xmlbuilder2's objects keep references undecoded.
    const text =
      { xml2js: source.replace("<!--note-->", ""), xmlbuilder2: source.replace(/&\w+;/g, "") }[name] ??
      source;
    expect(parse(`${fromObject(await read(text), options)}`)).toEqual(parse(text));
  });
});

test("a name that looks like a numbered text key stays an element", () => {
  expect(`${fromObject({ a: { _1: ["x"] } }, { attributesKey: "$", textKey: "_" })}`).toBe(
    "<a><_1>x</_1></a>",
  );
});

test('with arrays: "content" an array is the content of one element', () => {
  const options = { arrays: "content" };
  expect(`${fromObject({ a: [{ b: [] }, "x", { "@k": 1 }, null, { b: [1, { c: 2 }] }] }, options)}`).toBe(
    '<a k="1"><b/>x<b>1<c>2</c></b></a>',
  );
  for (const data of [{ a: [[1]] }, [{ a: 1 }, { b: 2 }], [{ a: 1 }, "text"]])
    refuses(() => fromObject(data, options), "INVALID_VALUE");
  let deep = "x";
  for (let i = 0; i <= 1000; i++) deep = [{ a: deep }];
  expect(fromObject(deep, options).findall(".//a")).toHaveLength(1000);
});

test("skipEmpty leaves out what ends up empty, but not the top or the data's own elements", () => {
  const own = new Element("own").append(new Element("inner"));
  const data = {
    r: {
      a: { b: "", c: null, d: [{ "@k": null }], e: { "#cdata": "" } },
      f: " ",
      g: 0,
      h: { "@k": "" },
      i: own,
    },
  };
  expect(`${fromObject(data, { skipEmpty: true })}`).toBe(
    '<r><f> </f><g>0</g><h k=""/><i><own><inner/></own></i></r>',
  );
  let deep = "";
  for (let i = 0; i <= 1000; i++) deep = { a: deep };
  expect(`${fromObject(deep, { skipEmpty: true })}`).toBe("<a/>");
});
