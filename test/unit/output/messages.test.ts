import { DOMImplementation } from "@xmldom/xmldom";
import iconv from "iconv-lite";
import { describe } from "vitest";
import {
  canonical,
  Document,
  Element,
  parse,
  parseFragment,
  raw,
  stream,
  toDOM,
  toObject,
  xml,
  xpath,
} from "../../../src/index.js";
import { follow, swap } from "../../support/messages.js";
import { plugIn } from "../../support/parse.js";
import { bytesOf } from "../../support/streams.js";

const a = (options) => new Element("a", options);
const textOf = (input, options) => parse(input, options).root.textContent;
const blankDom = () => new DOMImplementation().createDocument(null, "", null);
const withDoctype = (doctype) => new Document(a(), { doctype });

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
