import { afterEach, describe, expect, test } from "vitest";
import { Element, Namespace } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";
import { parse } from "../../support/parse.js";

const XML = "http://www.w3.org/XML/1998/namespace";
const prefixes = (namespaces) => namespaces.map((namespace) => namespace.prefix);

afterEach(() => {
  for (const prefix of ["g", "h"]) Element.unregisterNamespace(prefix);
});

test("a Namespace can be promoted, copied and compared", () => {
  const namespace = new Namespace("p", "urn:p");
  const copy = namespace.copy();
  expect(namespace.promote()).toBe(namespace);
  expect([namespace.promoted, copy.promoted, copy.equals(namespace)]).toEqual([true, false, true]);
  expect([namespace.unpromote().promoted, copy.equals(new Namespace("q", "urn:p"))]).toEqual([false, false]);
});

test.each([
  ["xmlns", "urn:a"],
  ["xml", "urn:a"],
  ["p", XML],
  ["", XML],
  ["p", "http://www.w3.org/2000/xmlns/"],
  ["p", ""],
])("binding %j to %j is a conflict", (prefix, uri) => {
  refuses(() => new Element("a").registerNamespace(prefix, uri), "NAMESPACE_CONFLICT", "/a");
  refuses(() => Element.registerNamespace(prefix, uri), "NAMESPACE_CONFLICT");
});

describe("the global registry", () => {
  test("takes the same pair twice, and no other URI", () => {
    expect(Element.registerNamespace("g", "urn:g")).toBe(Element.registerNamespace("g", "urn:g"));
    refuses(() => Element.registerNamespace("g", "urn:other"), "NAMESPACE_CONFLICT");
    refuses(() => Element.registerNamespace("", "urn:g"), "NAMESPACE_CONFLICT");
  });

  test("forgets a prefix without touching bound names", () => {
    Element.registerNamespace("g", "urn:g");
    const element = new Element("g:a").set("g:k", 1);
    Element.unregisterNamespace("g");
    refuses(() => new Element("g:a"), "UNKNOWN_PREFIX", "/g:a");
    Element.registerNamespace("g", "urn:new");
    expect(`${new Element("g:a")}${element}`).toBe('<g:a xmlns:g="urn:new"/><g:a g:k="1" xmlns:g="urn:g"/>');
  });

  test("is not written to by documents", () => {
    new Element("g:a", { namespace: "urn:g" }).registerNamespace("h", "urn:h");
    refuses(() => new Element("g:b"), "UNKNOWN_PREFIX");
    refuses(() => new Element("h:b"), "UNKNOWN_PREFIX");
  });

  test("lends its promotion to an equal binding that has none", () => {
    const registered = Element.registerNamespace("g", "urn:g");
    const element = new Element("g:a", { namespace: "urn:g" }).set("k", 1);
    registered.promote();
    expect(element.toString()).toBe('<g:a xmlns:g="urn:g" k="1"/>');
    element.namespace.promoted = false;
    expect(element.toString()).toBe('<g:a k="1" xmlns:g="urn:g"/>');
  });
});

describe("explicit declarations", () => {
  test("are written where they are made, used or not", () => {
    const root = new Element("r").registerNamespace("t", "urn:t").registerNamespace("xml", XML);
    root.subelement("a").set("xmlns:t", "urn:t").set("xml:lang", "en");
    expect(root.toString()).toBe('<r xmlns:t="urn:t"><a xml:lang="en" xmlns:t="urn:t"/></r>');
  });

  test("hold for the element's own name, and shadow outer ones", () => {
    const feed = new Element("feed", { namespace: "urn:atom" });
    const div = feed.subelement("div");
    const p = div.subelement("p");
    div.set("xmlns", "urn:xhtml");
    expect([feed, div, p].map((each) => each.namespace.uri)).toEqual(["urn:atom", "urn:xhtml", "urn:xhtml"]);
  });

  test("among the attributes count before the name", () => {
    Element.registerNamespace("g", "urn:global");
    const element = new Element("g:a", { attributes: { "g:k": 1, "xmlns:g": "urn:own" } });
    expect(element.toString()).toBe('<g:a g:k="1" xmlns:g="urn:own"/>');
  });

  test("cannot give one element's prefix two meanings", () => {
    refuses(() => new Element("p:a", { namespace: "urn:1" }).set("xmlns:p", "urn:2"), "NAMESPACE_CONFLICT");
    refuses(() => new Element("a").set("xmlns", "urn:1").set("xmlns", "urn:2"), "NAMESPACE_CONFLICT");
    refuses(
      () => new Element("a", { namespace: "urn:1", attributes: { xmlns: "urn:2" } }),
      "NAMESPACE_CONFLICT",
    );
  });
});

describe("resolving", () => {
  test("an attribute's prefix may be declared later", () => {
    const root = new Element("r");
    root.subelement("a").set("p:k", 1);
    refuses(() => root.toString(), "UNKNOWN_PREFIX", "/r/a/@p:k");
    expect(root.registerNamespace("p", "urn:p").toString()).toBe('<r xmlns:p="urn:p"><a p:k="1"/></r>');
  });

  test("an unprefixed element takes the default namespace of where it lands, unless it asked for none", () => {
    const root = new Element("r", { namespace: "urn:d" }).append(
      new Element("a"),
      new Element("b", { namespace: "" }),
    );
    expect(root.toString()).toBe('<r xmlns="urn:d"><a/><b xmlns=""/></r>');
  });

  test("two spellings of one attribute are duplicates", () => {
    const element = new Element("a", {
      attributes: { "xmlns:p": "urn:1", "xmlns:q": "urn:1", "p:k": 1, "q:k": 2 },
    });
    refuses(() => element.toString(), "DUPLICATE_ATTRIBUTE", "/a");
  });

  test("a name by URI uses a known prefix, else a fresh one", () => {
    Element.registerNamespace("g", "urn:g");
    const root = new Element("r", { namespace: "urn:d" });
    root.subelement("{urn:d}a").set("{urn:d}k", 1).set("{urn:g}k", 2);
    root.subelement("{urn:new}b");
    expect(root.toString()).toBe(
      '<r xmlns="urn:d"><a ns1:k="1" g:k="2" xmlns:ns1="urn:d" xmlns:g="urn:g"/><ns1:b xmlns:ns1="urn:new"/></r>',
    );
    expect(root.find("a").get("{urn:g}k")).toBe("2");
  });

  test("moving keeps URIs and carries the declarations that the new place lacks", () => {
    const old = new Element("old", {
      namespace: "urn:d",
      attributes: { "xmlns:t": "urn:t", "xmlns:u": "urn:u" },
    });
    const target = new Element("new")
      .set("xmlns:u", "urn:u")
      .append(old.subelement("a").set("type", "t:Code"));
    expect(target.toString()).toBe(
      '<new xmlns:u="urn:u"><a type="t:Code" xmlns:t="urn:t" xmlns="urn:d"/></new>',
    );
  });

  test("removal keeps a default namespace that two ancestors both bind", () => {
    const outer = new Element("a", { namespace: "urn:1" });
    const leaf = outer.subelement("b", { namespace: "urn:1" }).subelement("c");
    expect(leaf.remove().toString()).toBe('<c xmlns="urn:1"/>');
  });

  test("many declarations shadow and come back as few do", () => {
    const root = new Element("r");
    for (let i = 0; i < 40; i++) root.registerNamespace(`p${i}`, `urn:${i}`);
    root.subelement("p7:a", { namespace: "urn:inner" }).subelement("p7:b");
    root.subelement("p7:c");
    expect(root.toString()).toContain('"><p7:a xmlns:p7="urn:inner"><p7:b/></p7:a><p7:c/></r>');
  });
});

describe("where declarations go", () => {
  function tree() {
    Element.registerNamespace("g", "urn:g");
    Element.registerNamespace("h", "urn:h", { promoted: true });
    const root = new Element("p:r", { namespace: "urn:p" });
    const middle = root.subelement("p:m").set("k", 1);
    middle.subelement("g:a");
    middle.subelement("h:b");
    root.subelement("g:c");
    return { root, middle };
  }

  test("every element but the root declares its children's prefixes, promoted ones first", () => {
    const { root, middle } = tree();
    expect(root.toString()).toBe(
      '<p:r xmlns:p="urn:p"><p:m xmlns:h="urn:h" k="1" xmlns:g="urn:g"><g:a/><h:b/></p:m><g:c xmlns:g="urn:g"/></p:r>',
    );
    expect(prefixes(middle.namespaced).sort()).toEqual(["g", "h"]);
    expect(prefixes(middle.find("g:a").namespaces)).toEqual(["p", "g"]);
  });

  test("a subtree is a whole document, unless it is a fragment", () => {
    const { root, middle } = tree();
    root.registerNamespace("t", "urn:t");
    expect(middle.find("g:a").toString()).toBe('<g:a xmlns:t="urn:t" xmlns:g="urn:g"/>');
    expect(middle.find("g:a").tostring({ fragment: true })).toBe("<g:a/>");
  });

  test("hoistNamespaces moves up each prefix that has one meaning", () => {
    const { root } = tree();
    root.subelement("h:d", { namespace: "urn:other" });
    const xml = root.tostring({ hoistNamespaces: true });
    expect(parse(xml).scope).toEqual({ p: "urn:p", g: "urn:g" });
    expect(xml.match(/xmlns:g/g)).toHaveLength(1);
  });

  test("a hoisted prefix is not declared beside the fresh one of a renamed attribute", () => {
    const root = new Element("r").set("{urn:1}k", 1).set("xmlns:ns1", "urn:2");
    root.subelement("ns2:a", { namespace: "urn:3" });
    const read = parse(root.tostring({ hoistNamespaces: true }));
    expect([read.attributes, read.content[0].name]).toEqual([[["{urn:1}k", "1"]], "{urn:3}a"]);
  });
});
