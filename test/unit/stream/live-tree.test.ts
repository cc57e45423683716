import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { Element, stream, xml } from "../../../src/index.js";
import { bytesOf } from "../../support/streams.js";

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
