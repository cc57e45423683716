import fc from "fast-check";
import { expect, test } from "vitest";
import { Element } from "../../src/index.js";
import { outcome } from "../support/errors.js";
import { build, pick, treeSpec } from "./arbitraries.js";
import { check } from "./check.js";

const TOKENS = "/ // . .. $ * a b p: {urn:1} {*} { } [ ] @ k = != ' \" 1 0 last() - $v".split(" ");
const inOrder = (element) => [element, ...element.children.flatMap(inOrder)];

test("any string as a path gives matches in document order without duplicates, or INVALID_PATH", () => {
  const path = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string({ unit: pick(...TOKENS, " "), maxLength: 6 }),
  );
  let valid = 0;
  check(
    2000,
    fc.property(treeSpec(), path, (spec, path) => {
      const root = build(spec);
      const { value, code } = outcome(() => root.findall(path, { v: "a" }));
      if (code) {
        expect(code).toBe("INVALID_PATH");
        return;
      }
      valid++;
      expect(
        isSame(
          value,
          inOrder(root).filter((element) => value.includes(element)),
        ),
      ).toBe(true);
      expect(root.find(path, { v: "a" })).toBe(value[0] ?? null);
    }),
  );
  expect(valid).toBeGreaterThan(50);
});

function isSame(left, right) {
  return left.length === right.length && left.every((element, i) => element === right[i]);
}

// Each piece of a path beside its meaning, stated on sets as XPath does.
const NAMES = {
  a: (element) => element.fullname === "a",
  "*": () => true,
  "p:*": (element) => element.prefix === "p",
  "{*}a": (element) => element.name === "a",
  "{urn:1}*": (element) => element.namespace?.uri === "urn:1",
  "{}b": (element) => !element.namespace && element.name === "b",
};
const PREDICATES = {
  "[1]": (_, i) => i === 0,
  "[2]": (_, i) => i === 1,
  "[last()]": (_, i, all) => i === all.length - 1,
  "[last()-1]": (_, i, all) => i === all.length - 2,
  "[@k]": (element) => element.get("k") !== null,
  "[@k='']": (element) => element.get("k") === "",
  "[@k!='']": (element) => Boolean(element.get("k")),
  "[a]": (element) => element.children.some(NAMES.a),
  "[a!='']": (element) => element.children.some((child) => NAMES.a(child) && child.textContent),
  "[.='']": (element) => element.textContent === "",
};

test("a path selects what its steps select one by one", () => {
  const down = fc.record({
    deep: fc.boolean(),
    name: pick("*", "*", ...Object.keys(NAMES)),
    predicates: fc.array(pick(...Object.keys(PREDICATES)), { maxLength: 2 }),
  });
  const steps = fc.array(fc.oneof(down, down, down, fc.constant("..")), { minLength: 1, maxLength: 4 });
  check(
    1500,
    fc.property(treeSpec(), treeSpec(), steps, (first, second, steps) => {
      const start = new Element("start").append(build(first), build(second));
      const root = new Element("r").append(new Element("a").append(new Element("a").append(start)));
      const top = { children: [root] };
      let path = ".";
      let found = [start];
      for (const step of steps) {
        if (step === "..") {
          path += "/..";
          found = found.flatMap((element) => (element === top ? [] : (element.parent ?? top)));
          continue;
        }
        path += (step.deep ? "//" : "/") + step.name + step.predicates.join("");
        found = [...new Set(step.deep ? found.flatMap(inOrder) : found)].flatMap((parent) =>
          step.predicates.reduce(
            (all, each) => all.filter(PREDICATES[each]),
            parent.children.filter(NAMES[step.name]),
          ),
        );
      }
      const expected = inOrder(root).filter((element) => found.includes(element));
      expect(isSame(start.findall(path), expected), path).toBe(true);
    }),
  );
});
