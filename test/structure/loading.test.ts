import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { Document, Element, stream, tags } from "../../src/index.js";
import { compile, consumerFolder } from "../support/compile.js";
import { refusal } from "../support/errors.js";
import { PROJECT, run } from "../support/run.mjs";

const folder = consumerFolder();
const node = (...args) => run(process.execPath, args, { cwd: folder });

test.each([{}, { customExportConditions: [""] }])("jest's jsdom needs no set-up, with %j", (options) => {
  const source = `
    const { Element, edit } = require("maxml");
    test("writes", () => {
      const text = "é 🚀 & ".repeat(40);
      const element = new Element("größe", { text });
      const expected = "<größe>" + text.replaceAll("&", "&amp;") + "</größe>";
      expect(typeof TextEncoder).toBe("undefined");
      expect(element.toString()).toBe(expected);
      expect(Buffer.from(element.tostring({ encoding: "utf-8" })).toString()).toBe(expected);
      expect(Buffer.from(edit(Buffer.from("<é>1</é>"), (root) => root.append("€"))).toString()).toBe("<é>1€</é>");
      expect(() => new Element("a", { text: text + "\\uD83D" }).toString()).toThrow("U+D83D");
    });`;
  writeFileSync(join(folder, "jsdom.test.js"), source);
  const config = JSON.stringify({ rootDir: folder, transform: {}, testEnvironmentOptions: options });
  const { stderr } = node(join(PROJECT, "node_modules/jest/bin/jest.js"), "--env=jsdom", "--config", config);
  expect(stderr).toContain("1 passed");
});

test.each([
  { platform: "neutral" },
  { platform: "browser" },
  { platform: "browser", conditions: ["worker"] },
  { platform: "neutral", conditions: ["workerd", "worker", "browser"] },
  { platform: "node" },
  { platform: "node", conditions: [] },
])("a bundle for %j that imports and requires holds one copy", (options) => {
  writeFileSync(join(folder, "required.cjs"), 'exports.Required = require("maxml").Element;');
  const contents = `
    import { Element } from "maxml";
    import { Required } from "./required.cjs";
    console.log(Element === Required);`;
  const outfile = join(folder, "bundle.mjs");
  buildSync({ ...options, bundle: true, format: "esm", outfile, stdin: { contents, resolveDir: folder } });
  expect(node(outfile).stdout).toBe("true\n");
});

test("what another copy made is refused as such, but for its elements, which work", () => {
  const other = createRequire(import.meta.url)("../../dist/index.cjs");
  const namespace = new other.Namespace("p", "urn:p");
  for (const attempt of [
    () => new Element("a").append(other.comment("c")),
    () => new Element("a", { namespace }),
    () => new Document(new Element("a"), { before: [other.comment("c")] }),
    () => tags(namespace),
    () => stream(new other.Document(new other.Element("a"))),
  ]) {
    expect(attempt).toThrow("another copy of maxml");
  }
  expect(`${new Element("a").append(new other.Element("b").append(other.comment("c")))}`).toBe(
    "<a><b><!--c--></b></a>",
  );
});

test("appending a document points to its root", () => {
  const document = new Document(new Element("b"));
  expect(refusal(() => new Element("a").append(document)).message).toContain("document.root");
});

test("a default import is a type error where it would fail, and works where it is none", () => {
  const source = 'import maxml from "maxml";\nconsole.log(String(new maxml.Element("a")));';
  const options = { lib: ["es2022", "dom"], types: [] };
  expect(compile(folder, { "default.mts": source }, options).errors).toContain("no default export");
  expect(compile(folder, { "default.cts": source }, options).errors).toBe("");
  for (const flags of process.features.require_module ? [[], ["--no-experimental-require-module"]] : [[]])
    expect(node(...flags, "default.cjs").stdout).toBe("<a/>\n");
});
