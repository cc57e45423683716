import { DOMImplementation, DOMParser } from "@xmldom/xmldom";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Document, decodeName, encodeName, fromDOM, toDOM } from "../../src/index.js";
import { parse } from "../support/parse.js";
import { build, hostileText, pick, treeSpec } from "./arbitraries.js";
import { check } from "./check.js";

const owner = new DOMImplementation().createDocument(null, "", null);

test("tree to DOM to tree keeps names, declarations and content", () => {
  check(
    300,
    fc.property(treeSpec(), (spec) => {
      const root = build(spec);
      const expected = parse(root.tostring());
      expect(parse(fromDOM(toDOM(root, owner)).tostring())).toEqual(expected);
      expect(parse(fromDOM(toDOM(new Document(root), owner)).tostring())).toEqual(expected);
    }),
  );
});

test("what a DOM parser read is written as the same document", () => {
  // xmldom's default also turns the line ends of XML 1.1 into LF, and it warns of U+FFFD.
  const parser = new DOMParser({ normalizeLineEndings: (text) => text, onError() {} });
  check(
    300,
    fc.property(treeSpec(), (spec) => {
      const xml = build(spec).tostring();
      expect(parse(fromDOM(parser.parseFromString(xml, "text/xml")).tostring())).toEqual(parse(xml));
    }),
  );
});

test("encodeName gives a valid name for any string, and decodeName gives the string back", () => {
  const lookalike = fc.string({
    unit: pick("_", "x", "_x", "0020", "005F", "_x0041_", "d83d", " ", ":", "xmlns"),
  });
  check(
    3000,
    fc.property(fc.oneof(fc.string({ unit: "binary" }), hostileText, lookalike), (text) => {
      fc.pre(text !== "");
      const name = encodeName(text);
      expect(parse(`<${name} ${name}=""/>`)).toMatchObject({
        name: `{}${name}`,
        attributes: [[`{}${name}`, ""]],
      });
      expect(decodeName(name)).toBe(text);
    }),
  );
});
