import { DOMImplementation, DOMParser, XMLSerializer } from "@xmldom/xmldom";
import { JSDOM } from "jsdom";
import { describe, expect, test } from "vitest";
import { comment, Document, Element, fromDOM, instruction, raw, tags, toDOM } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";
import { parseDocument } from "../../support/parse.js";

const read = (xml) => new DOMParser().parseFromString(xml, "text/xml");
const owner = read("<owner/>");

test("a parsed document is written again as it was", () => {
  const xml =
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><!DOCTYPE r PUBLIC "-//A//EN" "r.dtd"><?pi data?>' +
    '<r xmlns="urn:d" k="1" xmlns:t="urn:t"> <t:a t:k="t:Code"><![CDATA[<]]><!--c--></t:a><b xmlns=""/></r><!--end-->';
  expect(fromDOM(read(xml)).toString()).toBe(xml);
});

test("an inner element brings its ancestors' declarations, and can be queried and edited", () => {
  const element = fromDOM(
    read('<r xmlns:t="urn:t"><a type="t:Code"><b/></a></r>').documentElement.firstChild,
  );
  element.find("b").subelement("t:c");
  expect(element.toString()).toBe('<a type="t:Code" xmlns:t="urn:t"><b><t:c/></b></a>');
});

test("a DOM built by hand needs no declarations", () => {
  const node = owner.createElementNS("urn:p", "p:a");
  node.setAttributeNS("urn:q", "q:k", "1");
  node.appendChild(owner.createElementNS("urn:d", "b")).appendChild(owner.createElementNS(null, "c"));
  expect(fromDOM(node).toString()).toBe(
    '<p:a q:k="1" xmlns:p="urn:p" xmlns:q="urn:q"><b xmlns="urn:d"><c xmlns=""/></b></p:a>',
  );
});

test("an Element gives an element of the owner, and a Document a new document", () => {
  const root = new Element("p:r", { namespace: "urn:p" });
  const node = toDOM(root, owner);
  expect([node.ownerDocument === owner, node.namespaceURI]).toEqual([true, "urn:p"]);
  const source = new Document(root, {
    doctype: { systemId: "r.dtd" },
    before: [instruction("pi", "x")],
    after: [comment("c")],
  });
  const document = toDOM(source, owner);
  expect(fromDOM(document).toString()).toBe(source.toString());
  expect(new XMLSerializer().serializeToString(document.documentElement)).toBe('<p:r xmlns:p="urn:p"/>');
});

test("what a DOM cannot hold is refused, with the place", () => {
  refuses(() => toDOM(new Element("a").append(raw("<b/>")), owner), "INVALID_CONTENT", "/a");
  refuses(() => toDOM(new Element("a").set("p:k", 1), owner), "UNKNOWN_PREFIX", "/a/@p:k");
  expect(() => fromDOM("<a/>")).toThrow(TypeError);
});

test("an HTML template keeps its content both ways", () => {
  const { document } = new JSDOM("<template><p>parsed</p></template>").window;
  const { template, p } = tags("http://www.w3.org/1999/xhtml");
  const node = toDOM(template(p("built")), document);
  expect([node.innerHTML, fromDOM(node).textContent]).toEqual(["<p>built</p>", "built"]);
  const parsed = document.querySelector("template");
  parsed.append(" and appended");
  expect(fromDOM(parsed).textContent).toBe("parsed and appended");
});

test.each([
  [{ systemId: "r.dtd" }, ' r SYSTEM "r.dtd"'],
  [{ publicId: "-//A//EN", systemId: 'a".dtd' }, ` r PUBLIC "-//A//EN" 'a".dtd'`],
])("xmldom writes the doctype %j with its quotes, and jsdom holds it without", (doctype, expected) => {
  const source = new Document(new Element("r"), { doctype });
  const made = toDOM(source, new DOMImplementation().createDocument(null, "", null));
  expect(parseDocument(new XMLSerializer().serializeToString(made)).doctype).toBe(expected);
  expect(toDOM(source, new JSDOM().window.document).doctype.systemId).toBe(doctype.systemId);
});

describe("fromDOM", () => {
  const read = (text) => new DOMParser().parseFromString(text, "text/xml");

  test.each(['<!ENTITY e "&#0;">', '<!ATTLIST a p:k CDATA "1">'])("refuses the subset %s", (subset) => {
    refuses(() => fromDOM(read(`<!DOCTYPE a [${subset}]><a/>`)), "MALFORMED");
  });

  test("keeps the order round the doctype, as toDOM does", () => {
    const text = "<!--1--><!DOCTYPE a><!--2--><a/>";
    expect(fromDOM(toDOM(fromDOM(read(text)), read("<o/>"))).tostring({ declaration: false })).toBe(text);
  });
});
