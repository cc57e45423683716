import { inspect } from "node:util";
import { expect, test } from "vitest";
import { comment, Document, Namespace, tags } from "../../../src/index.js";

const { r, a } = tags();

test("snapshots and JSON show the XML, or a description where there is none", () => {
  expect(r(a(1))).toMatchInlineSnapshot(`"<r><a>1</a></r>"`);
  expect(JSON.parse(JSON.stringify([new Document(a()), a({ "p:k": 1 }), new Document(a("\0"))]))).toEqual([
    '<?xml version="1.0" encoding="UTF-8"?><a/>',
    'Element <a p:k="1">',
    'Document <a> "<U+0000>"',
  ]);
});

test("logs show no internals", () => {
  expect(
    [new Document(r(a())), new Namespace("p", "urn:p"), comment("c")].map((each) => inspect(each)),
  ).toEqual([
    "Document <r> (children: 1)",
    'Namespace xmlns:p="urn:p"',
    "MarkupNode { kind: 'comment', text: 'c', target: null }",
  ]);
});

test("the built classes have their names", async () => {
  const built = await import("../../../dist/index.js");
  const names = ["Element", "Namespace", "Document", "Writer", "MaXMLError"];
  expect(names.map((name) => built[name].name)).toEqual(names);
});
