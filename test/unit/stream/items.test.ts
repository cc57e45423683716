import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { Element, stream } from "../../../src/index.js";
import { refuses } from "../../support/errors.js";

const SOURCES = {
  Readable() {
    const items = new Readable({ objectMode: true, read() {} });
    return { items, released: () => items.destroyed, fail: (error) => items.destroy(error) };
  },
  "web stream"() {
    const source = { cancelled: false };
    source.items = new ReadableStream({
      start: (controller) => Object.assign(source, { fail: (error) => controller.error(error) }),
      cancel: () => Object.assign(source, { cancelled: true }),
    });
    return Object.assign(source, { released: () => source.cancelled && !source.items.locked });
  },
};

describe.each(Object.entries(SOURCES))("a %s as items", (_, make) => {
  test.each([0, 1, 2])("is released by a cancel after %i reads", async (reads) => {
    const { items, released } = make();
    const reader = stream(new Element("r", { text: "x" }), { items }).getReader();
    for (let i = 0; i < reads; i++) reader.read();
    await sleep(5);
    await reader.cancel();
    await expect.poll(released).toBe(true);
  });

  test.each([{ prety: true }, { encoding: "none" }])("is released when %j is refused", async (options) => {
    const { items, released } = make();
    refuses(
      () => stream(new Element("r"), { items, ...options }),
      options.prety ? "INVALID_OPTION" : "UNSUPPORTED_ENCODING",
    );
    await expect.poll(released).toBe(true);
  });

  test("that fails before the first read fails that read", async () => {
    const { items, fail } = make();
    const failure = new Error("gone");
    const output = stream(new Element("r"), { items });
    fail(failure);
    await sleep(5);
    await expect(text(output)).rejects.toBe(failure);
  });
});
