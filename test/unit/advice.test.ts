// Each row is a way out that a message names, a call that gets that message, the call that follows it, and its result.
import { readFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { DOMImplementation } from "@xmldom/xmldom";
import japanese from "encoding-japanese";
import { XMLParser } from "fast-xml-parser";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { convert } from "xmlbuilder2";
import {
  canonical,
  cdata,
  comment,
  Document,
  Element,
  edit,
  encodeName,
  fromObject,
  instruction,
  Namespace,
  parse,
  parseFragment,
  raw,
  records,
  stream,
  tags,
  toDOM,
  toObject,
  Writer,
  xhtml,
  xml,
  xpath,
} from "../../src/index.js";
import { plugIn } from "../support/parse.js";
import { scratchFolder } from "../support/run.mjs";
import { all, bytesOf, written } from "../support/streams.js";

function follow(rows) {
  test.each(rows)("%s", async (advice, refused, followed, expected) => {
    await expect((async () => `${await refused()}`)()).rejects.toThrow(advice);
    expect(`${await followed()}`.replace(/^<\?xml .*?\?>/, "")).toBe(expected);
  });
}

/** A row whose two calls differ only in one argument. */
const swap = (advice, call, bad, good, expected) => [advice, () => call(bad), () => call(good), expected];
const a = (options) => new Element("a", options);
const latin1 = (text) => Buffer.from(text, "latin1");
const textOf = (input, options) => parse(input, options).root.textContent;
const blankDom = () => new DOMImplementation().createDocument(null, "", null);
const withDoctype = (doctype) => new Document(a(), { doctype });

describe("building", () => {
  const loop = a();
  follow([
    swap(
      "encodeName()",
      (name) => new Element(name),
      "unit price",
      encodeName("unit price"),
      "<unit_x0020_price/>",
    ),
    swap("at least one character", encodeName, "", "1", "_x0031_"),
    swap("join an array", (value) => a().set("k", value), [1, 2], [1, 2].join(" "), '<a k="1 2"/>'),
    [
      "append takes elements, nodes",
      () => a({ text: cdata("x") }),
      () => a().append(cdata("x")),
      "<a><![CDATA[x]]></a>",
    ],
    swap("document.root", (content) => a().append(content), parse("<b/>"), parse("<b/>").root, "<a><b/></a>"),
    swap('attributes go under "attributes"', a, { id: 1 }, { attributes: { id: 1 } }, '<a id="1"/>'),
    swap(
      "the namespace option",
      (options) => new Element("p:a", options),
      {},
      { namespace: "urn:p" },
      '<p:a xmlns:p="urn:p"/>',
    ),
    [
      "registerNamespace()",
      () => xml`<p:a/>`,
      () => xml`<p:a/>`.registerNamespace("p", "urn:p"),
      '<p:a xmlns:p="urn:p"/>',
    ],
    swap(
      "a prefix of its own",
      (name) => xml`<a xmlns:p="urn:1"/>`.set(name, "urn:2"),
      "xmlns:p",
      "xmlns:q",
      '<a xmlns:p="urn:1" xmlns:q="urn:2"/>',
    ),
    [
      "give an element the namespace option",
      () => Element.registerNamespace("", "urn:d"),
      () => a({ namespace: "urn:d" }),
      '<a xmlns="urn:d"/>',
    ],
    swap(
      "give the URI once",
      (namespace) => new Element("{urn:1}a", { namespace }),
      "urn:2",
      undefined,
      '<ns1:a xmlns:ns1="urn:1"/>',
    ),
    swap(
      "use an XML name without a colon",
      (prefix) => new Namespace(prefix, "urn:p").prefix,
      "p:",
      "p",
      "p",
    ),
    swap("a prefix needs a URI", (uri) => new Namespace("p", uri).uri, "", "urn:p", "urn:p"),
    swap("trim it", (namespace) => a({ namespace }), " urn:d", "urn:d", '<a xmlns="urn:d"/>'),
    swap("add a clone() of it", (child) => loop.append(child), loop, loop.clone(), "<a><a/></a>"),
    swap(
      "append it to one first",
      (element) => element.after("x").root,
      a(),
      new Element("r").subelement("a"),
      "<r><a/>x</r>",
    ),
    ["call child.remove()", () => loop.remove(loop.subelement("b")), () => loop.find("b").remove(), "<b/>"],
    swap("add a space after the dash", (text) => a().append(comment(text)), "x-", "x- ", "<a><!--x- --></a>"),
    swap(
      "put a space between the two",
      (data) => a().append(instruction("pi", data)),
      "?>",
      "? >",
      "<a><?pi ? >?></a>",
    ),
    [
      "the declaration option",
      () => instruction("xml"),
      () => a().tostring({ declaration: true }).length,
      "42",
    ],
    swap(
      "give a systemId too",
      withDoctype,
      { publicId: "p" },
      { publicId: "p", systemId: "s" },
      '<!DOCTYPE a PUBLIC "p" "s"><a/>',
    ),
    swap(
      "percent-encode them",
      (systemId) => withDoctype({ systemId }),
      "'\"",
      "'%22",
      `<!DOCTYPE a SYSTEM "'%22"><a/>`,
    ),
    swap(
      "pass it as raw(...)",
      (subset) => withDoctype({ subset }),
      "<!--c-->",
      raw("<!--c-->"),
      "<!DOCTYPE a [<!--c-->]><a/>",
    ),
    swap("make them agree", (name) => withDoctype({ name }), "b", "a", "<!DOCTYPE a><a/>"),
    swap(
      "only comment() and instruction()",
      (node) => new Document(a(), { after: [node] }),
      "c",
      comment("c"),
      "<a/><!--c-->",
    ),
    swap("add it there", (names) => tags(null, names).b(), ["a"], ["a", "b"], "<b/>"),
    ['use new Element("then")', () => tags(null, ["then"]), () => new Element("then"), "<then/>"],
    swap(
      'an XHTML page needs "html"',
      (name) => xhtml.document(new Element(name)).root.name,
      "a",
      "html",
      "html",
    ),
    swap(
      "move that part into",
      (code) => xhtml.script(code).name,
      "t`</script>`",
      `t\`$\{"</script>"}\``,
      "script",
    ),
  ]);
});

describe("templates", () => {
  follow([
    ["use parse() or parseFragment()", () => xml("<a/>"), () => parse("<a/>"), "<a/>"],
    ["write \\\\ for a backslash", () => xml`<a>\d</a>`, () => xml`<a>\\d</a>`, "<a>\\d</a>"],
    ["give that to a Document", () => xml`<!DOCTYPE a><a/>`, () => withDoctype({}), "<!DOCTYPE a><a/>"],
    ["or in a Document", () => xml`<?xml version="1.0"?><a/>`, () => new Document(xml`<a/>`), "<a/>"],
    [
      "use an array for several",
      () => xml`<b/><c/>`,
      () => a().append([xml`<b/>`, xml`<c/>`]),
      "<a><b/><c/></a>",
    ],
    ["use new Element(name)", () => xml`<${"a"}/>`, () => new Element("a"), "<a/>"],
    ["put quotes round it", () => xml`<a k=${1}px/>`, () => xml`<a k="${1}px"/>`, '<a k="1px"/>'],
    swap("would change the white space", (text) => xml`<a><!--${text}--></a>`, "x\r", "x", "<a><!--x--></a>"),
  ]);
});

describe("objects", () => {
  const list = [{ b: 1 }, { c: 2 }];
  const fast = (preserveOrder) => new XMLParser({ preserveOrder }).parse("<a><b>x</b></a>");
  const keyed = (options) => JSON.stringify(toObject(parse('<a b="1"><b/></a>'), options));
  follow([
    swap(
      "{ root: { item: array } }",
      fromObject,
      [1, 2],
      { root: { item: [1, 2] } },
      "<root><item>1</item><item>2</item></root>",
    ),
    swap("parse without preserveOrder", fromObject, fast(true), fast(false), "<a><b>x</b></a>"),
    swap(
      "{ root: data }",
      fromObject,
      { a: 1, b: 2 },
      { root: { a: 1, b: 2 } },
      "<root><a>1</a><b>2</b></root>",
    ),
    swap(
      '{ "a": { "#text": array } }',
      fromObject,
      { a: list },
      { a: { "#text": list } },
      "<a><b>1</b><c>2</c></a>",
    ),
    swap('{ root: "" }', fromObject, {}, { root: "" }, "<root></root>"),
    [
      "{ before: [comment(text)] }",
      () => fromObject({ "#comment": "c", a: null }),
      () => new Document(fromObject({ a: null }), { before: [comment("c")] }),
      "<!--c--><a/>",
    ],
    [
      "new Document(root, { doctype })",
      () => fromObject({ _doctype: "a", a: null }),
      () => new Document(fromObject({ a: null }), { doctype: { name: "a" } }),
      "<!DOCTYPE a><a/>",
    ],
    swap("move it under the root's key", fromObject, { "@k": 1, a: {} }, { a: { "@k": 1 } }, '<a k="1"/>'),
    swap("or flatten it", (b) => fromObject({ a: { b } }), [[1], 2], [1, 2], "<a><b>1</b><b>2</b></a>"),
    swap(
      "remove one",
      (more) => fromObject({ a: { "@k": 1, ...more } }),
      { "@": { k: 2 } },
      {},
      '<a k="1"/>',
    ),
    swap(
      'set attributePrefix to "@_"',
      (options) => fromObject({ a: { "@_k": 1 } }, options),
      {},
      { attributePrefix: "@_" },
      '<a k="1"/>',
    ),
    swap(
      'set textKey to "_"',
      (options) => fromObject({ a: { _: 1 } }, options),
      {},
      { textKey: "_" },
      "<a>1</a>",
    ),
    swap(
      "give names to keep it",
      (options) => fromObject({ a: { _: 1 } }, options),
      {},
      { names: String },
      "<a><_>1</_></a>",
    ),
    swap(
      "to another mark",
      (options) => JSON.stringify(toObject(parse('<a _id="1"/>'), options)),
      {},
      { attributePrefix: "$" },
      '{"a":{"$_id":"1"}}',
    ),
    swap(
      "give an attributePrefix",
      keyed,
      { attributePrefix: "" },
      { attributePrefix: "@" },
      '{"a":{"@b":"1","b":""}}',
    ),
    swap(
      "give namespaces another prefix",
      (namespaces) =>
        toObject(parse('<q:a xmlns:q="urn:2" xmlns:p="urn:1">p:x</q:a>'), { namespaces })["r:a"]?.["#text"],
      { p: "urn:2" },
      { r: "urn:2" },
      "p:x",
    ),
  ]);

  test("the settings for other libraries keep a character reference and skip a null as they do", () => {
    const data = new XMLParser({ htmlEntities: true }).parse("<a>caf&#233;</a>");
    expect(`${fromObject(data, { attributePrefix: "@_" })}`).toBe("<a>café</a>");
    const object = { a: { b: null, c: 1 } };
    expect(`${fromObject(object, { textKey: "#", cdataKey: "$", commentKey: "!", nulls: "skip" })}`).toBe(
      convert(object, { format: "xml", headless: true }),
    );
  });
});

describe("writing", () => {
  const twice = () => xml`<a xmlns:p="urn:1" xmlns:q="urn:1"/>`.set("p:k", 1).set("q:k", 2);
  const subset = (declaration, change) => {
    const document = parse(`<!DOCTYPE a [<!ATTLIST a k ${declaration}>]><a/>`);
    change(document.root);
    return parse(`${document}`).root;
  };
  const broken = parse('<!DOCTYPE a [<!ENTITY e "&">]><a>&e;</a>', { repair: true });
  const marked = (addBOM) => ({
    ...plugIn("UTF-16LE"),
    encode: (text) => iconv.encode(text, "UTF-16LE", { addBOM }),
  });
  follow([
    swap(
      'set invalidCharacters to "remove"',
      (options) => a({ text: "x\0" }).tostring(options),
      {},
      { invalidCharacters: "remove" },
      "<a>x</a>",
    ),
    swap(
      "or use UTF-8",
      (encoding) => Buffer.from(new Element("é").tostring({ encoding })),
      "ascii",
      "utf-8",
      "<é/>",
    ),
    swap(
      "plug it in",
      (encoding) => textOf(a({ text: "日" }).tostring({ encoding })),
      "Shift_JIS",
      plugIn("Shift_JIS"),
      "日",
    ),
    swap("or allow both", (mixed) => a({ mixed }).append("x", a()), false, true, "<a>x<a/></a>"),
    ["unset one", twice, () => twice().unset("q:k").get("p:k"), "1"],
    swap(
      "give it a scheme",
      (namespace) => canonical(a({ namespace })),
      "d",
      "urn:d",
      '<a xmlns="urn:d"></a>',
    ),
    ...[
      canonical,
      (root) => xpath(root, "string(.)").string,
      (root) => toObject(root).a,
      (root) => toDOM(root, blankDom()),
    ].map((use) =>
      swap(
        "parseFragment()",
        (content) => `${use(a().append(content))}`.includes("x"),
        raw("x"),
        parseFragment("x"),
        "true",
      ),
    ),
    swap(
      "pass document.root",
      (source) => toDOM(source, blankDom()),
      withDoctype({ subset: raw(" ") }),
      a(),
      "<a/>",
    ),
    swap(
      "give it without them",
      (value) => subset("ID #IMPLIED", (root) => root.set("k", value)),
      " x",
      "x",
      '<a k="x"/>',
    ),
    swap(
      "set it to a value",
      (value) => subset('CDATA "d"', (root) => root.set("k", value)),
      null,
      "",
      '<a k=""/>',
    ),
    swap("new Document(document.root)", String, broken, new Document(broken.root), "<a>&amp;</a>"),
    swap(
      "turn its mark off and use the bom option",
      async (options) => parse(await bytesOf(stream(a(), options))),
      { encoding: marked(true) },
      { encoding: marked(false), bom: true },
      "<a/>",
    ),
    swap(
      "append it there first",
      (into) => bytesOf(stream(into.parent ?? a(), { into, items: ["x"] })),
      a(),
      new Element("r").subelement("a"),
      "<r><a>x</a></r>",
    ),
  ]);
});

describe("Writer", () => {
  const calls = (advice, bad, good, expected) => swap(advice, written, bad, good, expected);
  follow([
    calls(
      "call it before any comment",
      (w) => w.write(comment("c")).declaration(),
      (w) => w.declaration().write(comment("c"), a()),
      "<!--c--><a/>",
    ),
    calls(
      "call doctype() once",
      (w) => w.doctype({}).doctype({}),
      (w) => w.doctype({}).write(a()),
      "<!DOCTYPE a><a/>",
    ),
    calls(
      "call it before the root",
      (w) => w.start("a").doctype({}),
      (w) => w.doctype({}).start("a").end(),
      "<!DOCTYPE a><a/>",
    ),
    calls(
      "remove the call",
      (w) => w.start("a").end().end(),
      (w) => w.start("a").end(),
      "<a/>",
    ),
    calls(
      "end that first",
      (w) => w.start("a").start("b").end("a"),
      (w) => w.start("a").start("b").end("b").end("a"),
      "<a><b/></a>",
    ),
    calls(
      "give 0 to 1",
      (w) => w.start("a").endTo(2),
      (w) => w.start("a").endTo(0),
      "<a/>",
    ),
    calls(
      "call endTo(0) first",
      (w) => w.start("a").start("b"),
      (w) => w.start("a").start("b").endTo(0),
      "<a><b/></a>",
    ),
    calls(
      "write one",
      () => {},
      (w) => w.write(a()),
      "<a/>",
    ),
    calls(
      "pair its start() and end()",
      (w) => w.tag("a", () => w.start("b")),
      (w) => w.tag("a", () => w.start("b").end()),
      "<a><b/></a>",
    ),
    calls(
      "write text inside an element",
      (w) => w.write("x"),
      (w) => w.start("a").write("x").end(),
      "<a>x</a>",
    ),
    calls(
      "write it inside the first",
      (w) => w.write(a()).write(a()),
      (w) => w.start("a").write(a()).end(),
      "<a><a/></a>",
    ),
    calls(
      "before any content",
      (w) => w.start("a").write("x").set("k", 1),
      (w) => w.start("a").set("k", 1).write("x").end(),
      '<a k="1">x</a>',
    ),
  ]);

  test("createWriteStream()", async () => {
    const folder = scratchFolder();
    const handle = await open(join(folder, "a.xml"), "w");
    expect(() => new Writer(handle)).toThrow("createWriteStream()");
    await new Writer(handle.createWriteStream()).write(a()).close();
    expect(readFileSync(join(folder, "a.xml"), "utf8")).toBe("<a/>");
  });
});

describe("reading", () => {
  const declared = (name, content) => latin1(`<?xml version="1.0" encoding="${name}"?><a>${content}</a>`);
  const withOptions = (advice, input, options, expected) =>
    swap(advice, (each) => textOf(input, each), {}, options, expected);
  const jis = {
    name: "ISO-2022-JP",
    encode: (text) => Uint8Array.from(japanese.convert(japanese.stringToCode(text), "JIS", "UNICODE")),
    decode: (bytes) => japanese.codeToString(japanese.convert(bytes, "UNICODE", "JIS")),
  };
  follow([
    swap("must be written &amp;", textOf, "<a>&</a>", "<a>&amp;</a>", "&"),
    swap("must be written &lt;", textOf, "<a>< </a>", "<a>&lt; </a>", "< "),
    swap("write ]]&gt;", textOf, "<a>]]></a>", "<a>]]&gt;</a>", "]]>"),
    swap("write &lt;, or close its quotes", parse, '<a k="<"/>', '<a k="&lt;"/>', '<a k="&lt;"/>'),
    swap("write &#x1F600;", textOf, "<a>&#55357;&#56832;</a>", "<a>&#x1F600;</a>", "😀"),
    swap("remove the reference", textOf, "<a>x&#1;</a>", "<a>x</a>", "x"),
    swap(
      "put a space between the dashes",
      parse,
      "<a><!-- -- --></a>",
      "<a><!-- - - --></a>",
      "<a><!-- - - --></a>",
    ),
    swap("end it with ]]>", textOf, "<a><![CDATA[x</a>", "<a><![CDATA[x]]></a>", "x"),
    swap("remove one", parse, '<a k="1" k="2"/>', '<a k="1"/>', '<a k="1"/>'),
    swap('add xmlns:p="..."', parse, "<p:a/>", '<p:a xmlns:p="urn:p"/>', '<p:a xmlns:p="urn:p"/>'),
    swap(
      "or any blank line",
      parse,
      latin1('\n<?xml version="1.0" encoding="latin1"?><a>\xE9</a>'),
      declared("latin1", "\xE9"),
      "<a>é</a>",
    ),
    swap(
      "write it as a reference",
      textOf,
      '<!DOCTYPE a [<!ENTITY e "%">]><a>&e;</a>',
      '<!DOCTYPE a [<!ENTITY e "&#37;">]><a>&e;</a>',
      "%",
    ),
    ["use parseFragment()", () => parse("<a/><b/>"), () => parseFragment("<a/><b/>"), "<a/>,<b/>"],
    swap("read the file, and pass its content", parse, "data/a.xml", "<a/>", "<a/>"),
    withOptions("the option entities", "<a>&own;</a>", { entities: { own: "x" } }, "x"),
    withOptions("or use the option repair", "<a>Q&A</a>", { repair: true }, "Q&A"),
    withOptions('such as "windows-1252"', latin1("<a>\x80</a>"), { encoding: "windows-1252" }, "€"),
    withOptions(
      "a plug-in that has this character",
      declared("Big5-HKSCS", "\x88\x66"),
      { encoding: plugIn("Big5-HKSCS") },
      "Ê",
    ),
    withOptions(
      "or { name, encode, decode }",
      declared("IBM437", "\x82"),
      { encoding: plugIn("IBM437") },
      "é",
    ),
    withOptions("or give the option encoding", declared("UTF-16", "x"), { encoding: "utf-8" }, "x"),
    swap(
      "has states",
      (options) => textOf(edit(declared("ISO-2022-JP", ""), (root) => root.append("日"), options)),
      {},
      { encoding: jis },
      "日",
    ),
  ]);
});

describe("paths", () => {
  const TEXT = '<r><a k="1">x</a><a k="2">y</a></r>';
  const { root } = parse(TEXT);
  const read = (path) => all(records(TEXT, path));
  follow([
    [
      "findtext() takes a path that ends in an attribute",
      () => root.find("a/@k"),
      () => root.findtext("a/@k"),
      "1",
    ],
    ["findtext() gives an element's text", () => root.find("a/text()"), () => root.findtext("a"), "x"],
    ...["a[contains(., 'y')]", "a[@k and .='y']", "a[2] | b", "a/following-sibling::a", "a[@k > 1]"].map(
      (path) => ["xpath() takes all of XPath", () => root.find(path), () => xpath(root, path).string, "y"],
    ),
    swap("among the variables", (given) => root.findtext("a[@k=$k]", given), {}, { k: 2 }, "y"),
    swap(".//b for b at any depth", read, "//a[@k='2']", ".//a[@k='2']", '<a k="2">y</a>'),
    [
      "test the rest in the loop",
      () => read("a[.='y']"),
      async () => (await read("a")).filter(({ text }) => text === "y"),
      '<a k="2">y</a>',
    ],
    ["read it with strings", () => xpath(root, "//@k").elements, () => xpath(root, "//@k").strings, "1,2"],
    swap("so use concat()", (text) => xpath(root, text).string, "a || 'z'", "concat(a, 'z')", "xz"),
    swap("put the path inside its brackets", (text) => xpath(root, text).string, "a/name()", "name(a)", "a"),
    [
      "pass it as a $variable",
      () => xpath(root, "a[.='its]"),
      () => xpath(root, "a[.=$text]", { text: "it's" }).boolean,
      "false",
    ],
  ]);
});
