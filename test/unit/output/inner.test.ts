import { expect, test } from "vitest";
import { Document, Element, parse } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";

const rootOf = (text, options) => parse(text, options).root;

test("inner writes the content, and each child declares what it needs", () => {
  const div = rootOf('<e xmlns="urn:d"><div k="1">a &lt; <b>c</b><!--d--></div></e>').children[0];
  expect(div.tostring({ inner: true })).toBe('a &lt; <b xmlns="urn:d">c</b><!--d-->');
  expect(div.tostring({ inner: true, fragment: true })).toBe("a &lt; <b>c</b><!--d-->");
  expect(rootOf("<a><b><c/></b><d/></a>").tostring({ inner: true, pretty: true })).toBe(
    "<b>\n  <c/>\n</b>\n<d/>",
  );
  expect(new Element("a").tostring({ inner: true })).toBe("");
  refuses(() => new Document(div).tostring({ inner: true }), "INVALID_OPTION");
});
