// What is written must read back as the tree, whatever was read before and whatever the program does meanwhile.
import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { Document, Element, edit, fromObject, parse, parseFragment, stream, xml } from "../../src/index.js";
import { refuses } from "../support/errors.js";
import { parse as saxes } from "../support/parse.js";
import { readRoot } from "../support/slimdom.js";
import { bytesOf } from "../support/streams.js";

describe("a tree that changes while it streams", () => {
  test.each([
    ["the root is renamed", (root) => root.rename("z", { namespace: "urn:z" })],
    ["into is renamed", (_, into) => into.rename("z")],
    ["into is removed", (_, into) => into.remove()],
    ["all is cleared", (root) => root.replaceChildren()],
    ["the root is wrapped", (root) => new Element("w").append(root)],
  ])("is well-formed and has all items when %s between them", async (_, change) => {
    const root = xml`<r><list/></r>`;
    const into = root.children[0];
    function* items() {
      yield new Element("a");
      change(root, into);
      yield new Element("b");
    }
    expect(`${await bytesOf(stream(root, { into, items: items() }))}`).toBe("<r><list><a/><b/></list></r>");
  });

  test("fails and releases the source when into has left before its turn", async () => {
    const root = xml`<r><list/></r>`;
    const items = Readable.from([new Element("a")]);
    const readable = stream(root, { into: root.children[0], items });
    root.children[0].remove();
    await expect(bytesOf(readable)).rejects.toMatchObject({ code: "HIERARCHY" });
    expect(items.destroyed).toBe(true);
  });

  test("takes items from a web stream that has only getReader", async () => {
    const web = ReadableStream.from([new Element("a"), "b"]);
    const items = { getReader: () => web.getReader() };
    expect(`${await bytesOf(stream(new Element("r"), { items }))}`).toBe("<r><a/>b</r>");
  });
});

describe("a parsed subset", () => {
  test("declares the supplied entities that its defaults use", () => {
    const document = parse('<!DOCTYPE a [<!ATTLIST a k CDATA "&nbsp;&odd;">]><a/>', {
      entities: { nbsp: "\u00a0", odd: '<"&%\n' },
    });
    document.root.subelement("a");
    const [inner] = readRoot(`${document}`).content;
    expect(inner.attributes).toEqual([["{}k", '\u00a0<"&%\n']]);
  });

  test.each([
    ["an attribute with a default is unset", '<!ATTLIST b k CDATA "d">', (root) => root.find("b").unset("k")],
    [
      "a default moves a new element to another namespace",
      '<!ATTLIST c xmlns CDATA "urn:x">',
      (root) => root.subelement("c"),
    ],
    [
      "a default gives a prefix another meaning",
      '<!ATTLIST c xmlns:p CDATA "urn:x">',
      (root) => root.subelement("c").subelement("p:d"),
    ],
    [
      "a default repeats an attribute",
      '<!ATTLIST c p:k CDATA "d">',
      (root) => root.subelement("c").set("xmlns:q", "urn:p").set("q:k", 1),
    ],
    [
      "an attribute has to leave its prefix to a default",
      '<!ATTLIST p:b p:k CDATA "d">',
      (root) => root.find("b").set("p:k", 1).rename("p:b", { namespace: "urn:x" }),
    ],
    [
      "a value of tokens gets spaces",
      "<!ATTLIST b k NMTOKENS #IMPLIED>",
      (root) => root.find("b").set("k", " a"),
    ],
    [
      "a rename makes a value tokens",
      "<!ATTLIST c k NMTOKENS #IMPLIED>",
      (root) => root.find("b").rename("c"),
    ],
  ])("has every way of writing refuse when %s", async (_, subset, change) => {
    const text = `<!DOCTYPE a [${subset}]><a xmlns:p="urn:p"><b k=" x  y "/></a>`;
    const document = parse(text);
    change(document.root);
    refuses(() => document.tostring(), "INVALID_CONTENT");
    refuses(() => new Document(document.root, { doctype: document.doctype }).tostring(), "INVALID_CONTENT");
    refuses(() => edit(text, change), "INVALID_CONTENT");
    await expect(bytesOf(stream(document))).rejects.toMatchObject({ code: "INVALID_CONTENT" });
    expect(saxes(`${document.root}`).written).toBe("a");
  });

  test("does not bring back the spaces of tokens after a rename", () => {
    const text = '<!DOCTYPE a [<!ATTLIST b k NMTOKENS #IMPLIED>]><a><b k=" x  y "/></a>';
    expect(readRoot(edit(text, (root) => root.find("b").rename("c"))).content[0].attributes).toEqual([
      ["{}k", "x y"],
    ]);
  });
});

describe("namespaces", () => {
  test.each([
    () => new Element("r").set("{urn:x}k", 1).append(parseFragment("<ns1:a/>")),
    () => new Element("{urn:x}r").append(xml`<a ns1:k="1"/>`),
    () => new Element("r").append(fromObject({ "ns1:a": "" })).set("{urn:x}k", 1),
  ])("a generated prefix captures no open one: %s", (make) => refuses(() => `${make()}`, "UNKNOWN_PREFIX"));

  test("the order of keys does not decide the namespace of an element given as a value", () => {
    const given = () => new Element("r", { attributes: { "xmlns:p": "urn:own" } }).subelement("p:b");
    const uris = [
      { "@xmlns:p": "urn:p", c: given() },
      { c: given(), "@xmlns:p": "urn:p" },
    ].map((a) => saxes(`${fromObject({ a })}`).content[0].content[0].name);
    expect(uris).toEqual(["{urn:own}b", "{urn:own}b"]);
  });
});

test("a name that looks like a numbered text key stays an element", () => {
  expect(`${fromObject({ a: { _1: ["x"] } }, { attributesKey: "$", textKey: "_" })}`).toBe(
    "<a><_1>x</_1></a>",
  );
});

test("edit writes the new root when the old one has been wrapped", () => {
  expect(edit("<!--c--><a  k='1'/>", (a) => void new Element("w").append(a))).toBe(
    "<!--c--><w><a  k='1'/></w>",
  );
});

test("edit writes as references what a reader of XML 1.1 would refuse or change", () => {
  const text = "\x7F\x85\x9F\u2028é";
  const result = edit('<?xml version="1.1"?><a/>', (root) => root.set("k", text).append(text));
  expect(result).not.toMatch(/[\x7F-\x9F\u2028]/);
  expect(saxes(result)).toMatchObject({ attributes: [["{}k", text]], content: [text] });
});
