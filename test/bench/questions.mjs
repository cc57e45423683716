// `findall` and `xpath` on the sheet.
import { xpath } from "../../dist/index.js";
import { inputsFor } from "./data.mjs";
import { inTurns, isolated, ratio, table, time } from "./harness.mjs";
import { sheet } from "./libraries/maxml.mjs";

/** For each library: from the sheet's tree to a function that gives the matches of a query. Parsing is not timed. */
const LIBRARIES = {
  findall: (root) => (path) => root.findall(path),
  async elementtree(root) {
    const tree = (await import("elementtree")).default.parse(`${root}`).getroot();
    return (path) => tree.findall(path);
  },
  maxml: (root) => (query) => xpath(root, query).elements,
  async fontoxpath(root) {
    const { evaluateXPathToNodes } = (await import("fontoxpath")).default;
    const document = (await import("slimdom")).parseXmlDocument(withoutNamespace(root));
    return (query) => evaluateXPathToNodes(query, document);
  },
  async xpath(root) {
    const { select } = (await import("xpath")).default;
    const { DOMParser } = await import("@xmldom/xmldom");
    const document = new DOMParser().parseFromString(withoutNamespace(root), "text/xml");
    return (query) => select(query, document);
  },
};

const withoutNamespace = (root) => `${root}`.replace(/ xmlns="[^"]*"/, "");
const load = (name, rows) => LIBRARIES[name](sheet(inputsFor("sheet")[0].slice(0, rows)));

export async function count(name, rows, query) {
  return (await load(name, rows))(query).length;
}

export async function search(name, rows, query) {
  const ask = await load(name, rows);
  return time(() => ask(query));
}

function compare(title, names, cases) {
  const lines = cases.map(([rows, query]) => {
    const [matches, ...others] = names.map((name) => isolated(import.meta.url, "count", [name, rows, query]));
    if (others.some((each) => each !== matches)) throw new Error(`The matches differ for ${query}`);
    const times = inTurns(names, (name) => isolated(import.meta.url, "search", [name, rows, query]));
    return [`\`${query}\``, `${rows}`, `${matches}`, ...times, ratio(Math.min(...times.slice(1)), times[0])];
  });
  table(title, ["", "rows", "matches", ...names, "fastest peer ÷ ours"], lines);
}

export function paths() {
  const cases = [1000, 10_000].flatMap((rows) => ["row/c/v", ".//c[@t='str']"].map((path) => [rows, path]));
  compare("findall, ms", ["findall", "elementtree"], cases);
}

const QUERIES = [
  "//c[@t='n'][v > 9900]",
  "/sheetData/row[c[@s='1' and contains(v, 'river')]]",
  "//row[@r mod 10 = 0]/following-sibling::row[1]/c[last()]",
  "//v[starts-with(., 'stone')]/ancestor::row",
];

export function expressions() {
  compare(
    "xpath, ms",
    ["maxml", "fontoxpath", "xpath"],
    QUERIES.map((query) => [1000, query]),
  );
}
