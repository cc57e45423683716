// What a user's bundler keeps of the package.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { SHORTENED } from "../../.build/short-names.js";
import { consumerFolder } from "../support/compile.js";
import { PROJECT } from "../support/run.mjs";

const folder = consumerFolder();

function bundle(what, options) {
  const stdin = { contents: `export ${what} from "maxml";`, resolveDir: folder };
  return buildSync({ stdin, bundle: true, format: "esm", write: false, ...options }).outputFiles[0].text;
}

/** The code of the files in a folder of the project, at any depth, without comments. */
function codeIn(path, pattern = /\.ts$/) {
  return readdirSync(join(PROJECT, path), { recursive: true })
    .filter((file) => pattern.test(file))
    .map((file) =>
      readFileSync(join(PROJECT, path, file), "utf8").replace(/\/\*\*.*?\*\/|^ *\/\/ [^\n]*/gms, ""),
    )
    .join("\n");
}

test("a bundle holds only the ways in and out that it imports", () => {
  const marks = [
    "var Cursor",
    "Scanner",
    "Reprinter",
    "CanonicalWriter",
    "Dialect",
    "fourthEdition",
    "Composer",
    "var Document",
  ];
  const found = (names) => marks.filter((mark) => bundle(names).includes(mark));
  expect(found("*")).toEqual(marks);
  expect(found("{ Element }")).toEqual([]);
  expect(found("{ Element, fromObject, canonical }")).toEqual(["CanonicalWriter", "Dialect", "var Document"]);
  expect(bundle("{ xml }")).not.toContain("DoctypeScanner");
});

test.each(["Element", "Element, parse"])(
  "{ %s } brings none of xpath, records, toObject and edit",
  (names) => {
    const marks = [
      "preceding-sibling",
      "var Model",
      "RecordFinder",
      "RecordIterator",
      "ToObjectReader",
      "PrefixPlan",
      "Habits",
      "Spans",
    ];
    const found = (text) => marks.filter((mark) => text.includes(mark));
    expect(found(bundle("*"))).toEqual(marks);
    for (const options of [{}, { platform: "node", conditions: ["worker"] }])
      expect(found(bundle(`{ ${names} }`, options))).toEqual([]);
  },
);

test.each(["Element", "Element, parse"])("{ %s } brings nothing of schema/", (names) => {
  // The build leaves a comment with its file above each piece of code, and a bundler keeps the name of each declaration.
  const pieces = readFileSync(join(PROJECT, "dist/index.js"), "utf8").split(/^(?=\/\/ src\/)/m);
  const declared = (code) => Array.from(code.matchAll(/^(?:var|function\*?) (\w+)/gm), ([, name]) => name);
  const ofSchema = pieces.filter((piece) => piece.startsWith("// src/schema/")).flatMap(declared);
  const brought = (what) => declared(bundle(what)).filter((name) => ofSchema.includes(name));
  expect(brought("{ Schema }").length).toBeGreaterThan(200);
  expect(brought(`{ ${names} }`)).toEqual([]);
});

test.each([
  ["Element", 21_000],
  ["Element, parse", 39_000],
])("{ %s } is within %d bytes, minified and gzipped", (names, limit) => {
  expect(gzipSync(bundle(`{ ${names} }`, { minify: true })).length).toBeLessThanOrEqual(limit);
});

test("the build shortens only names that nothing outside a call can see", () => {
  const shared = [
    codeIn("dist", /^index\.d\.ts$/),
    codeIn("src/tree", /^(storage|header|bindings|namespace|node|snapshots)\.ts$/),
    codeIn("src/syntax", /^names\.ts$/),
    codeIn("src", /(node-writers|script|style)\.ts$/),
  ].join("\n");
  const all = codeIn("src");
  const isShared = (name) =>
    new RegExp(`\\w\\.${name}\\b|^ +(readonly |get )?${name}\\??[:(]`, "m").test(shared);
  expect(["uri", "pretty", "markup"].filter(isShared)).toHaveLength(3);
  expect(
    SHORTENED.filter((name) => isShared(name) || all.includes(`"${name}"`) || !all.includes(name)),
  ).toEqual([]);
});
