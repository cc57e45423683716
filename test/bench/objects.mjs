// From a ready object, in each library's own dialect, to UTF-8 bytes.
import { inputsFor } from "./data.mjs";
import { fingerprint, time } from "./harness.mjs";
import * as shapes from "./libraries/fast-xml-parser.mjs";
import { race } from "./race.mjs";

/** For each library: where attributes go (a prefix, or the key of a group), the key of text, and a way to get its writer. */
const LIBRARIES = {
  maxml: [
    { prefix: "@", text: "#text" },
    async () => {
      const { fromObject } = await import("../../dist/index.js");
      return (object) => fromObject(object).tostring({ encoding: "utf-8" });
    },
  ],
  "fast-xml-parser": [{ prefix: "@_", text: "#text" }, () => (object) => Buffer.from(shapes.string(object))],
  xmlbuilder: [
    { prefix: "@", text: "#text" },
    async () => {
      const { default: builder } = await import("xmlbuilder");
      return (object) => Buffer.from(builder.create(object, { headless: true }).end());
    },
  ],
  xml2js: [
    { group: "$", text: "_" },
    async () => {
      const builder = new (await import("xml2js")).Builder({ headless: true, renderOpts: { pretty: false } });
      return (object) => Buffer.from(builder.buildObject(object));
    },
  ],
  "xml-js": [
    { group: "_attributes", text: "_text" },
    async () => {
      const { default: convert } = await import("xml-js");
      return (object) => Buffer.from(convert.js2xml(object, { compact: true }));
    },
  ],
  "Bun.XML": [{ prefix: "@", text: "#text" }, () => (object) => Buffer.from(Bun.XML.stringify(object))],
};

function translate(value, dialect) {
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map((each) => translate(each, dialect));
  const object = {};
  for (const [key, each] of Object.entries(value)) {
    if (!key.startsWith("@_")) object[key === "#text" ? dialect.text : key] = translate(each, dialect);
    else if (dialect.group) object[dialect.group] = { ...object[dialect.group], [key.slice(2)]: each };
    else object[dialect.prefix + key.slice(2)] = each;
  }
  return object;
}

async function load(name, workload) {
  const [dialect, writer] = LIBRARIES[name];
  const objects = inputsFor(workload).map((input) => translate(shapes[workload](input), dialect));
  return { objects: JSON.parse(JSON.stringify(objects)), write: await writer() };
}

export async function readBack(name, workload) {
  const { objects, write } = await load(name, workload);
  return fingerprint(objects.map((object) => Buffer.from(write(object)).toString()));
}

export async function duration(name, workload) {
  const { objects, write } = await load(name, workload);
  return time(() => objects.reduce((sum, object) => sum + write(object).length, 0));
}

export function objects(peers = ["fast-xml-parser", "xmlbuilder", "xml2js", "xml-js"], runtime = undefined) {
  race({
    title: "From objects to UTF-8 bytes, ms",
    module: import.meta.url,
    ours: ["maxml"],
    peers,
    runtime,
  });
}
