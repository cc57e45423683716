import { expect, test } from "vitest";
import {
  cdata,
  comment,
  Document,
  Element,
  edit,
  instruction,
  parse,
  raw,
  tags,
} from "../../../src/index.js";
import { refuses } from "../../support/errors.js";
import { parseDocument } from "../../support/parse.js";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const holding = (...content) => new Element("a").append(content);

test("CDATA is split round what a section cannot carry", () => {
  expect(holding(cdata("x]]>y]]>\rz")).toString()).toBe(
    "<a><![CDATA[x]]]]><![CDATA[>y]]]]><![CDATA[>]]>&#xD;<![CDATA[z]]></a>",
  );
});

test.each([
  ["-- in a comment", () => comment("a--b")],
  ["- ending a comment", () => comment("a-")],
  ["?> in an instruction", () => instruction("pi", "a?>b")],
  ["the target xml", () => instruction("XmL")],
  ["a target with a colon", () => instruction("a:b")],
  ["CDATA outside the root", () => new Document(holding(), { before: [cdata("x")] })],
  ["an element after the root", () => new Document(holding(), { after: [holding()] })],
  ["a doctype of another name", () => new Document(holding(), { doctype: { name: "b" } })],
  ["a publicId alone", () => new Document(holding(), { doctype: { publicId: "p" } })],
  ["a quote in a publicId", () => new Document(holding(), { doctype: { publicId: '"', systemId: "s" } })],
  ["both quotes in a systemId", () => new Document(holding(), { doctype: { systemId: "'\"" } })],
  ["a subset that is not raw", () => new Document(holding(), { doctype: { subset: "<!ENTITY a 'b'>" } })],
])("%s is refused", (_, make) => refuses(make, "INVALID_CONTENT"));

test("a document has its parts in order", () => {
  const document = new Document(holding(raw("&amp;")), {
    standalone: false,
    doctype: { publicId: "-//A//EN", systemId: 'a".dtd', subset: raw("<!ELEMENT a ANY>") },
    before: [instruction("xml-stylesheet", 'href="a.xsl"'), instruction("empty")],
    after: [comment(" end ")],
  });
  const lines = [
    '<?xml version="1.0" encoding="UTF-8" standalone="no"?>',
    `<!DOCTYPE a PUBLIC "-//A//EN" 'a".dtd' [<!ELEMENT a ANY>]>`,
    '<?xml-stylesheet href="a.xsl"?>',
    "<?empty?>",
    "<a>&amp;</a>",
    "<!-- end -->",
  ];
  expect(document.tostring({ pretty: true })).toBe(lines.join("\n"));
  expect(document.toString()).toBe(lines.join(""));
  expect(parseDocument(document.toString()).outside).toHaveLength(4);
});

test("the declaration is on for a document, and on request", () => {
  expect(new Document(holding()).toString()).toBe(`${DECLARATION}<a/>`);
  expect(new Document(holding()).tostring({ declaration: false })).toBe("<a/>");
  expect(holding().tostring({ declaration: true })).toBe(`${DECLARATION}<a/>`);
});

test("prolog and epilog can be assigned, and a new entry goes where the next old one is", () => {
  const TEXT = "<!--old-->\n<!DOCTYPE a>\n<a/>\n<!--end-->\n";
  const change = (_, document) => {
    document.prolog = [comment("first"), ...document.prolog, instruction("last")];
    document.epilog = [];
  };
  const document = parse(TEXT);
  change(null, document);
  expect(document.tostring({ declaration: false })).toBe("<!--first--><!--old--><!DOCTYPE a><?last?><a/>");
  expect(edit(TEXT, change)).toBe("<!--first-->\n<!--old-->\n<!DOCTYPE a>\n<?last?>\n<a/>\n");
  refuses(() => Object.assign(document, { prolog: [cdata("x")] }), "INVALID_CONTENT");
});

const { a } = tags();

test("a document shows what stands round its root, read-only", () => {
  const [before, after] = [[instruction("pi")], [comment("c")]];
  const document = new Document(a(), { doctype: { systemId: "s" }, standalone: false, before, after });
  expect(document).toMatchObject({
    doctype: { systemId: "s" },
    standalone: false,
    prolog: before,
    epilog: after,
  });
  expect([document.doctype, document.prolog, document.epilog].every(Object.isFrozen)).toBe(true);
  expect(new Document(a(), { doctype: null, standalone: null })).toMatchObject({
    doctype: null,
    standalone: null,
  });
});

test("an object gives an instruction's pseudo-attributes", () => {
  expect(instruction("xml-stylesheet", { href: 'a.css?x&y="<?>', title: null, n: 1 }).text).toBe(
    'href="a.css?x&amp;y=&quot;&lt;?&gt;" n="1"',
  );
  expect(instruction("pi", { toString: () => "a value" }).text).toBe("a value");
  refuses(() => instruction("pi", { "a b": 1 }), "INVALID_NAME");
  refuses(() => instruction("pi", new Element("a")), "INVALID_VALUE");
});
