import { DOMParser, XMLSerializer } from "@xmldom/xmldom";
import { expect, test } from "vitest";
import { comment, Document, Element, fromDOM, instruction, raw, toDOM } from "../../src/index.js";
import { refuses } from "../support/errors.js";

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
