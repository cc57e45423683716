import { describe, expect, test } from "vitest";
import { cdata, comment, Element, Writer } from "../../../src/index.js";
import { refusal, refuses } from "../../support/errors.js";
import { written } from "../../support/streams.js";

const text = async (calls, options) => (await written(calls, options)).toString();
const silent = (options) => new Writer(() => {}, options);

test("writes a whole document call by call", async () => {
  const calls = (writer) =>
    writer
      .declaration({ standalone: true })
      .declaration()
      .doctype({ systemId: "r.dtd" })
      .write(comment("before"))
      .start("r")
      .set("p:k", 1)
      .registerNamespace("p", "urn:p")
      .element("p:a", { text: "x" })
      .tag("b", { attributes: { id: writer.nextId() } }, () => writer.write("y", cdata("z")))
      .end("r")
      .write(comment("after"));
  expect((await text(calls, { pretty: true })).split("\n")).toEqual([
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>',
    '<!DOCTYPE r SYSTEM "r.dtd">',
    "<!--before-->",
    '<r p:k="1" xmlns:p="urn:p">',
    "  <p:a>x</p:a>",
    '  <b id="id-1">y<![CDATA[z]]></b>',
    "</r>",
    "<!--after-->",
  ]);
});

test("a tree sees the open elements' namespaces, and is left as it was", async () => {
  const tree = new Element("a").set("p:k", 1);
  const calls = (writer) =>
    writer.start("r", { namespace: "urn:d" }).set("xmlns:p", "urn:p").write(tree, tree).end();
  expect(await text(calls)).toBe('<r xmlns:p="urn:p" xmlns="urn:d"><a p:k="1"/><a p:k="1"/></r>');
  expect([tree.parent, tree.namespace]).toEqual([null, null]);
});

test("a prefix is declared where it is first used", async () => {
  const calls = (writer) => writer.start("r").start("m").element("p:a", { namespace: "urn:p" }).endTo(0);
  expect(await text(calls)).toBe('<r><m><p:a xmlns:p="urn:p"/></m></r>');
  refuses(() => silent({ hoistNamespaces: true }), "INVALID_OPTION");
});

test("indenting stops at an element's first text", async () => {
  const calls = (writer) => writer.start("p").element("b").write("x").element("i").end();
  expect(await text(calls, { pretty: true })).toBe("<p>\n  <b/>x<i/></p>");
});

test("a surrogate pair and ]]> may be cut by a flush", async () => {
  const calls = async (writer) => {
    writer.start("a");
    for (const piece of ["\uD83D", "\uDE80]", "]", ">"]) await writer.write(piece).flush();
    writer.end();
  };
  const bytes = await written(calls, { escape: "required", encoding: "utf-16", declaration: false });
  expect(bytes.toString("utf16le")).toBe("\uFEFF<a>🚀]]&gt;</a>");
});

test("tag waits for an async body, and leaves the element open if the body throws", async () => {
  const failure = new Error("body");
  const calls = async (writer) => {
    await writer.tag("r", async () => {
      await null;
      await expect(writer.tag("a", () => Promise.reject(failure))).rejects.toBe(failure);
      expect(writer.depth).toBe(2);
      writer.endTo(1);
    });
  };
  expect(await text(calls)).toBe("<r><a/></r>");
});

test("nextId gives distinct valid ids", () => {
  const writer = silent();
  const ids = Array.from({ length: 30 }, (_, i) => writer.nextId(i % 2 ? "a" : "a1"));
  expect(new Set(ids).size).toBe(30);
  refuses(() => writer.nextId("1 a"), "INVALID_NAME");
});

describe("a refused record", () => {
  const large = () => new Element("row").append("x".repeat(200_000), new Element("cell", { text: "\0" }));
  test.each([
    ["text", (writer) => writer.element("row", { text: "\0" }), "/r/row[2]"],
    ["an attribute", (writer) => writer.start("row", { attributes: { k: "\0" } }), "/r/row[2]/@k"],
    ["a prefix", (writer) => writer.element("row", { attributes: { "p:k": 1 } }), "/r/row[2]/@p:k"],
    ["a name", (writer) => writer.element("a b"), "/r"],
    ["the end of a large tree", (writer) => writer.write(new Element("ok"), large()), "/r/row[2]/cell"],
  ])("with bad %s writes nothing, and the next goes through", async (_, bad, path) => {
    const calls = (writer) => {
      writer.start("r").element("row", { text: 1 });
      expect(refusal(() => bad(writer)).path).toBe(path);
      writer.element("row", { text: 2 }).end();
    };
    expect(await text(calls, { indent: 0 })).toBe("<r>\n<row>1</row>\n<row>2</row>\n</r>");
  });

  test("whose start tag cannot be written is dropped by endTo", async () => {
    const calls = (writer) => {
      writer.start("r").start("row").set("p:k", 1);
      refuses(() => writer.write("x"), "UNKNOWN_PREFIX");
      writer.endTo(1).element("ok").end();
    };
    expect(await text(calls)).toBe("<r><ok/></r>");
  });
});

describe("misuse", () => {
  test.each([
    ["an attribute after content", (writer) => writer.write("x").set("k", 1)],
    ["a declaration after content", (writer) => writer.element("c").registerNamespace("p", "urn:p")],
    ["a wrong end", (writer) => writer.end("a")],
    ["a late XML declaration", (writer) => writer.declaration()],
    ["a late doctype", (writer) => writer.doctype({})],
    ["endTo beyond the depth", (writer) => writer.endTo(3)],
  ])("%s names the open elements", (_, misuse) => {
    const error = refusal(() => misuse(silent().start("a").start("b")));
    expect(error).toMatchObject({ code: "WRITER_STATE", message: expect.stringContaining("/a/b") });
  });

  test.each([
    ["a second root", (writer) => writer.element("a").start("b")],
    ["a second root as a tree", (writer) => writer.write(new Element("a"), new Element("b"))],
    ["text before the root", (writer) => writer.write("x")],
    ["CDATA after the root", (writer) => writer.element("a").write(cdata("x"))],
    ["an end with nothing open", (writer) => writer.end()],
  ])("%s is refused", (_, misuse) => refuses(() => misuse(silent()), "WRITER_STATE"));

  test("close needs one finished root, and nothing can follow it", async () => {
    const writer = silent();
    await expect(writer.close()).rejects.toMatchObject({ code: "WRITER_STATE" });
    await expect(writer.start("a").close()).rejects.toMatchObject({ code: "WRITER_STATE", path: "/a" });
    await writer.end().close();
    refuses(() => writer.write(comment("late")), "WRITER_STATE");
  });
});

test("any number of comments can follow the doctype", async () => {
  const comments = Array(150_000).fill(comment(""));
  const bytes = await written((writer) => writer.doctype({}).write(comments).element("r"));
  expect(`${bytes}`).toBe(`<!DOCTYPE r>${"<!---->".repeat(150_000)}<r/>`);
});
