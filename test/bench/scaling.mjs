// Whether ten times the input costs about ten times the time.
import { canonical, Element, edit, parse, records, toObject, xpath } from "../../dist/index.js";
import { isolated, ratio, table, time } from "./harness.mjs";

const SHAPES = {
  siblings: (root, i) => root.subelement("a", { text: i }),
  "siblings, each inserted first": (root) => root.insert(0, new Element("a")),
  "siblings, each read as children[i]": (root, i) => root.append(new Element("a")).children[i],
  "siblings, then each removed": (root, i, count) => {
    root.subelement("a");
    if (i === count - 1) while (root.children.length) root.children.at(-1).remove();
  },
  attributes: (root, i) => root.set(`a${i}`, i),
  "attributes by URI": (root, i) => root.set(`{urn:${i}}a`, i),
  "namespaces, all on the root": (root, i) =>
    root.registerNamespace(`p${i}`, `urn:${i}`).subelement(`p${i}:a`),
  "namespaces, one a child": (root, i) => root.subelement(`p${i}:a`, { namespace: `urn:${i}` }),
  "pieces of text": (root) => root.append("a & b"),
};

const each = (change) => (text) => parse(text).root.children.forEach(change);

/** `text` with a declaration on the root for every tenth child. */
function declaring(text) {
  const declarations = Array.from({ length: text.length / 200 }, (_, i) => ` xmlns:p${i}="urn:${i}"`);
  return text.replace("<root", `<root${declarations.join("")}`);
}

/** What is done to a document of n indented children. */
const JOBS = {
  "parse, then each after and before": each((child) =>
    child.after(new Element("b")).before(new Element("b")),
  ),
  "parse, then each replaceWith": each((child) => child.replaceWith(new Element("b"))),
  "parse, then each rename and previousElement": each((child) => child.rename("b").previousElement),
  "parse, then canonical": (text) => canonical(parse(text)),
  "edit, each changed": (text) => edit(text, (root) => root.children.map((child) => child.set("k", 2))),
  "edit, each filled in a file without text": (text) =>
    edit(text.replace(/\n *|text/g, ""), (root) => root.children.map((child) => child.append("a > b"))),
  "edit, all reversed": (text) => edit(text, (root) => root.replaceChildren(root.children.toReversed())),
  "parse, then find and remove until none is left": (text) => {
    const { root } = parse(text);
    while (root.find("a")?.remove());
  },
  "parse, then xpath and remove until none is left": (text) => {
    const { root } = parse(text);
    while (xpath(root, "a[1]").element?.remove());
  },
  "parse, then `.//d/..` from each": (text) =>
    each((child) => child.findall(".//d/.."))(text.replaceAll("text", "<d><d/></d>")),
  "parse, then `following-sibling::*[last()]` from each": each((child) =>
    xpath(child, "following-sibling::*[last()]"),
  ),
  "parse, then `//a[following-sibling::a/b]`": (text) =>
    xpath(parse(text.replaceAll("text", "<b/>")), "//a[following-sibling::a/b]"),
  "edit, one text cut up by n elements": (text) =>
    edit(text.replace(/<\/?a.*?>/g, "&amp;"), (root) =>
      root.replaceChildren(root.text.split(/(?=\n)/).map((line) => [line, new Element("b")])),
    ),
  "parse, each child and the root with n / 10 declarations": (text) =>
    parse(declaring(text).replaceAll('k="1"', 'xmlns:q="urn:q"')),
  "records and toObject, below n / 10 declarations": async (text) => {
    for await (const record of records(declaring(text), "a")) toObject(record);
  },
};

export function grow(shape, count) {
  if (JOBS[shape]) {
    const text = `<root>${'\n  <a k="1">text</a>'.repeat(count)}\n</root>`;
    return time(() => JOBS[shape](text));
  }
  return time(() => {
    const root = new Element("root");
    for (let i = 0; i < count; i++) SHAPES[shape](root, i, count);
    root.tostring();
  });
}

export function scaling() {
  const rows = Object.keys({ ...SHAPES, ...JOBS }).map((shape) => {
    // Below some 200,000 siblings, a tree dies before the collector has to copy it, which would flatter the smaller run.
    const count = /^(siblings|pieces)/.test(shape) ? 400_000 : JOBS[shape] ? 50_000 : 10_000;
    const [small, large] = [count, 10 * count].map((n) => isolated(import.meta.url, "grow", [shape, n]));
    return [shape, count.toLocaleString("en"), small, large, ratio(large, small)];
  });
  table("Building and writing, ms", ["", "n", "for n", "for 10 n", "growth"], rows);
}
