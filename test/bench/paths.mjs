// `findall` against elementtree, on the sheet.
import et from "elementtree";
import { inputsFor } from "./data.mjs";
import { inTurns, isolated, ratio, table, time } from "./harness.mjs";
import { sheet } from "./libraries/maxml.mjs";

const NAMES = ["maxml", "elementtree"];

function treeOf(name, rows) {
  const root = sheet(inputsFor("sheet")[0].slice(0, rows));
  return name === "maxml" ? root : et.parse(root.tostring()).getroot();
}

export function count(name, rows, path) {
  return treeOf(name, rows).findall(path).length;
}

export function search(name, rows, path) {
  const root = treeOf(name, rows);
  return time(() => root.findall(path));
}

export function paths() {
  const cases = [1000, 10_000].flatMap((rows) => ["row/c/v", ".//c[@t='str']"].map((path) => [rows, path]));
  const lines = cases.map(([rows, path]) => {
    const [matches, expected] = NAMES.map((name) => isolated(import.meta.url, "count", [name, rows, path]));
    if (matches !== expected) throw new Error(`The matches differ for ${path}`);
    const [ours, theirs] = inTurns(NAMES, (name) => isolated(import.meta.url, "search", [name, rows, path]));
    return [`\`${path}\``, `${rows}`, `${matches}`, ours, theirs, ratio(theirs, ours)];
  });
  table("findall, ms", ["", "rows", "matches", ...NAMES, "elementtree ÷ maxml"], lines);
}
