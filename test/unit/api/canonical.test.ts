import { expect, test } from "vitest";
import {
  canonical,
  cdata,
  comment,
  Document,
  Element,
  instruction,
  parse,
  raw,
  tags,
  wrapped,
  xml,
} from "../../../src/index.js";
import { refuses } from "../../support/errors.js";

const { a } = tags();

test("text, values and nodes are as a parser would report them", () => {
  const element = a(
    { k: "<>&\"'\t\n\r" },
    "<>&\"'\t\n\r\uD83D",
    "\uDE80",
    cdata("]]>"),
    wrapped(" w "),
    instruction("pi", " x\r"),
    comment("\r\n"),
  );
  expect(canonical(element, { comments: true })).toBe(
    '<a k="&lt;>&amp;&quot;\'&#x9;&#xA;&#xD;">&lt;&gt;&amp;"\'\t\n&#xD;🚀]]&gt; w <?pi x\n?><!--\n--></a>',
  );
});

test("attributes sort by URI and then by name, by code point", () => {
  const element = xml`<a xmlns:z="urn:1" xmlns:b="urn:2" b:a="" z:k="" xml:lang="" \u{10000}="" \uFB01="" xmlns="urn:3"/>`;
  expect(canonical(element)).toBe(
    '<a xmlns="urn:3" xmlns:b="urn:2" xmlns:z="urn:1" \uFB01="" \u{10000}="" xml:lang="" z:k="" b:a=""></a>',
  );
});

test("a document has line breaks round what stands outside the root, its defaults, and no doctype", () => {
  const document = parse("<?p?><!DOCTYPE a [<!ATTLIST a k CDATA '1'>]><!--1--> <a/> <!--2--><?q r?>");
  expect(canonical(document)).toBe('<?p?>\n<a k="1"></a>\n<?q r?>');
  expect(canonical(document, { algorithm: "http://www.w3.org/2001/10/xml-exc-c14n#WithComments" })).toBe(
    '<?p?>\n<!--1-->\n<a k="1"></a>\n<!--2-->\n<?q r?>',
  );
});

const inner = parse(
  '<r xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q" xml:lang="en" xml:id="r" xml:base="http://e.org/a/b"><m xml:base="../c/"><p:a xml:base="d"><b xmlns=""/><c xmlns:q="urn:q"/></p:a></m></r>',
).root.find("m/*");

test.each([
  [
    {},
    '<p:a xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q" xml:base="d" xml:id="r" xml:lang="en"><b xmlns=""></b><c></c></p:a>',
  ],
  [
    { algorithm: "1.1" },
    '<p:a xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q" xml:base="http://e.org/c/d" xml:lang="en"><b xmlns=""></b><c></c></p:a>',
  ],
  [{ algorithm: "exclusive" }, '<p:a xmlns:p="urn:p" xml:base="d"><b></b><c xmlns="urn:d"></c></p:a>'],
  [
    { algorithm: "exclusive", prefixes: ["#default", "q", "none"] },
    '<p:a xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q" xml:base="d"><b xmlns=""></b><c></c></p:a>',
  ],
  [{ algorithm: "exclusive", exclude: inner.children }, '<p:a xmlns:p="urn:p" xml:base="d"></p:a>'],
  [{ exclude: inner.parent }, ""],
])("an inner element under option set %#", (options, expected) =>
  expect(canonical(inner, options)).toBe(expected),
);

test.each([
  ["abc/", "../", null],
  ["../", "../", "../../"],
  ["..", "..", "../../"],
  ["a/b", "./c//d/.", "a/c/d/"],
  ["http://e.org", "x?q#f", "http://e.org/x?q"],
  ["http://e.org/a/", "/../x", "http://e.org/x"],
  ["http://e.org/a?q", "", "http://e.org/a?q"],
  ["http://e.org/a", "//f.org/x", "http://f.org/x"],
  ["a/", "urn:x", "urn:x"],
])("1.1 joins the bases %j and %j", (outer, own, joined) => {
  const [element] = a({ "xml:base": outer }, a({ "xml:base": own })).children;
  expect(parse(canonical(element, { algorithm: "1.1" })).root.get("xml:base")).toBe(joined);
});

test("what has no canonical form is refused", () => {
  refuses(() => canonical(a(new Element("b", { namespace: "relative/uri" }))), "INVALID_CONTENT", "/a/b");
  expect(() => canonical(a(raw("<b/>")))).toThrow("parseFragment");
  refuses(() => canonical(a({ k: "\0" })), "INVALID_CHARACTER", "/a/@k");
  refuses(() => canonical(xml`<p:a/>`), "UNKNOWN_PREFIX");
  for (const options of [{ algorithm: "2.0" }, { prefixes: ["p"] }, { exclude: "a" }])
    refuses(() => canonical(a(), options), "INVALID_OPTION");
  expect(() => canonical("<a/>")).toThrow(TypeError);
});

const rootOf = (text, options) => parse(text, options).root;

test("canonical leaves out what is excluded from a document whose root has a parent", () => {
  const body = rootOf('<e xmlns:p="urn:p"><p:body>a<sig/></p:body></e>').children[0];
  expect(canonical(new Document(body), { exclude: body.find("sig") })).toBe(
    '<p:body xmlns:p="urn:p">a</p:body>',
  );
});
