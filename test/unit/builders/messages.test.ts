import { describe } from "vitest";
import { Document, Element, parse, xml } from "../../../src/index.js";
import { follow, swap } from "../../support/messages.js";

const a = (options) => new Element("a", options);
const withDoctype = (doctype) => new Document(a(), { doctype });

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
