import { inspect, isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Document, Element, tags, Writer } from "../../../src/index.js";
import { build, treeSpec } from "../../properties/arbitraries.js";
import { check } from "../../properties/check.js";

const { r, a } = tags();

function expectSame(left, right) {
  expect(left).toStrictEqual(right);
  expect(isDeepStrictEqual(left, right)).toBe(true);
}

function expectDifferent(left, right) {
  expect(left).not.toEqual(right);
  expect(isDeepStrictEqual(left, right)).toBe(false);
}

function readAll(root) {
  for (const each of root.findall(".//.")) {
    const { children, nodes, previousElement, namespaces, namespaced } = each;
    inspect([each, children, nodes, previousElement, namespaces, namespaced, each.get("{urn:3}none")]);
  }
  new Writer(() => {}).write(root);
  return root.tostring({ pretty: true, hoistNamespaces: true });
}

test("reading and writing do not change what a comparison sees, and other XML is never equal", () => {
  check(
    150,
    fc.property(treeSpec(), treeSpec(), (spec, other) => {
      const root = build(spec);
      readAll(root);
      expectSame(root, build(spec));
      if (`${root}` !== `${build(other)}`) expectDifferent(root, build(other));
    }),
  );
});

test("nor do a wide element's indexes, an undone change, or a cache that started over", () => {
  const wide = () => {
    const root = r(Array.from({ length: 100 }, () => a("t")));
    for (let i = 0; i < 50; i++) root.set(`k${i}`, i).set(`xmlns:p${i}`, `urn:${i}`);
    return root;
  };
  const used = wide();
  readAll(used);
  used.children[5].set("xmlns:q", "urn:q").unset("xmlns:q").subelement("p1:x").remove();
  used.children[6].insert(0);
  for (let i = 0; i < 5000; i++) new Element(`e${i}`).toString();
  expectSame(used, wide());
});

test("the order of declarations and a setting are differences", () => {
  const declaring = (...prefixes) => a(Object.fromEntries(prefixes.map((p) => [`xmlns:${p}`, "urn:a"])));
  expectDifferent(declaring("p", "q"), declaring("q", "p"));
  expectDifferent(new Element("a", { inline: true }), a());
  expectDifferent(new Document(a(), { standalone: true }), new Document(a()));
});
