import { DOMImplementation, XMLSerializer } from "@xmldom/xmldom";
import japanese from "encoding-japanese";
import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { Document, decodeName, Element, encodeName, fromDOM, raw, tags, toDOM } from "../../src/index.js";
import { parse, parseDocument, plugIn } from "../support/parse.js";
import { written } from "../support/streams.js";

test.each([
  ["Price €", "Price_x0020__x20AC_"],
  ["（№™ț", "_xFF08__x2116__x2122__x021B_"],
  ["a🚀", "a_xD83D__xDE80_"],
  ["Größe金額Цена-1.", "Größe金額Цена-1."],
  ["_x0041€", "_x005F_x0041_x20AC_"],
])("encodeName keeps to the 4th edition: %s", (text, name) => {
  expect([encodeName(text), decodeName(name)]).toEqual([name, text]);
});

test("U+FFFD is a reference unless the plug-in really has it", () => {
  const write = (name) =>
    Buffer.from(
      new Element("a", { text: "\uFFFD" }).tostring({ encoding: plugIn(name), declaration: false }),
    );
  expect(write("windows-874").toString("latin1")).toBe("<a>&#xFFFD;</a>");
  expect(write("GB18030").toString("latin1")).toBe("<a>\x84\x31\xA4\x37</a>");
});

const ISO_2022_JP = {
  name: "ISO-2022-JP",
  encode: (text) => Uint8Array.from(japanese.convert(japanese.stringToCode(text), "JIS", "UNICODE")),
  decode: (bytes) => new TextDecoder("iso-2022-jp").decode(bytes),
};

test("a stateful encoding reads back across chunk edges", async () => {
  const calls = async (writer) => {
    writer.start("a");
    for (const piece of ["日本", "語", raw("<![CDATA[東"), raw("京]]>"), "x"])
      await writer.write(piece).flush();
    writer.end();
  };
  const bytes = await written(calls, { encoding: ISO_2022_JP });
  expect(parse(ISO_2022_JP.decode(bytes)).content).toEqual(["日本語東京x"]);
});

test("a plug-in whose chunks do not join is refused", async () => {
  const flip = (units) => Array.from(units).reverse();
  const encoding = {
    name: "backwards",
    encode: (text) => Uint8Array.from(flip(Buffer.from(text))),
    decode: (bytes) => Buffer.from(flip(bytes)).toString(),
  };
  const calls = async (writer) => (await writer.start("a").write("x").flush()) ?? writer.end();
  await expect(written(calls, { encoding })).rejects.toMatchObject({ code: "UNENCODABLE" });
});

test("an HTML template keeps its content both ways", () => {
  const { document } = new JSDOM("<template><p>parsed</p></template>").window;
  const { template, p } = tags("http://www.w3.org/1999/xhtml");
  const node = toDOM(template(p("built")), document);
  expect([node.innerHTML, fromDOM(node).textContent]).toEqual(["<p>built</p>", "built"]);
  const parsed = document.querySelector("template");
  parsed.append(" and appended");
  expect(fromDOM(parsed).textContent).toBe("parsed and appended");
});

test.each([
  [{ systemId: "r.dtd" }, ' r SYSTEM "r.dtd"'],
  [{ publicId: "-//A//EN", systemId: 'a".dtd' }, ` r PUBLIC "-//A//EN" 'a".dtd'`],
])("xmldom writes the doctype %j with its quotes, and jsdom holds it without", (doctype, expected) => {
  const source = new Document(new Element("r"), { doctype });
  const made = toDOM(source, new DOMImplementation().createDocument(null, "", null));
  expect(parseDocument(new XMLSerializer().serializeToString(made)).doctype).toBe(expected);
  expect(toDOM(source, new JSDOM().window.document).doctype.systemId).toBe(doctype.systemId);
});
