import { readFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { comment, Element, Writer } from "../../../src/index.js";
import { follow, swap } from "../../support/messages.js";
import { scratchFolder } from "../../support/run.mjs";
import { written } from "../../support/streams.js";

const a = (options) => new Element("a", options);

describe("Writer", () => {
  const calls = (advice, bad, good, expected) => swap(advice, written, bad, good, expected);
  follow([
    calls(
      "call it before any comment",
      (w) => w.write(comment("c")).declaration(),
      (w) => w.declaration().write(comment("c"), a()),
      "<!--c--><a/>",
    ),
    calls(
      "call doctype() once",
      (w) => w.doctype({}).doctype({}),
      (w) => w.doctype({}).write(a()),
      "<!DOCTYPE a><a/>",
    ),
    calls(
      "call it before the root",
      (w) => w.start("a").doctype({}),
      (w) => w.doctype({}).start("a").end(),
      "<!DOCTYPE a><a/>",
    ),
    calls(
      "remove the call",
      (w) => w.start("a").end().end(),
      (w) => w.start("a").end(),
      "<a/>",
    ),
    calls(
      "end that first",
      (w) => w.start("a").start("b").end("a"),
      (w) => w.start("a").start("b").end("b").end("a"),
      "<a><b/></a>",
    ),
    calls(
      "give 0 to 1",
      (w) => w.start("a").endTo(2),
      (w) => w.start("a").endTo(0),
      "<a/>",
    ),
    calls(
      "call endTo(0) first",
      (w) => w.start("a").start("b"),
      (w) => w.start("a").start("b").endTo(0),
      "<a><b/></a>",
    ),
    calls(
      "write one",
      () => {},
      (w) => w.write(a()),
      "<a/>",
    ),
    calls(
      "pair its start() and end()",
      (w) => w.tag("a", () => w.start("b")),
      (w) => w.tag("a", () => w.start("b").end()),
      "<a><b/></a>",
    ),
    calls(
      "write text inside an element",
      (w) => w.write("x"),
      (w) => w.start("a").write("x").end(),
      "<a>x</a>",
    ),
    calls(
      "write it inside the first",
      (w) => w.write(a()).write(a()),
      (w) => w.start("a").write(a()).end(),
      "<a><a/></a>",
    ),
    calls(
      "before any content",
      (w) => w.start("a").write("x").set("k", 1),
      (w) => w.start("a").set("k", 1).write("x").end(),
      '<a k="1">x</a>',
    ),
  ]);

  test("createWriteStream()", async () => {
    const folder = scratchFolder();
    const handle = await open(join(folder, "a.xml"), "w");
    expect(() => new Writer(handle)).toThrow("createWriteStream()");
    await new Writer(handle.createWriteStream()).write(a()).close();
    expect(readFileSync(join(folder, "a.xml"), "utf8")).toBe("<a/>");
  });
});
