// The same XML gives the same answers, however it is spelled.
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { Element, edit, fromObject, parse, records, toObject, xpath } from "../../src/index.js";
import { readRoot } from "../support/slimdom.js";
import { all } from "../support/streams.js";
import { build, pick, treeSpec, validText } from "./arbitraries.js";
import { check } from "./check.js";
import { spelledDocument } from "./spelling.js";

const BINDINGS = { one: "urn:1", two: "urn:2" };
const name = fc.record({ uri: pick("", "urn:1", "urn:2"), local: pick("a", "b") });

const { element: model } = fc.letrec((tie) => ({
  element: fc.record({
    name,
    attributes: fc.uniqueArray(fc.tuple(name, validText), {
      maxLength: 2,
      selector: ([{ uri, local }]) => uri + local,
    }),
    content: fc.oneof(
      { maxDepth: 3 },
      fc.array(validText, { maxLength: 1 }),
      fc.array(fc.oneof(tie("element"), validText, pick("\n  ")), { maxLength: 4 }),
    ),
  }),
}));

/** The model as XML. `choose` picks one of its arguments wherever there is more than one way. */
function spell({ name, attributes, content }, choose, outer = {}) {
  const own = {};
  const qualified = ({ uri, local }, prefixes) => {
    const prefix = uri ? choose(...prefixes.filter((each) => (own[each] ?? uri) === uri)) : "";
    if (uri || prefixes.includes("")) own[prefix] = uri;
    return prefix ? `${prefix}:${local}` : local;
  };
  const character = (each, mustEscape) =>
    choose(
      `&#${each.codePointAt(0)};`,
      ...(mustEscape.test(each) ? [`&#x${each.codePointAt(0).toString(16)};`] : [each, each, each]),
    );
  const tag = qualified(name, ["", "p", "q", "r"]);
  const values = attributes.map(
    ([key, value]) =>
      ` ${qualified(key, ["p", "q", "r"])}="${Array.from(value, (each) => character(each, /[^ !#-%'-;=-~é]/)).join("")}"`,
  );
  const declarations = Object.entries(own)
    .filter(([prefix, uri]) => (outer[prefix] ?? "") !== uri || choose(false, false, true))
    .map(([prefix, uri]) => ` xmlns${prefix && ":"}${prefix}='${uri}'`);
  const textOf = (each) =>
    choose("", "", "", "", "<!--c-->", "<?pi?>", "<![CDATA[]]>") +
    (/[\n -~]/.test(each) && choose(true, false, false)
      ? `<![CDATA[${each}]]>`
      : character(each, /[^\t\n -%'-;=?-~é]/));
  const inner = content
    .map((item) =>
      item.name ? spell(item, choose, { ...outer, ...own }) : Array.from(item, textOf).join(""),
    )
    .join("");
  return `<${tag}${declarations.join("")}${values.join("")}${inner || choose(true, false) ? `>${inner}</${tag}>` : "/>"}`;
}

const PATHS = [
  "one:a",
  ".//two:*",
  "{urn:1}b/*",
  "*[@one:a]",
  "*[two:b='']",
  ".//*[.!='a']",
  "a",
  "*[last()]/{*}a",
];
const EXPRESSIONS = ["//one:a", "//*[not(*)]/@two:*", "count(//b)", "//*[. = ../*[1]]", "string-length()"];
const given = { ...BINDINGS, "": "" };

function answersOf(root) {
  const elements = root.findall(".//.");
  return {
    elements: elements.map((each) => [
      each.name,
      each.namespace?.uri,
      each.text,
      each.textContent,
      each.empty,
      each.children.length,
      ...["a", "{urn:1}a", "{urn:2}b"].map((key) => each.get(key)),
      each.findtext("@two:a", given),
    ]),
    matches: PATHS.map((path) => [
      root.findall(path, given).map((each) => elements.indexOf(each)),
      root.findtext(path, given),
    ]),
    results: EXPRESSIONS.map((expression) => xpath(root, expression, given).strings),
    object: toObject(root, { namespaces: BINDINGS }),
  };
}

test("every accessor answers alike for CDATA, comments in text, references, other prefixes and other encodings", async () => {
  await check(
    300,
    fc.asyncProperty(
      model,
      fc.infiniteStream(fc.nat()),
      pick("UTF-8", "UTF-16", "ISO-8859-1", "windows-1252", "GB18030"),
      async (tree, numbers, encoding) => {
        const plain = spell(tree, (...ways) => ways.at(-1));
        const other = spell(tree, (...ways) => ways[numbers.next().value % ways.length]);
        const bytes = iconv.encode(`<?xml version="1.0" encoding="${encoding}"?>${other}`, encoding);
        const expected = answersOf(parse(plain).root);
        expect(answersOf(parse(bytes).root), other).toEqual(expected);
        expect(answersOf(parse(bytes).root.clone())).toEqual(expected);
        expect(answersOf((await all(records(bytes, ".")))[0])).toEqual(expected);
        edit(bytes, (root) => void expect(answersOf(root)).toEqual(expected));
      },
    ),
  );
});

/** What slimdom reads, without comments, instructions, the order of attributes, and the indentation that `toObject` leaves out. */
function essence({ name, attributes, content }, inMixed = false, inPreserved = false) {
  const items = [];
  for (const item of content) {
    if (item.name) items.push(item);
    else if (typeof item === "string")
      items.push(typeof items.at(-1) === "string" ? items.pop() + item : item);
  }
  const space = attributes.find(([key]) => key.endsWith("}space"))?.[1];
  const preserves = space === "preserve" || (inPreserved && space !== "default");
  const isMixed =
    inMixed || items.some((item) => !item.name && !(/^[ \t\r\n]*$/.test(item) && item.includes("\n")));
  const kept =
    isMixed || preserves || !items.some((item) => item.name) ? items : items.filter((item) => item.name);
  return {
    name,
    attributes: attributes.toSorted(),
    content: kept.map((item) => (item.name ? essence(item, isMixed, preserves) : item)),
  };
}

test("fromObject builds the same elements, attributes and text from toObject's result, also after JSON", () => {
  check(
    1000,
    fc.property(
      fc.oneof(
        treeSpec().map((spec) => build(spec)),
        spelledDocument.map((text) => parse(text).root),
      ),
      fc.nat(),
      pick({}, { attributePrefix: "@_" }, { attributesKey: "$", textKey: "_" }),
      fc.record(
        {
          arrays: fc.boolean(),
          namespaces: pick({ p: "urn:2" }, { "": "urn:1", z: "urn:d" }, { q: "urn:3", ns1: "urn:p" }),
        },
        { requiredKeys: [] },
      ),
      (root, index, keys, options) => {
        const elements = root.findall(".//.");
        const top = elements[index % 2 ? 0 : index % elements.length];
        const object = JSON.parse(JSON.stringify(toObject(top, { ...keys, ...options, ordered: true })));
        const built = fromObject(object, keys);
        expect(built).toBeInstanceOf(Element);
        const preserves = xpath(top, "ancestor::*[@xml:space][1]/@xml:space = 'preserve'").boolean;
        expect(essence(readRoot(`${built}`), false, preserves)).toEqual(
          essence(readRoot(`${top}`), false, preserves),
        );
      },
    ),
  );
});
