import { expect, test } from "vitest";
import { cdata, comment, tags } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";

const { r, a, b, c } = tags();

test("content goes beside an element, or in its place", () => {
  const middle = b(c(), "in");
  const root = r("x", middle, "y");
  expect(middle.before(a(), 1).after(comment("c"), null)).toBe(middle);
  expect(`${root}`).toBe("<r>x<a/>1<b><c/>in</b><!--c-->y</r>");
  expect(middle.replaceWith(middle.nodes).parent).toBeNull();
  expect(`${root}`).toBe("<r>x<a/>1<c/>in<!--c-->y</r>");
});

test("replaceChildren sorts, filters and clears", () => {
  const root = r(c(), comment("c"), a(), "t", b());
  root.replaceChildren(root.nodes.filter((node) => node.kind !== "comment"));
  expect(`${root}`).toBe("<r><c/><a/>t<b/></r>");
  const sorted = root.children.toSorted((left, right) => left.name.localeCompare(right.name));
  expect(`${root.replaceChildren(sorted)}`).toBe("<r><a/><b/><c/></r>");
  expect([`${root.replaceChildren()}`, sorted[0].parent, sorted[0].nextElement]).toEqual([
    "<r/>",
    null,
    null,
  ]);
});

test("textContent replaces a value, CDATA and all", () => {
  const element = a(" ", cdata("old"));
  element.textContent = 2;
  expect(`${element}`).toBe("<a>2</a>");
});

test("a refused call changes nothing", () => {
  const root = r(a(c()), b());
  const [first, second] = root.children;
  for (const how of ["before", "after", "replaceWith"]) {
    refuses(() => root[how]("x"), "HIERARCHY", "/r");
    refuses(() => first[how](second, root), "HIERARCHY");
    refuses(() => first[how](second, NaN), "INVALID_VALUE");
  }
  refuses(() => first.replaceChildren(second, first), "HIERARCHY");
  refuses(() => Object.assign(first, { textContent: {} }), "INVALID_VALUE", "/r/a");
  refuses(() => first.rename("p:a"), "UNKNOWN_PREFIX", "/r/a");
  refuses(() => first.rename("a", { text: "" }), "INVALID_OPTION");
  refuses(() => first.rename("{ urn:a}a"), "INVALID_VALUE");
  expect(() => root.remove(first)).toThrow("child.remove()");
  expect(root).toEqual(r(a(c()), b()));
});

test("a long list of children has only an array's keys", () => {
  const root = r(Array.from({ length: 200 }, () => a()));
  root.children[0].remove();
  const { children } = root;
  expect(["", " ", "01", "1e1", "1.0", "-1", "199"].map((key) => children[key])).toEqual(
    Array(7).fill(undefined),
  );
  expect([Object.isFrozen(children), Object.keys(children).length]).toEqual([true, 199]);
});
