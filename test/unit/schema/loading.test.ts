import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { parse, Schema } from "../../../src/index.js";
import { refusal, refuses } from "../../support/errors.js";
import {
  element,
  found,
  holder,
  restriction,
  schemaOf,
  schemaText,
  sequence,
  XSD,
} from "../../support/schemas.js";

const INVOICE = new URL("../../../docs/invoice.xsd", import.meta.url);
const include = (location) => `<xs:include schemaLocation="${location}"/>`;
const importOf = (uri, location) => `<xs:import namespace="${uri}" schemaLocation="${location}"/>`;

describe("locations", () => {
  test.each([
    ["x/main.xsd", "../lib/a%20b.xsd", "lib/a b.xsd"],
    ["./x/main.xsd", "..\\lib\\a.xsd", "lib/a.xsd"],
    ["main.xsd", "../../a.xsd", "../../a.xsd"],
    ["/x/main.xsd", "/a.xsd", "/a.xsd"],
    ["C:\\x\\y\\main.xsd", "../a.xsd", "C:\\x\\a.xsd"],
    ["\\\\host\\share\\main.xsd", "lib/a.xsd", "\\\\host\\share\\lib\\a.xsd"],
    ["x/main.xsd", "https://example.org/a.xsd", "https://example.org/a.xsd"],
    ["https://example.org/x/main.xsd", "../a.xsd", "https://example.org/a.xsd"],
    [new URL("file:///x/main.xsd"), "lib\\a.xsd", new URL("file:///x/lib/a.xsd")],
  ])("in %s, %s is %s", (main, reference, expected) => {
    const calls = [];
    Schema.load(main, (...args) => schemaText(calls.push(args) === 1 ? include(reference) : ""));
    expect(calls).toEqual([[main], [expected]]);
  });

  test("each file is read once, in cycles too, and the schema of xml: never", () => {
    const files = {
      "a.xsd": schemaText(
        importOf("urn:b", "b.xsd") + importOf("urn:b", "./b.xsd") + include("c.xsd") + element("a", "t:C"),
        "urn:a",
      ),
      "b.xsd": schemaText(
        importOf("urn:a", "a.xsd") +
          importOf("http://www.w3.org/XML/1998/namespace", "xml.xsd") +
          include("c.xsd") +
          holder("b", '<xs:attribute ref="xml:lang"/>'),
        "urn:b",
      ),
      "c.xsd": schemaText(restriction("C", "D") + restriction("D", "xs:int")),
    };
    const asked = [];
    const schema = Schema.load(["a.xsd", "b.xsd"], (path) => asked.push(path) && files[path]);
    expect(asked).toEqual(Object.keys(files));
    expect([
      found(schema, '<a xmlns="urn:a">x</a>'),
      found(schema, '<b xmlns="urn:b" xml:lang="a b"/>'),
    ]).toEqual([["value /a"], ["value /b/@xml:lang"]]);
  });

  test("the runtime's own functions can read", async () => {
    for (const schema of [Schema.load(INVOICE, readFileSync), await Schema.load(INVOICE, readFile)])
      expect(found(schema, "<Invoice/>")).toEqual(["namespace /Invoice"]);
    await expect(Schema.load("none.xsd", readFile)).rejects.toMatchObject({
      code: "INVALID_SCHEMA",
      cause: { code: "ENOENT" },
    });
  });

  test("a file that is not given is an error only once it is needed", () => {
    const load = (body) =>
      Schema.load("a.xsd", (path) => (path === "a.xsd" ? schemaText(include("b.xsd") + body) : undefined));
    expect(found(load(element("a")), "<a/>")).toEqual([]);
    expect(refusal(() => load(element("a", "B"))).message).toContain("it may be in b.xsd");
  });

  test("an http location that cannot be read is to be mapped", () => {
    const read = (path) =>
      path === "a.xsd"
        ? schemaText(`\n${importOf("urn:b", "http://example.org/b.xsd")}`)
        : readFileSync(path);
    expect(refusal(() => Schema.load("a.xsd", read))).toMatchObject({
      code: "INVALID_SCHEMA",
      line: 2,
      cause: { code: "ENOENT" },
      message: expect.stringMatching(/local copy.*in a\.xsd/),
    });
  });

  test("two imported copies of one namespace count once", () => {
    const read = (path) =>
      path === "a.xsd"
        ? schemaText(importOf("urn:b", "1.xsd") + importOf("urn:b", "2.xsd"))
        : schemaText(element("b"), "urn:b");
    expect(found(Schema.load("a.xsd", read), '<b xmlns="urn:b"/>')).toEqual([]);
  });

  test("redefine builds on the definition that it replaces", () => {
    const type = (content) => `<xs:complexType name="T">${content}</xs:complexType>`;
    const extension = `<xs:complexContent><xs:extension base="T">${sequence(element("b"))}</xs:extension></xs:complexContent>`;
    const files = {
      "new.xsd": schemaText(`<xs:redefine schemaLocation="old.xsd">${type(extension)}</xs:redefine>`),
      "old.xsd": schemaText(type(sequence(element("a"))) + element("r", "T")),
    };
    const schema = Schema.load("new.xsd", (path) => files[path]);
    expect([found(schema, "<r><a/><b/></r>"), found(schema, "<r><a/></r>")]).toEqual([[], ["missing /r"]]);
  });
});

test("the schemas of a WSDL file make one", () => {
  const wsdl = parse(
    `<definitions xmlns:b="urn:b"><types>${schemaText(`<xs:import namespace="urn:b"/>${element("a", "b:B")}`, "urn:a")}${schemaText(restriction("B", "xs:int"), "urn:b")}</types></definitions>`,
  );
  expect(found(new Schema(wsdl.root.findall(".//{*}schema")), '<a xmlns="urn:a">x</a>')).toEqual([
    "value /a",
  ]);
  expect(refusal(() => new Schema(wsdl)).message).toContain("findall");
});

test.each([
  ["a byte order mark", (text) => Buffer.from(`\uFEFF${text}`)],
  ["UTF-16", (text) => iconv.encode(text, "utf-16")],
  [
    "a doctype",
    (text) =>
      `<!DOCTYPE xs:schema SYSTEM "XMLSchema.dtd" [<!ENTITY n "int">]>${text.replace(":int", ":&n;")}`,
  ],
  ["a default namespace", (text) => text.replaceAll("xs:", "").replace("xmlns:xs", "xmlns")],
  ["spaces round values", (text) => text.replace('"a"', '" a "').replace('"xs:int"', '"\r\n xs:int"')],
])("a schema with %s loads like a clean one", (_, save) =>
  expect(found(new Schema(save(schemaText(element("a", "xs:int")))), "<a>x</a>")).toEqual(["value /a"]),
);

test.each([
  [element("a", "Adress") + restriction("Address", "xs:string"), 'there is "Address"'],
  [element("a", "string"), "for the built-in type"],
  [element("a", "q:T"), "declare the prefix"],
  [element("a") + element("a"), "defined twice"],
  [restriction("A", "B") + restriction("B", "A"), "depends on itself"],
  [`<xs:group name="g">${sequence('<xs:group ref="g"/>')}</xs:group>`, "depends on itself"],
  ['<xs:element name="a" substitutionGroup="a"/>', "holds itself"],
  ['<xs:elemnt name="a"/>', "write element"],
  [holder("a", `<xs:attribute name="k"/>${sequence()}`), "cannot stand here"],
  [element("a", "xs:string", 'maxOccurs="2"'), "cannot have the attribute maxOccurs"],
  [holder("a", sequence(element("b", "xs:int", 'minOccurs="2"'))), "exceeds maxOccurs"],
  [holder("a", sequence(element("b", "xs:int"), element("b"))), "two types"],
  [element("a", "xs:int", 'default="x"'), "does not fit its type"],
  [restriction("T", "xs:int", { maxLength: 1 }), "does not apply"],
  [restriction("T", "xs:byte", { maxInclusive: 200 }), "can only narrow"],
  [restriction("T", "xs:string", { minLength: 2, maxLength: 1 }), "must not exceed"],
  [
    '<xs:element name="a"><xs:key name="k"><xs:selector xpath="a[1]"/><xs:field xpath="."/></xs:key></xs:element>',
    "no path that XML Schema allows",
  ],
  [holder("a", '<xs:assert test="1"/>'), "XSD 1.1"],
  [element("a", "xs:dateTimeStamp"), "XSD 1.1"],
  [holder("a", '<xs:anyAttribute notQName="k"/>'), "XSD 1.1"],
  [holder("a", `<xs:all>${element("b", "xs:int", 'maxOccurs="2"')}</xs:all>`), "XSD 1.1"],
  ["<xs:element", "not well-formed"],
])("%s is refused with its file and line", (body, advice) => {
  const error = refusal(() => Schema.load("dir/bad.xsd", () => schemaText(`\n\n${body}`)));
  expect(error).toMatchObject({ code: "INVALID_SCHEMA", line: 3 });
  expect(error.message).toContain(advice);
  expect(error.message).toContain("dir/bad.xsd");
});

test("wrong arguments are named", () => {
  refuses(() => new Schema([]), "INVALID_SCHEMA");
  expect(refusal(() => new Schema("xsd/invoice.xsd")).message).toContain("read the file");
  expect(refusal(() => new Schema(`<schema xmlns="${XSD}/"/>`)).message).toContain(`"${XSD}"`);
  expect(() => Schema.load("a.xsd")).toThrow("such as readFileSync");
  expect(() => schemaOf("").problems("<a/>")).toThrow("an Element or a Document");
});
