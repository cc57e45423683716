import { describe } from "vitest";
import { parse, records, xpath } from "../../../src/index.js";
import { follow, swap } from "../../support/messages.js";
import { all } from "../../support/streams.js";

describe("paths", () => {
  const TEXT = '<r><a k="1">x</a><a k="2">y</a></r>';
  const { root } = parse(TEXT);
  const quoting = parse(TEXT.replace("y", "it's")).root;
  const read = (path) => all(records(TEXT, path));
  follow([
    [
      "findtext() takes a path that ends in an attribute",
      () => root.find("a/@k"),
      () => root.findtext("a/@k"),
      "1",
    ],
    ["findtext() gives an element's text", () => root.find("a/text()"), () => root.findtext("a"), "x"],
    ...["a[contains(., 'y')]", "a[@k and .='y']", "a[2] | b", "a/following-sibling::a", "a[@k > 1]"].map(
      (path) => ["xpath() takes all of XPath", () => root.find(path), () => xpath(root, path).string, "y"],
    ),
    swap("among the variables", (given) => root.findtext("a[@k=$k]", given), {}, { k: 2 }, "y"),
    swap(".//b for b at any depth", read, "//a[@k='2']", ".//a[@k='2']", '<a k="2">y</a>'),
    [
      "test the rest in the loop",
      () => read("a[.='y']"),
      async () => (await read("a")).filter(({ text }) => text === "y"),
      '<a k="2">y</a>',
    ],
    ["read it with strings", () => xpath(root, "//@k").elements, () => xpath(root, "//@k").strings, "1,2"],
    swap("so use concat()", (text) => xpath(root, text).string, "a || 'z'", "concat(a, 'z')", "xz"),
    swap("put the path inside its brackets", (text) => xpath(root, text).string, "a/name()", "name(a)", "a"),
    [
      "pass it as a $variable",
      () => xpath(quoting, "a[.='its]/@k"),
      () => xpath(quoting, "a[.=$text]/@k", { text: "it's" }).strings,
      "2",
    ],
  ]);
});
