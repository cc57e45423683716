import { describe, expect, test } from "vitest";
import { Element, parse, parseFragment, xml } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";

const declaring = (name) => `<?xml version="1.0" encoding="${name}"?>`;

describe("a parsed name", () => {
  const inDefault = (content) => `${new Element("r", { namespace: "urn:d" }).append(content)}`;

  test("keeps its URI wherever it goes, also when it has none", () => {
    const { root } = parse("<a><b><c/></b></a>");
    expect(inDefault(root.find("b/c").clone())).toBe('<r xmlns="urn:d"><c xmlns=""/></r>');
    expect(inDefault([root.find("b"), root])).toBe('<r xmlns="urn:d"><b xmlns=""><c/></b><a xmlns=""/></r>');
    expect(
      inDefault(parse("<a><b><c/></b></a>").root.rename("z", { namespace: "urn:z" }).find("b/c")),
    ).toContain('xmlns=""');
  });

  test("follows a declaration on the root", () => {
    const { root } = parse("<a><b/><c/></a>");
    root.find("c").append(root.find("b"));
    expect(`${root.set("xmlns", "urn:d")}`).toBe('<a xmlns="urn:d"><c><b/></c></a>');
  });

  test("owes nothing to the registry", ({ onTestFinished }) => {
    Element.registerNamespace("g", "urn:g", { promoted: true });
    onTestFinished(() => Element.unregisterNamespace("g"));
    refuses(() => parse("<g:a/>"), "MALFORMED");
    expect(`${parse('<g:a k="1" xmlns:g="urn:g"/>').root}`).toBe('<g:a k="1" xmlns:g="urn:g"/>');
  });
});

test("a fragment takes its namespaces from its place", () => {
  const content = parseFragment("a &amp; <p:b>c</p:b><d/><!--e-->");
  expect(content[0]).toBe("a & ");
  const root = xml`<r xmlns:p="urn:p" xmlns="urn:d">${content}</r>`;
  expect(root.children.map((each) => each.namespace.uri)).toEqual(["urn:p", "urn:d"]);
  expect([parseFragment(""), parseFragment("\n<a/>\n", { dropBlanks: true }).length]).toEqual([[], 1]);
  for (const text of ["<a>", "</r>", "<!DOCTYPE a>", declaring("UTF-8")])
    refuses(() => parseFragment(text), "MALFORMED");
});
