import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { comment, Document, Element, stream } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";
import { bytesOf } from "../../support/streams.js";

const row = (text) => new Element("row", { text });

/** What a reader gets before the stream fails, and the error. */
async function untilFailure(readable) {
  let text = "";
  try {
    for await (const chunk of readable) text += Buffer.from(chunk);
  } catch (error) {
    return { text, error };
  }
  expect.unreachable("The stream did not fail");
}

test("items follow the content of into, see its namespaces, and are not kept", async () => {
  const root = new Element("rss", { namespace: "urn:d" });
  const into = root.subelement("channel").append(row("old"));
  root.subelement("tail");
  async function* items() {
    yield row("new");
    await sleep(1);
    yield [comment("c"), null];
  }
  const xml = await bytesOf(stream(new Document(root), { into, items: items(), declaration: false }));
  expect(xml.toString()).toBe(
    '<rss xmlns="urn:d"><channel><row>old</row><row>new</row><!--c--></channel><tail/></rss>',
  );
  expect(into.children).toHaveLength(1);
});

test("items are pulled only as the reader asks, and cancelling ends them", async () => {
  const state = { pulled: 0, ended: false };
  function* items() {
    try {
      for (; ; state.pulled++) yield row("x".repeat(1000));
    } finally {
      state.ended = true;
    }
  }
  const reader = stream(new Element("r"), { items: items() }).getReader();
  await sleep(5);
  expect(state.pulled).toBe(0);
  const { value } = await reader.read();
  await sleep(5);
  expect(state.pulled * 1000).toBeLessThan(value.length);
  await reader.cancel();
  expect(state.ended).toBe(true);
});

test("a reader gets what there is while the source is idle", async () => {
  async function* items() {
    yield row("first");
    await new Promise(() => {});
  }
  const reader = stream(new Element("r"), { items: items() }).getReader();
  expect(Buffer.from((await reader.read()).value).toString()).toBe("<r><row>first</row>");
  await reader.cancel();
});

test("a source that throws leaves the output unclosed and the error intact", async () => {
  const failure = new Error("database gone");
  async function* items() {
    yield row(1);
    throw failure;
  }
  const { text, error } = await untilFailure(stream(new Element("r"), { items: items() }));
  expect(text).toBe("<r><row>1</row>");
  expect(error).toBe(failure);
});

test("a bad item fails the stream with its place, and ends the items", async () => {
  const items = (function* () {
    yield* [row(1), row("\0"), row(3)];
  })();
  const { text, error } = await untilFailure(stream(new Element("r"), { items }));
  expect([text, error.path, items.next().done]).toEqual(["<r><row>1</row>", "/r/row[2]", true]);
});

test("bad options are refused at once", () => {
  const root = new Element("r");
  refuses(() => stream(root, { into: new Element("other") }), "INVALID_OPTION");
  refuses(() => stream(root, { items: 3 }), "INVALID_OPTION");
  refuses(() => stream(root, { items: [], hoistNamespaces: true }), "INVALID_OPTION");
  expect(() => stream("<r/>")).toThrow(TypeError);
});
