import { afterEach, describe, expect, test } from "vitest";
import { Element, Namespace, parse } from "../../../src/index.js";

const rootOf = (text, options) => parse(text, options).root;
const names = (elements) => Array.from(elements, (each) => each.get("n") ?? each.fullname).join(" ");

describe("names", () => {
  afterEach(() => Element.unregisterNamespace("soap"));
  const ENVELOPE = `<S:Envelope xmlns:S="urn:soap" xmlns="urn:d">
    <S:Body n="1" S:role="r" role="plain"/><Body n="2" xmlns="urn:soap"/><Body n="3"/><Body n="4" xmlns=""/>
    <soap:Body n="5" xmlns:soap="urn:other"/><in xmlns:soap="urn:other"><S:Body n="6" S:role="r"/></in>
  </S:Envelope>`;

  test.each([
    ["s:Body", { s: "urn:soap" }, "1 2"],
    ["s:Body", { s: new Namespace("other", "urn:soap") }, "1 2"],
    ["S:Body", { S: "urn:d" }, "3"],
    ["s:*[@s:role=$role]", { s: "urn:soap", role: "r" }, "1"],
    ["*[s:Body]", { s: "urn:soap" }, "in"],
    ["S:Body", {}, "1"],
    ["Body", {}, "2 3 4"],
    ["Body", { "": "urn:soap" }, "1 2"],
    ["Body", { "": "" }, "4"],
    ["Body[@role]", { "": "urn:soap" }, "1"],
    ["S:Body[@n=$S]", { S: "1" }, "1"],
    ["s:Body", Object.create({ s: "urn:soap" }), ""],
  ])("%s with %j", (path, given, expected) => {
    const root = rootOf(ENVELOPE);
    expect([names(root.findall(path, given)), names(root.iterfind(path, given))]).toEqual([
      expected,
      expected,
    ]);
  });

  test("a registered prefix also matches by URI, except where the tree binds it to another", () => {
    Element.registerNamespace("soap", "urn:soap");
    const root = rootOf(ENVELOPE);
    expect(names(root.findall(".//soap:Body"))).toBe("1 2 5");
    expect(root.findall(".//S:Body").map((each) => each.get("soap:role"))).toEqual(["r", null]);
    const body = root.find("S:Body");
    expect(body.set("soap:role", "new").attributes).toEqual({ n: "1", "S:role": "new", role: "plain" });
    expect(body.unset("soap:role").attributes).toEqual({ n: "1", role: "plain" });
  });

  test("get takes a URI or a wildcard", () => {
    const body = rootOf(ENVELOPE).find(".//in/*");
    expect(["{urn:soap}role", "{*}role", "role", "{*}n"].map((name) => body.get(name))).toEqual([
      "r",
      "r",
      null,
      "6",
    ]);
  });

  test("findtext gives an attribute of the first match that has it", () => {
    const root = rootOf('<r k="0"><a/><a k="1" xmlns:p="urn:p" p:k="2"/><a k="3"/></r>');
    const found = ["@k", "a/@k", ".//a/@q:k", "a/@{urn:p}k", "a/@none"].map((path) =>
      root.findtext(path, { q: "urn:p" }),
    );
    expect(found).toEqual(["0", "1", "2", "2", null]);
  });
});
