import japanese from "encoding-japanese";
import { expect, test } from "vitest";
import { Element, raw } from "../../../src/index.js";
import { parse, plugIn } from "../../support/parse.js";
import { written } from "../../support/streams.js";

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
