import { XMLParser } from "fast-xml-parser";
import { describe, expect, test } from "vitest";
import { convert } from "xmlbuilder2";
import { comment, Document, fromObject, parse, toObject } from "../../../src/index.js";
import { follow, swap } from "../../support/messages.js";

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
      (options) => JSON.stringify(toObject(parse("<a><_id/></a>"), options)),
      { attributePrefix: "_" },
      { attributePrefix: "$" },
      '{"a":{"_id":""}}',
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
