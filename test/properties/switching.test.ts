// With the manual's settings, a package that switches to maxml gets what its old library gave.
import fc from "fast-check";
import { XMLParser } from "fast-xml-parser";
import { expect, test } from "vitest";
import xml from "xml";
import xmljs from "xml-js";
import xml2js from "xml2js";
import xmlbuilder from "xmlbuilder";
import { create } from "xmlbuilder2";
import { Element, fromObject, parse, toObject } from "../../src/index.js";
import { parse as saxes } from "../support/parse.js";
import { pick, validText } from "./arbitraries.js";
import { check } from "./check.js";

/** Trees of `{ name, attributes, content }`. With `isMixed`, text may stand beside children. */
function trees(text, isMixed) {
  return fc.letrec((tie) => ({
    element: fc.record({
      name: pick("a", "b", "item", "x-é"),
      attributes: fc.dictionary(pick("k", "id", "xml:lang"), text, { maxKeys: 2, noNullPrototype: true }),
      content: fc.oneof(
        { maxDepth: 3 },
        fc.array(text, { maxLength: 1 }),
        fc.array(isMixed ? fc.oneof(tie("element"), text) : tie("element"), { maxLength: 4 }),
      ),
    }),
  })).element;
}

function ours({ name, attributes, content }) {
  return new Element(name, { attributes }).append(content.map((item) => (item.name ? ours(item) : item)));
}

test.each([
  ["compact", true, {}],
  ["indented", false, { pretty: true }],
  ["indented by tabs", false, { pretty: true, indent: "\t", newline: "\r\n" }],
])("the same bytes as xmlbuilder, %s", (_, isMixed, layout) => {
  const fill = (element, { attributes, content }) => {
    element.att(attributes);
    for (const item of content) item.name ? fill(element.ele(item.name), item) : element.txt(item);
    return element;
  };
  const settings = { declaration: '<?xml version="1.0"?>', escape: "common", selfClose: true };
  check(
    500,
    fc.property(trees(validText, isMixed), (tree) => {
      expect(ours(tree).tostring({ ...settings, ...layout })).toBe(
        fill(xmlbuilder.create(tree.name), tree).end(layout),
      );
    }),
  );
});

test("the same XML as the package xml for its arrays", () => {
  // It does not escape the white space that a parser would change, and it loses the entry before a string in an array.
  const text = validText.map((each) => each.replace(/[\t\r\n]/g, " "));
  const dataOf = ({ name, attributes, content }) => ({
    [name]: [{ _attr: attributes }, ...content.map((item) => (item.name ? dataOf(item) : item))],
  });
  check(
    500,
    fc.property(trees(text, false), fc.boolean(), (tree, inArray) => {
      const data = inArray ? [dataOf(tree)] : dataOf(tree);
      const built = fromObject(data, { arrays: "content", attributesKey: "_attr", cdataKey: "_cdata" });
      expect(saxes(`${built}`)).toEqual(saxes(xml(data)));
    }),
  );
});

test.each([
  [{}, { arrays: true }],
  [{ explicitArray: false }, {}],
])("the same objects as xml2js with %j", async (options, more) => {
  // xml2js drops text that is only white space beside an attribute, and counts a no-break space and its like as white space.
  const text = fc.oneof(
    validText.map((each) => each.replace(/[^\S \t\r\n]/g, "x")),
    pick("\n  ", " "),
  );
  const kept = ({ name, attributes, content }) => {
    const losesText =
      Object.keys(attributes).length > 0 && content.every((item) => !item.name && !item.trim());
    return {
      name,
      attributes,
      content: losesText ? [] : content.map((item) => (item.name ? kept(item) : item)),
    };
  };
  await check(
    500,
    fc.asyncProperty(trees(text, true), async (tree) => {
      const file = `${ours(kept(tree))}`;
      expect(toObject(parse(file), { attributesKey: "$", textKey: "_", mixed: "join", ...more })).toEqual(
        await xml2js.parseStringPromise(file, options),
      );
    }),
  );
});

const FAST_XML_PARSER = {
  ignoreAttributes: false,
  parseTagValue: false,
  trimValues: false,
  htmlEntities: true,
  tagValueProcessor: (_name, text, _path, _hasAttributes, isLeaf) => (isLeaf || text.trim() ? text : ""),
};

/** A tree as keys can hold it: its children are gathered by name. */
const gathered = ({ name, attributes, content }) => ({
  name,
  attributes,
  content: content[0]?.name ? content.map(gathered).sort((a, b) => a.name.localeCompare(b.name)) : content,
});

test.each([
  ["fast-xml-parser", (text) => new XMLParser(FAST_XML_PARSER).parse(text), { attributePrefix: "@_" }],
  ["xml2js", (text) => xml2js.parseStringPromise(text), { attributesKey: "$", textKey: "_" }],
  [
    "xml-js",
    (text) => xmljs.xml2js(text, { compact: true }),
    { attributesKey: "_attributes", textKey: "_text", cdataKey: "_cdata", commentKey: "_comment" },
  ],
])("an indented file comes back through the parser of %s", async (_, read, settings) => {
  await check(
    300,
    fc.asyncProperty(trees(pick("007", " a & b ", "<é>", "1.50", "'\""), false), async (tree) => {
      const root = ours(gathered(tree));
      const file = root.tostring({ pretty: true }).replaceAll("&lt;é", "&lt;&#233;");
      expect(saxes(`${fromObject(await read(file), settings)}`)).toEqual(saxes(`${root}`));
    }),
  );
});

test("the manual's options for fast-xml-parser keep CDATA in its place in the text", () => {
  const data = new XMLParser(FAST_XML_PARSER).parse("<r>\n <a>x<![CDATA[&amp;]]>z</a>\n</r>");
  expect(`${fromObject(data, { attributePrefix: "@_" })}`).toBe("<r><a>x&amp;amp;z</a></r>");
});

test("xmlbuilder2's objects give the same XML", () => {
  const settings = { textKey: "#", cdataKey: "$", commentKey: "!", nulls: "skip" };
  for (const a of [
    { "@k": 1, "#text": "x" },
    { "#": "x", $: "<y>", "!": "note", b: null },
    { "#text1": "x", b: ["1", "2"], "#2": "y", "@": { k: "v" } },
    { "#": [{ b: "1" }, { c: "2" }, { b: "3" }] },
  ])
    expect(saxes(`${fromObject({ a }, settings)}`)).toEqual(saxes(create({ a }).end()));
});

test("xml-js's objects give the same bytes", () => {
  const settings = {
    attributesKey: "_attributes",
    textKey: "_text",
    cdataKey: "_cdata",
    commentKey: "_comment",
  };
  const data = {
    a: { _attributes: { k: "it's" }, _comment: "c", b: [{ _text: '"1" > 0 & 1' }, {}], c: { _cdata: "<" } },
  };
  expect(fromObject(data, settings).tostring({ indent: 4, escape: "common" })).toBe(
    xmljs.js2xml(data, { compact: true, spaces: 4 }),
  );
});

test("xml2js's objects give the same bytes", () => {
  const data = { a: { $: { k: "'>\"" }, b: ["", "x > 'y'"], c: { $: { k: 1 }, _: "z" } } };
  const declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>';
  expect(
    fromObject(data, { attributesKey: "$", textKey: "_" }).tostring({
      pretty: true,
      declaration,
      escape: "common",
      selfClose: true,
    }),
  ).toBe(new xml2js.Builder().buildObject(data));
});
