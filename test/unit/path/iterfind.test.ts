import { describe, expect, test } from "vitest";
import { Element, parse } from "../../../src/index.js";

const rootOf = (text, options) => parse(text, options).root;
const names = (elements) => Array.from(elements, (each) => each.get("n") ?? each.fullname).join(" ");

describe("iterfind", () => {
  const walk = (path, change) => {
    const root = rootOf('<r><a n="1"/><a n="2"><a n="3"/></a><a n="4"/><a n="5"/></r>');
    const seen = [];
    for (const each of root.iterfind(path)) {
      seen.push(each);
      change(each, root);
    }
    return names(seen);
  };

  test.each([
    ["the next is removed", "a", (a) => a.nextElement?.remove(), "1 4"],
    ["the match is removed", "a", (a) => a.remove(), "1 2 4 5"],
    ["the match is replaced", "a", (a) => a.replaceWith(new Element("b")), "1 2 4 5"],
    ["the match goes to the end", "a", (a, root) => root.append(a), "1 2 4 5"],
    [
      "the parent of the match is removed",
      ".//a",
      (a) => a.get("n") === "3" && a.parent.remove(),
      "1 2 3 4 5",
    ],
    ["all is cleared", "a", (_, root) => root.replaceChildren(), "1"],
  ])("goes on when %s", (_, path, change, expected) => expect(walk(path, change)).toBe(expected));

  test("agrees with findall beyond the limit of depth", () => {
    let root = new Element("a");
    for (let i = 0; i < 3000; i++) root = new Element("a").append(root);
    expect([root.findall(".//a").length, [...root.iterfind(".//a")].length]).toEqual([3000, 3000]);
  });
});
