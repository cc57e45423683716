import { DOMImplementation } from "@xmldom/xmldom";
import { expect, test } from "vitest";
import { Element, fromDOM, stream, toDOM } from "../../../src/index.js";
import { refusal } from "../../support/errors.js";
import { PROJECT, run } from "../../support/run.mjs";
import { bytesOf, written } from "../../support/streams.js";

test("1,000 levels work in every operation", async () => {
  const root = new Element("p:a", { namespace: "urn:p" });
  let leaf = root;
  for (let i = 0; i < 1000; i++) leaf = leaf.subelement("p:a");
  leaf.text = "x";
  const xml = `<p:a xmlns:p="urn:p">${"<p:a>".repeat(1000)}x${"</p:a>".repeat(1001)}`;
  const calls = (writer) => {
    writer.start("p:a", { namespace: "urn:p" });
    while (writer.depth <= 1000) writer.start("p:a");
    writer.write("x").endTo(0);
  };
  const copies = [
    root,
    root.clone(),
    fromDOM(toDOM(root, new DOMImplementation().createDocument(null, "", null))),
  ];
  for (const each of [...copies, await bytesOf(stream(root)), await written(calls)])
    expect(each.toString()).toBe(xml);
  expect(root.tostring({ indent: 1, hoistNamespaces: true }).split("\n")).toHaveLength(2001);
  expect([leaf.depth, root.textContent, root.findall(".//p:a").length, leaf.namespaces.length]).toEqual([
    1000,
    "x",
    1000,
    1,
  ]);
  expect(root.find(Array(1000).fill("p:a").join("/")) === leaf).toBe(true);
  expect(leaf.parent.append(leaf.remove()).toString()).toBe('<p:a xmlns:p="urn:p"><p:a>x</p:a></p:a>');
});

test("50,000 levels get TOO_DEEP under a 256 MB heap", () => {
  const program = `
    import { Element, stream, Writer } from "maxml";
    const repeat = (value, step) => Array.from({ length: 50000 }).reduce(step, value);
    const down = repeat(new Element("a"), (leaf) => leaf.subelement("a")).root;
    const up = repeat(new Element("a"), (top) => new Element("a").append(top));
    const attempts = [
      () => down.tostring({ pretty: true, hoistNamespaces: true }),
      () => up.toString(),
      () => up.clone(),
      () => up.textContent,
      () => new Response(stream(down)).text(),
      () => repeat(new Element("p:a", { namespace: "urn:p" }), (leaf) => leaf.subelement("p:a")).root.toString(),
      () => repeat(new Writer(() => {}), (writer) => writer.start("a")),
      () => new Element("a").append(repeat([], (inner) => [inner])),
    ];
    for (const attempt of attempts) await (async () => attempt())().catch((error) => console.log(error.code));`;
  const { stdout } = run(
    process.execPath,
    ["--max-old-space-size=256", "--input-type=module", "-e", program],
    { cwd: PROJECT },
  );
  expect(stdout.trim().split(/\s+/)).toEqual(Array(8).fill("TOO_DEEP"));
});

test("output beyond the longest string gets TOO_LARGE, which points to stream", () => {
  const text = "x".repeat(2 ** 20);
  const root = new Element("r");
  for (let i = 0; i < 5000; i++) root.subelement("a", { text });
  expect(refusal(() => root.toString())).toMatchObject({
    code: "TOO_LARGE",
    message: expect.stringContaining("stream()"),
  });
});
