import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { PROJECT } from "../support/run.mjs";

/** From the bottom. The files directly in `src/` come first, and the entry point stands above all. */
const ROWS = [
  ["."],
  ["syntax", "encodings"],
  ["tree", "scanner"],
  ["output", "path"],
  ["api"],
  ["read", "build", "objects", "stream", "xpath"],
  ["edit", "interop"],
];

const files = readdirSync(join(PROJECT, "src"), { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.replaceAll("\\", "/"));
const source = (file) => readFileSync(join(PROJECT, "src", file), "utf8");
const imports = new Map(
  files.map((file) => [
    file,
    ts
      .preProcessFile(source(file))
      .importedFiles.map(({ fileName }) => posix.join(dirname(file), fileName).replace(/js$/, "ts")),
  ]),
);
const row = (file) =>
  file === "index.ts" ? ROWS.length : ROWS.findIndex((folders) => folders.includes(dirname(file)));

test("every import, types included, stays in its folder or points down", () => {
  const isAllowed = (file, target) =>
    imports.has(target) &&
    row(target) >= 0 &&
    (row(target) < row(file) || (dirname(target) === dirname(file) && target !== "index.ts"));
  const wrong = files.flatMap((file) =>
    imports.get(file).flatMap((target) => (isAllowed(file, target) ? [] : `${file} imports ${target}`)),
  );
  expect(wrong).toEqual([]);
});

test("no file stands in a cycle", () => {
  const left = new Set(files);
  for (let size = -1; size !== left.size; ) {
    size = left.size;
    for (const file of left) if (!imports.get(file).some((target) => left.has(target))) left.delete(file);
  }
  expect([...left]).toEqual([]);
});

test("only tree/ touches an element's fields", () => {
  const touches = (file) => /\._(header|parent|next|content|attributes)\b/.test(source(file));
  expect(files.filter((file) => dirname(file) !== "tree" && touches(file))).toEqual([]);
});

test("no two files share a name", () => {
  const names = files.map((file) => basename(file));
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});
