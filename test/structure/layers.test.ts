import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { PROJECT } from "../support/run.mjs";

/** The rows of each folder that has folders in it, from the bottom. The files directly in such a folder stand above all its rows. */
const ROWS = {
  ".": [
    ["base"],
    ["syntax", "encodings"],
    ["tree", "scanner"],
    ["output", "path"],
    ["api"],
    ["read", "builders", "objects", "stream", "xpath"],
    ["edit", "interop", "schema"],
  ],
  edit: [["compare"], ["plan"], ["print"]],
  schema: [
    ["automata", "wording"],
    ["datatypes", "patterns"],
    ["components"],
    ["content"],
    ["load", "validate"],
    ["binding"],
  ],
};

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

/** Whether `target` is in the folder of `file`, or in a lower row of the innermost folder that holds both. */
function pointsDown(file, target) {
  const [from, to] = [file, target].map((each) => each.split("/").slice(0, -1));
  if (from.join() === to.join()) return target !== "index.ts";
  let shared = 0;
  while (from[shared] === to[shared]) shared++;
  const rows = ROWS[from.slice(0, shared).join("/") || "."];
  const row = (folder) => (folder ? rows.findIndex((folders) => folders.includes(folder)) : rows.length);
  return row(to[shared]) < row(from[shared]);
}

test("every folder has its row, and only the entry point stands directly in src/", () => {
  const listed = Object.entries(ROWS).flatMap(([outer, rows]) =>
    rows.flat().map((name) => posix.join(outer, name)),
  );
  expect([...new Set(files.map(dirname))].sort()).toEqual([".", ...listed].sort());
  expect(files.filter((file) => dirname(file) === ".")).toEqual(["index.ts"]);
});

test.each([
  ["tree/a.ts", "base/b.ts", true],
  ["tree/a.ts", "scanner/b.ts", false],
  ["edit/a.ts", "edit/print/b.ts", true],
  ["edit/plan/a.ts", "tree/b.ts", true],
  ["edit/plan/a.ts", "edit/print/b.ts", false],
  ["edit/plan/a.ts", "edit/b.ts", false],
  ["edit/a.ts", "index.ts", false],
])("%s importing %s is allowed: %s", (file, target, isAllowed) =>
  expect(pointsDown(file, target)).toBe(isAllowed),
);

test("every import, types included, stays in its folder or points down", () => {
  const wrong = files.flatMap((file) =>
    imports
      .get(file)
      .flatMap((target) =>
        imports.has(target) && pointsDown(file, target) ? [] : `${file} imports ${target}`,
      ),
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

test("test/unit/ has the folders of src/", () => {
  const tops = (folder) => readdirSync(join(PROJECT, folder)).filter((name) => name !== "index.ts");
  expect(tops("test/unit")).toEqual(tops("src"));
});
