import { XMLParser } from "fast-xml-parser";
import { describe, expect, test } from "vitest";
import xml2js from "xml2js";
import { Element, fromObject, parse, raw, toObject, xml } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";
import { parse as saxes } from "../../support/parse.js";

const objectOf = (text, options) => toObject(parse(text), options);

test.each([
  ['<a id="7"><i>007</i><i> T </i><g/></a>', {}, { "@id": "7", i: ["007", " T "], g: "" }],
  ['<a k="1">x<!--c--><![CDATA[y]]>&#122;<?pi?></a>', {}, { "@k": "1", "#text": "xyz" }],
  ["<a>\n <b>\n</b>\n <!--c-->\n</a>", {}, { b: "\n" }],
  ["<a><b/> <c/></a>", {}, { "#text": [{ b: "" }, " ", { c: "" }] }],
  ["<a>x <b>\n<c/></b></a>", {}, { "#text": ["x ", { b: { "#text": ["\n", { c: "" }] } }] }],
  ['<a xml:space="preserve">\n<b/></a>', {}, { "@xml:space": "preserve", "#text": ["\n", { b: "" }] }],
  ["<a><b>1</b><c/><b>2</b></a>", {}, { b: ["1", "2"], c: "" }],
  ["<a><b>1</b><c/><b>2</b></a>", { ordered: true }, { "#text": [{ b: "1" }, { c: "" }, { b: "2" }] }],
  ["<a><b>1</b><b>2</b><c/></a>", { ordered: true }, { b: ["1", "2"], c: "" }],
  ["<a><b><c/></b></a>", { arrays: true }, { b: [{ c: [""] }] }],
  ["<a><b><c/></b></a>", { arrays: [".//c"] }, { b: { c: [""] } }],
  ['<a k="1">x</a>', { attributesKey: "$", textKey: "_" }, { $: { k: "1" }, _: "x" }],
  ['<a xmlns:p="urn:p" p:k="1"><p:b/></a>', { localNames: true }, { "@k": "1", b: "" }],
  [
    '<a><x:b xmlns:x="urn:p" x:k="1"/><b xmlns="urn:p"/></a>',
    { namespaces: { p: "urn:p", q: "urn:q" }, arrays: ["p:b"] },
    { "@xmlns:p": "urn:p", "p:b": [{ "@p:k": "1" }, ""] },
  ],
  [
    '<a><p:b xmlns:p="urn:other"/></a>',
    { namespaces: { p: "urn:p" } },
    { "@xmlns:ns1": "urn:other", "ns1:b": "" },
  ],
  ['<a _id="1"><_comment>x</_comment><_text/></a>', {}, { "@_id": "1", _comment: "x", _text: "" }],
  ["<a>\n<i>1</i> </a>", { arrays: ["i"] }, { i: ["1"] }],
  ["<a>\n<i>1</i> </a>", { ordered: true }, { "#text": ["\n", { i: "1" }, " "] }],
  ['<a xmlns:p="urn:p"><p:i p:k="1"/></a>', { localNames: true, arrays: ["i[@k]"] }, { i: [{ "@k": "1" }] }],
  [
    '<a xmlns="urn:a"><k/><k xmlns="urn:b"/></a>',
    { namespaces: { "": "urn:a" } },
    { "@xmlns": "urn:a", "@xmlns:ns1": "urn:b", k: "", "ns1:k": "" },
  ],
  [
    '<a xmlns="urn:a"><k xmlns=""/><k/></a>',
    { namespaces: { "": "urn:a" } },
    { "@xmlns": "urn:a", "{}k": "", k: "" },
  ],
  [
    '<a xmlns="urn:a"><k xmlns=""><b xmlns="urn:a"/></k><k/></a>',
    { namespaces: { "": "urn:a" } },
    { "@xmlns": "urn:a", "{}k": { b: { "@xmlns": "urn:a" } }, k: "" },
  ],
  ['<a><k xmlns="urn:b"/><k/></a>', {}, { "@xmlns:ns1": "urn:b", "ns1:k": { "@xmlns": "urn:b" }, k: "" }],
  [
    '<a><p:k xmlns:p="urn:b"/><ns1:k xmlns:ns1="urn:c"/></a>',
    { namespaces: { p: "urn:p" } },
    { "@xmlns:ns2": "urn:b", "ns2:k": "", "ns1:k": { "@xmlns:ns1": "urn:c" } },
  ],
  ['<a xml:space="preserve">\n<b/> <b/></a>', { mixed: "join" }, { "@xml:space": "preserve", b: ["", ""] }],
  ["<a>x <b/>y<c>\n<d/></c></a>", { mixed: "join" }, { "#text": "x y", b: "", c: { d: "" } }],
  [
    '<a k=" 1 "> x <b l=""> </b><c>\u00a0y </c></a>',
    { mixed: "join", trim: true },
    { "@k": "1", "#text": "x", b: { "@l": "" }, c: "\u00a0y" },
  ],
  ["<a> x <b/> <c/></a>", { trim: true }, { "#text": ["x", { b: "" }, { c: "" }] }],
  [
    '<a><b xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="1"/><b nil="true"/></a>',
    { nulls: "nil" },
    { b: [null, { "@nil": "true" }] },
  ],
  [
    "<a><b>1 2</b><b>3</b><c>4</c></a>",
    { convert: (text) => text.split(" ") },
    { b: [["1", "2"], ["3"]], c: ["4"] },
  ],
])("%j with %j", (text, options, a) => expect(objectOf(text, options)).toStrictEqual({ a }));

test("the top element gets the inherited declarations that it uses, in names and in values", () => {
  const { root } = parse(
    '<r xmlns="urn:d" xmlns:i="urn:i" xmlns:t="urn:t" xmlns:unused="urn:u"><a><b i:type="t:Code"/></a></r>',
  );
  expect(toObject(root.children[0])).toEqual({
    a: { "@xmlns": "urn:d", "@xmlns:i": "urn:i", "@xmlns:t": "urn:t", b: { "@i:type": "t:Code" } },
  });
});

describe("a name without a prefix in a value keeps its default namespace", () => {
  const XSD = "http://www.w3.org/2001/XMLSchema";
  const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';

  test.each([
    [`<schema xmlns="${XSD}"><element type="string"/></schema>`, { xs: XSD }, XSD],
    [`<r xmlns="urn:t" ${XSI}><e i:type="T"/></r>`, { t: "urn:t" }, "urn:t"],
    ['<p:r xmlns:p="urn:p" xmlns="urn:t"><p:e kind="T"/></p:r>', { t: "urn:t" }, "urn:t"],
    ['<p:r xmlns:p="urn:p" xmlns="urn:t"><p:e>T</p:e></p:r>', { t: "urn:t" }, "urn:t"],
  ])("%s", (text, namespaces, uri) =>
    expect(saxes(`${fromObject(objectOf(text, { namespaces }))}`).content[0].scope[""]).toBe(uri),
  );

  test("or the call is refused", () => {
    const text = `<p:r xmlns:p="urn:p" xmlns="urn:t" ${XSI} i:type="T"/>`;
    refuses(() => objectOf(text, { namespaces: { "": "urn:p" } }), "INVALID_DATA");
  });
});

test.each([
  ['<a _id="1"><_comment>x</_comment><_/></a>', {}, { names: String }],
  ['<a k="1">x<b l="2">y</b></a>', { attributePrefix: "_", textKey: "_" }, {}],
])("%s comes back from its object", (text, keys, more) =>
  expect(saxes(`${fromObject(objectOf(text, keys), { ...keys, ...more })}`)).toEqual(saxes(text)),
);

test("convert gets each text and value once, but no declaration and no text in a list", () => {
  const calls = [];
  const convert = (text, element, attribute) => calls.push([text, element.name, attribute]);
  const text = '<a xmlns:p="urn:p" k=" 1 ">x<p:b/><c l=""/><d> 2 </d></a>';
  expect(objectOf(text, { convert, trim: true, namespaces: { q: "urn:p" } }).a["#text"]).toEqual([
    "x",
    { "q:b": 2 },
    { c: { "@l": 3 } },
    { d: 4 },
  ]);
  expect(calls).toEqual([
    ["1", "a", "k"],
    ["", "b", undefined],
    ["", "c", "l"],
    ["2", "d", undefined],
  ]);
  refuses(() => objectOf(text, { mixed: "join", ordered: true }), "INVALID_OPTION");
});

test("the registry plays no part", () => {
  Element.registerNamespace("p", "urn:p");
  expect(toObject(xml`<p:a/>`)).toEqual({ "p:a": "" });
  Element.unregisterNamespace("p");
});

test("the names of Object's own members are keys like any other", () => {
  const object = objectOf(
    "<__proto__><__proto__><x/></__proto__><constructor/><toString/><toString/></__proto__>",
  );
  expect(JSON.stringify(object)).toBe(
    '{"__proto__":{"__proto__":{"x":""},"constructor":"","toString":["",""]}}',
  );
  expect(fromObject(object).findall(".//*")).toHaveLength(5);
});

test("what would be lost or misread is refused", () => {
  refuses(() => toObject(new Element("a").append(raw("<b/>"))), "INVALID_CONTENT", "/a");
  refuses(() => objectOf("<a><_/></a>", { textKey: "_" }), "INVALID_DATA", "/a/_");
  refuses(() => objectOf("<a><_b/></a>", { attributePrefix: "_" }), "INVALID_DATA");
  refuses(() => objectOf('<a xmlns:p="urn:p" p:k="1" k="2"/>', { localNames: true }), "INVALID_DATA");
});

test("1,000 levels of mixed content go there and back", () => {
  const text = `${"<a>t".repeat(1001)}${"</a>".repeat(1001)}`;
  expect(`${fromObject(objectOf(text))}`).toBe(text);
});

describe("under the manual's settings it gives what another library gives", () => {
  const TEXT = `<?xml version="1.0"?>
<f:feed xmlns:f="urn:f" xmlns="urn:d" xml:lang="en">
  <!-- note -->
  <title f:kind="a &amp; b">007 &lt;caf&#233;&gt;</title>
  <entry id="1">
    <f:n>1.50</f:n>
    <body><![CDATA[<p>]]></body>
    <link href="/a"/>
  </entry>
  <entry id="2"><f:n/></entry>
</f:feed>`;
  const fast = (options) =>
    new XMLParser({
      ignoreAttributes: false,
      ignoreDeclaration: true,
      parseTagValue: false,
      htmlEntities: true,
      ...options,
    }).parse(TEXT);

  test.each([
    ["fast-xml-parser", () => fast({}), { attributePrefix: "@_" }],
    [
      "fast-xml-parser, removeNSPrefix",
      () => fast({ removeNSPrefix: true }),
      { attributePrefix: "@_", localNames: true },
    ],
    ["fast-xml-parser, no prefix", () => fast({ attributeNamePrefix: "" }), { attributePrefix: "" }],
    ["xml2js", () => xml2js.parseStringPromise(TEXT), { attributesKey: "$", textKey: "_", arrays: true }],
    [
      "xml2js, no explicitArray",
      () => xml2js.parseStringPromise(TEXT, { explicitArray: false }),
      { attributesKey: "$", textKey: "_" },
    ],
  ])("%s", async (_, theirs, options) => expect(objectOf(TEXT, options)).toEqual(await theirs()));
});
