import fc from "fast-check";
import { cdata, comment, Element, instruction, wrapped } from "../../src/index.js";

/** Mostly one of `usual`, now and then one of `rare`. */
export function mostly(usual, rare, weight = 15) {
  return fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });
}

export const pick = fc.constantFrom;

export const maybe = (arbitrary) => fc.oneof(fc.constant(undefined), arbitrary);

const AWKWARD = [
  ..."a1 <>&\"'\t\n\r]-?é€я漢🚀\u0085\u2028\uFEFF\uFFFD\x7F",
  "]]",
  "]]>",
  "&amp;",
  "&nbsp;",
  "\r\n",
];
const FORBIDDEN = ["\0", "\x1B", "\x0B", "\uD83D", "\uDE80", "\uFFFE", "\uFFFF"];

function textOf(unit) {
  const short = fc.string({ unit, maxLength: 6 });
  // Long text takes another route through the buffer than short text.
  const filler = fc.tuple(pick("word ", "mot é ", "слово "), fc.integer({ min: 5, max: 60 }));
  const long = fc.tuple(short, filler, short, filler, short);
  return mostly(
    short,
    long.map((parts) => parts.map((part) => (Array.isArray(part) ? part[0].repeat(part[1]) : part)).join("")),
    6,
  );
}

/** Text that XML can carry. */
export const validText = textOf(pick(...AWKWARD));

/** Text that now and then holds what XML cannot carry. */
export const hostileText = textOf(mostly(pick(...AWKWARD), pick(...FORBIDDEN), 40));

/** Output options that leave the document's content as it is. */
export const layoutOptions = fc.record(
  {
    indent: pick(0, 1, 4, "\t"),
    newline: pick("\n", "\r\n"),
    width: pick(1, 20, 60),
    escape: pick("all", "required"),
    emptyElements: pick("compact", "spaced", "paired", "html"),
    sortAttributes: pick(true, false, { a: ["k", "*", "id"], "*": ["id"] }),
    declaration: fc.constant(true),
  },
  { requiredKeys: [] },
);

export const encoding = pick("utf-8", "UTF-16", "utf-16be", "utf-32", "ascii", "ISO-8859-15", "windows-1251");

const markupText = fc.string({ unit: pick(..."ab <>&]"), maxLength: 5 });

/** A description of a tree that can always be written. With `prefixed`, elements have prefixes too. */
export function treeSpec({ prefixed = true, kinds = ["cdata", "comment", "instruction"] } = {}) {
  const node = pick(...kinds).chain((kind) =>
    fc.record({
      kind: fc.constant(kind),
      text: kind === "cdata" || kind === "wrapped" ? validText : markupText.map((text) => text.trim()),
    }),
  );
  const name = fc.oneof(
    fc.record({ name: pick("a", "b", "br"), namespace: pick(undefined, undefined, "", "urn:1", "urn:2") }),
    ...(prefixed ? [fc.record({ name: pick("p:a", "q:b"), namespace: pick("urn:1", "urn:2") })] : []),
  );
  const attributes = fc.record(
    {
      k: validText,
      id: validText,
      "xml:space": pick("default", "default", "preserve"),
      "{urn:3}k": validText,
      "xmlns:t": pick("urn:1", "urn:4"),
    },
    { requiredKeys: [] },
  );
  return fc.letrec((tie) => ({
    element: fc
      .tuple(name, attributes, mostly(fc.constant(false), fc.constant(true)), tie("content"))
      .map(([name, attributes, inline, content]) => ({ ...name, attributes, inline, content })),
    content: fc.oneof(
      { maxDepth: 4, depthSize: "medium" },
      fc.array(validText, { maxLength: 2 }),
      fc.array(mostly(tie("element"), node, 4), { maxLength: 4 }),
      fc.array(fc.oneof(tie("element"), node, validText), { maxLength: 4 }),
    ),
  })).element;
}

/** The node for a description. */
export function nodeFor({ kind, text }) {
  return kind === "instruction" ? instruction("pi", text) : { cdata, comment, wrapped }[kind](text);
}

/** The tree for a description. */
export function build({ name, content, ...options }, parent) {
  const element = new Element(name, { ...options, parent });
  for (const item of content) {
    if (item.name) build(item, element);
    else element.append(item.kind ? nodeFor(item) : item);
  }
  return element;
}
