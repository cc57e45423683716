import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { Schema, schemaTypes } from "../../src/index.js";
import { compile, consumerFolder } from "../support/compile.js";
import { PROJECT } from "../support/run.mjs";

const pages = [
  "README.md",
  ...readdirSync(join(PROJECT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(PROJECT, page), "utf8");

// Each `ts` block is a whole program. A `text` or `xml` block right after it is what it prints.
const examples = pages.flatMap((page) =>
  Array.from(
    read(page).matchAll(/^```ts\n(.*?)^```\n(?:\n```(?:text|xml)\n(.*?)^```)?/gms),
    ([, code, output], index) => ({
      name: `${page.replace(/\W/g, "-")}-${index + 1}`,
      code,
      output: output ?? "",
    }),
  ),
);

const folder = consumerFolder();
const compiled = {};
beforeAll(() => {
  // The examples load this schema, and one imports the types that another writes.
  const schema = read("docs/invoice.xsd");
  writeFileSync(join(folder, "invoice.xsd"), schema);
  writeFileSync(join(folder, "invoice-types.ts"), schemaTypes(new Schema(schema)));
  const sources = Object.fromEntries(examples.map(({ name, code }) => [`${name}.mts`, code]));
  Object.assign(compiled, compile(folder, sources, { lib: ["es2022"], types: ["node"], skipLibCheck: true }));
}, 120_000);

test("every example type-checks", () => {
  expect(examples.length).toBeGreaterThan(pages.length);
  expect(compiled.errors).toBe("");
});

test.each(examples)("$name prints what the page shows", ({ name, output }) => {
  const printed = execFileSync(process.execPath, [`${name}.mjs`], { cwd: folder, encoding: "utf8" });
  expect(printed).toBe(output);
});

test.each(pages)("the links of %s lead to files", (page) => {
  const targets = Array.from(
    read(page)
      .replace(/^```.*?^```/gms, "")
      .matchAll(/\]\((?!https?:)([\w./-]+)(?:#[\w-]+)?\)/g),
    (match) => match[1],
  );
  expect(targets.filter((target) => !existsSync(join(PROJECT, dirname(page), target)))).toEqual([]);
});
