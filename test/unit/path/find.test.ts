import { expect, test } from "vitest";
import { Element, fromObject, tags } from "../../../src/index.js";
import { refusal, refuses } from "../../support/errors.js";

const { shelf, book, title, note } = tags();
const root = new Element("library", {
  namespace: "urn:d",
  attributes: { id: "L", "xmlns:p": "urn:p" },
}).append(
  shelf(
    { id: "s1" },
    book({ id: "b1", lang: "en" }, title({ id: "t1" }, "Dune")),
    book({ id: "b2", lang: "it's" }),
  ),
  shelf({ id: "s2" }, book({ id: "b3" }, book({ id: "b4" }, note({ id: "n" }, "x")))),
);
root.subelement("p:book", { attributes: { id: "pb", "p:k": "v" } });
const ids = (elements) => elements.map((element) => element.get("id")).join(" ");

test.each([
  ["shelf/book/", "b1 b2 b3"],
  ["*", "s1 s2 pb"],
  ["p:*", "pb"],
  ["{urn:p}book", "pb"],
  ["{urn:d}*", "s1 s2"],
  [".//{*}book", "b1 b2 b3 b4 pb"],
  ["{}shelf", ""],
  [".//book//note", "n"],
  [".//book/..", "s1 s2 b3"],
  ["..", ""],
  [".//*[@lang]", "b1 b2"],
  ['.//book[ @lang = "it\'s" ]', "b2"],
  [".//book[@lang!='en']", "b2"],
  ["*[@p:k='v']", "pb"],
  [".//book[title='Dune']", "b1"],
  [".//book[.='x']", "b3 b4"],
  [".//book[1]", "b1 b3 b4"],
  ["shelf/book[last()-1]", "b1"],
  ["shelf/book[@lang!='en'][1]", "b2"],
  ["shelf/book[1][@lang!='en']", ""],
])("%s selects %j", (path, expected) => {
  expect(ids(root.findall(path))).toBe(expected);
  expect(ids([...root.iterfind(path)])).toBe(expected);
});

test.each([
  ["//library/shelf", "s1 s2"],
  ["/library", "L"],
  ["//shelf", ""],
  ["//", "L"],
  ["$", "L"],
  ["$/shelf[2]", "s2"],
  [".", "n"],
  ["../..", "b3"],
])("from deep inside, %s selects %j", (path, expected) => {
  expect(ids(root.find(".//note").findall(path))).toBe(expected);
});

test("variables are compared as text, never read as a path", () => {
  expect(root.find(".//book[@lang=$l]", { l: "it's" }).get("id")).toBe("b2");
  expect(root.find(".//book[@lang=$l]", { l: "'][@id='b1" })).toBeNull();
  refuses(() => root.find("book[@id=$missing]", {}), "INVALID_PATH");
});

test("findtext gives the text below the first match, or null", () => {
  expect(["shelf", ".//book[2]", "none"].map((path) => root.findtext(path))).toEqual(["Dune", "", null]);
});

test("iterfind is lazy, and a match can be removed on the way", () => {
  const copy = root.clone();
  const matches = copy.iterfind("shelf/book");
  matches.next().value.remove();
  copy.find("shelf[2]").subelement("book").set("id", "late");
  expect(ids([...matches])).toBe("b2 b3 late");
});

test("findall gives every match of a long list, in order", () => {
  const list = new Element("r");
  const items = Array.from({ length: 9000 }, () => list.subelement("a"));
  const matches = list.findall("a");
  expect([matches.length, matches.every((match, i) => match === items[i])]).toEqual([9000, true]);
});

test.each([
  ["", 0],
  ["a[", 2],
  ["a[@k=v]", 5],
  ["a|b", 1],
  ["a/@k", 2],
  ["a///b", 3],
  ["a[text()]", 6],
])("%j is refused at offset %i", (path, offset) => {
  expect(refusal(() => root.iterfind(path))).toMatchObject({
    code: "INVALID_PATH",
    message: expect.stringContaining(`at offset ${offset};`),
  });
});

test("a search passes over long runs of text rightly while the children change", () => {
  const root = new Element("r");
  for (let i = 0; i < 100; i++) root.append("\n", new Element("u").set("n", i));
  for (let i = 0; i < 90; i++) expect(root.find("u").remove().get("n")).toBe(`${i}`);
  root.insert(50, new Element("u").set("n", "new"));
  expect(root.find("u").remove().get("n")).toBe("new");
  root.text = null;
  expect(root.findall("u")).toHaveLength(10);
});

test("a step to the parent may leave the context, or stay below it", () => {
  const root = fromObject({ r: { c: [{ g: [{ d: "" }, { d: "" }] }, { d: "" }] } });
  const paths = (path) =>
    root.children[0]
      .findall(path)
      .map((each) => each.path)
      .join(" ");
  expect(paths(".//d/..")).toBe("/r/c[1]/g[1] /r/c[1]/g[2]");
  expect(paths(".//./../*[d]")).toBe("/r/c[1]/g[1] /r/c[1]/g[2] /r/c[2]");
});
