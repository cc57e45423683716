import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { canonical, cdata, comment, edit, parse, xml } from "../../src/index.js";
import { outcome } from "../support/errors.js";
import { readRoot } from "../support/slimdom.js";
import { maybe, pick, validText } from "./arbitraries.js";
import { check } from "./check.js";
import { spelledDocument } from "./spelling.js";

const encoding = pick("UTF-8", "UTF-16", "UTF-16BE", "ISO-8859-1", "windows-1252");
const saved = (text, name) => iconv.encode(`<?xml version='1.0'  encoding='${name}' ?>${text}`, name);

test("no change, and setting what was there, return the input", () => {
  const setAgain = (root) => {
    for (const each of root.findall(".//.")) {
      for (const [name, value] of Object.entries(each.attributes)) each.set(name, value);
      each.rename(each.fullname).replaceChildren(each.nodes);
    }
  };
  check(
    300,
    fc.property(spelledDocument, encoding, (text, name) => {
      const bytes = saved(text, name);
      expect(edit(text, setAgain)).toBe(text);
      expect(bytes.equals(edit(bytes, () => {}))).toBe(true);
    }),
  );
});

const content = fc.array(
  fc.oneof(
    fc.nat(),
    validText,
    pick(
      () => xml`<new k="1"><p:inner>x</p:inner><empty/></new>`,
      () => comment("new"),
      () => cdata("€\r"),
    ),
  ),
  { maxLength: 2 },
);
const namespace = maybe(pick("urn:d", "urn:p", "urn:new"));

/** Each call is its name and a function of the element and of a way to turn the described content into real. */
const call = fc.oneof(
  ...["append", "before", "after", "replaceWith", "replaceChildren"].map((name) =>
    content.map((items) => [name, (e, real) => e[name](real(items))]),
  ),
  fc
    .tuple(fc.integer({ min: -3, max: 3 }), content)
    .map(([index, items]) => ["insert", (e, real) => e.insert(index, real(items))]),
  fc
    .tuple(pick("k", "l", "z", "p:k", "{urn:new}k", "xml:space"), maybe(validText))
    .map((args) => ["set", (e) => e.set(...args)]),
  fc.tuple(pick("xmlns", "xmlns:p"), namespace).map((args) => ["declare", (e) => e.set(...args)]),
  fc
    .tuple(pick("a", "z", "p:z"), namespace)
    .map(([name, namespace]) => ["rename", (e) => e.rename(name, { namespace })]),
  fc
    .tuple(pick("text", "textContent"), maybe(validText))
    .map(([key, text]) => [key, (e) => Object.assign(e, { [key]: text })]),
  pick(
    ["remove", (e) => e.remove()],
    ["reverse", (e) => e.replaceChildren(e.children.toReversed())],
    ["clone", (e) => e.after(e.clone().set("n", "copy"))],
    ["subelement", (e) => e.subelement("q:new", { namespace: "urn:q" })],
    ["registerNamespace", (e) => e.registerNamespace("q", "urn:other")],
    ["inline", (e) => Object.assign(e, { inline: true })],
  ),
);

/** A tree without the white space that stands beside markup where there is no other text, and without the order of attributes. */
function unindented(node, isMixed = false) {
  if (!node.name) return node;
  const texts = node.content.filter((item) => typeof item === "string");
  const keeps = isMixed || texts.some((text) => /[^ \t\r\n]/.test(text));
  const content = keeps ? node.content : node.content.filter((item) => typeof item !== "string");
  return {
    ...node,
    attributes: node.attributes.toSorted(),
    content: content.map((item) => unindented(item, keeps)),
  };
}

/** The text of the element numbered `n`. Generated values and comments hold no tags. */
function spellingOf(text, n) {
  const start = text.lastIndexOf("<", text.indexOf(` n="${n}"`));
  let depth = 0;
  for (const { 0: tag, index } of text.slice(start).matchAll(/<\/?[a-z](?:"[^"]*"|'[^']*'|[^>"'])*>/g)) {
    depth += tag.startsWith("</") ? -1 : tag.endsWith("/>") ? 0 : 1;
    if (!depth) return text.slice(start, start + index + tag.length);
  }
}

test("the result reads as the changed tree, and what was not touched keeps its bytes", () => {
  let untouched = 0;
  check(
    1200,
    fc.property(
      spelledDocument,
      encoding,
      fc.array(fc.tuple(fc.nat(), call), { minLength: 1, maxLength: 5 }),
      (text, name, calls) => {
        let tree = null;
        let same = [];
        const change = (root) => {
          const all = root.findall(".//.");
          const parents = new Map(all.map((each) => [each, each.parent]));
          const touched = new Set();
          const real = (items) =>
            items.map((item) =>
              typeof item === "number" ? all[1 + (item % (all.length - 1))] : (item.call?.() ?? item),
            );
          for (const [index, [, apply]] of calls) {
            const element = all[index % all.length];
            const involve = (items) => {
              for (const item of [...items, element]) touched.add(item).add(item.parent);
              return items;
            };
            involve([]);
            outcome(() => apply(element, (items) => involve(real(items))));
          }
          tree = root;
          const hasMoved = (each) => each && (each.parent !== parents.get(each) || hasMoved(each.parent));
          same = all.filter(
            (each) =>
              each.root === root &&
              each.get("n") &&
              !hasMoved(each) &&
              !each.findall(".//.").some((e) => touched.has(e)),
          );
        };
        const result = outcome(() => edit(saved(text, name), change));
        const whole = outcome(() => `${tree}`);
        expect(result.code, result.message).toBe(whole.code);
        if (whole.code) return;
        const edited = iconv.decode(Buffer.from(result.value), name);
        expect(unindented(readRoot(edited)), edited).toEqual(unindented(readRoot(whole.value)));
        // These can make an untouched element need a declaration.
        if (calls.some(([, [what]]) => ["declare", "rename", "registerNamespace"].includes(what))) return;
        for (const each of same) expect(edited).toContain(spellingOf(text, each.get("n")));
        untouched += same.length;
      },
    ),
  );
  expect(untouched).toBeGreaterThan(500);
});

/** Changes the middle of the text and of each value, so that the ends keep their spelling. */
const splice = fc.tuple(fc.nat(8), fc.nat(3), validText).map(([at, length, added]) => {
  const spliced = (text) =>
    Array.from(text ?? "")
      .toSpliced(at, length, added)
      .join("");
  return [
    "splice",
    (e) => {
      for (const key of ["k", "l"]) if (e.get(key)) e.set(key, spliced(e.get(key)));
      e.text = spliced(e.text);
    },
  ];
});

test("with layout: false the result reads as the changed tree, white space included, and with layout no text differs", () => {
  check(
    1200,
    fc.property(
      spelledDocument,
      fc.array(fc.tuple(fc.nat(), fc.oneof(call, splice)), { minLength: 1, maxLength: 4 }),
      (text, calls) => {
        let whole = {};
        const change = (root) => {
          const all = root.findall(".//.");
          const real = (items) =>
            items.map((item) =>
              typeof item === "number" ? all[1 + (item % (all.length - 1))] : (item.call?.() ?? item),
            );
          for (const [index, [, apply]] of calls) outcome(() => apply(all[index % all.length], real));
          whole = outcome(() => canonical(root, { comments: true }));
        };
        const exact = outcome(() => edit(text, change, { layout: false }));
        expect(exact.code, exact.message).toBe(whole.code);
        if (whole.code) return;
        expect(canonical(parse(exact.value).root, { comments: true })).toBe(whole.value);
        const letters = (xml) => parse(xml).root.textContent.replace(/[ \t\r\n]/g, "");
        expect(letters(edit(text, change))).toBe(letters(exact.value));
      },
    ),
  );
});
