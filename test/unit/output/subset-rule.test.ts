import { describe, expect, test } from "vitest";
import { Document, edit, parse, stream } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";
import { parse as saxes } from "../../support/parse.js";
import { readRoot } from "../../support/slimdom.js";
import { bytesOf } from "../../support/streams.js";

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

test("pretty adds nothing where the subset gives xml:space the default preserve", async () => {
  const document = parse('<!DOCTYPE r [<!ATTLIST pre xml:space CDATA "preserve">]><r/>');
  document.root.subelement("pre").subelement("b");
  for (const text of [
    document.tostring({ pretty: true }),
    `${await bytesOf(stream(document, { pretty: true }))}`,
  ])
    expect(text).toContain("<r>\n  <pre><b/></pre>\n</r>");
});
