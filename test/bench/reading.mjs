// Parsing UTF-8 bytes, and what `edit` and `canonical` cost.
import { canonical, edit, parse, toObject } from "../../dist/index.js";
import { WORKLOADS } from "./data.mjs";
import { fingerprint, inTurns, isolated, ratio, table, time } from "./harness.mjs";
import { race, textsFor } from "./race.mjs";

const escaped = (text) => text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Writes a parser's result again, so that the check sees what it read. `open` gives a node's name, attributes and children. */
function written(node, open) {
  if (typeof node === "string") return escaped(node);
  const [name, attributes, children] = open(node);
  const rest = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value)}"`);
  return `<${name}${rest.join("")}>${children.map((child) => written(child, open)).join("")}</${name}>`;
}

/** For the parsers that give plain objects. */
function writtenObject(object, prefix) {
  const open = ([name, value]) => {
    const entries = typeof value === "string" ? [["#text", value]] : Object.entries(value);
    const attributes = entries
      .filter(([key]) => key.startsWith(prefix))
      .map(([key, each]) => [key.slice(prefix.length), each]);
    const children = entries
      .filter(([key]) => !key.startsWith(prefix))
      .flatMap(([key, each]) => (key === "#text" ? each : [each].flat().map((one) => [key, one])));
    return [name, Object.fromEntries(attributes), children];
  };
  return written(Object.entries(object)[0], open);
}

/** For each library: a function that parses bytes, and one that writes the result. */
const PARSERS = {
  maxml: () => [parse, String],
  toObject: () => [(bytes) => toObject(parse(bytes)), (object) => writtenObject(object, "@")],
  async xml2js() {
    const parser = new (await import("xml2js")).Parser({
      mergeAttrs: true,
      charkey: "#text",
      attrNameProcessors: [(name) => `@${name}`],
      explicitArray: false,
    });
    const read = (bytes) => {
      let result;
      parser.parseString(bytes, (_, object) => (result = object));
      return result;
    };
    return [read, (object) => writtenObject(object, "@")];
  },
  async txml() {
    const { parse } = await import("txml");
    // It leaves references as they are, so its texts are written as they are.
    const write = (node) =>
      node.tagName
        ? `<${node.tagName}${Object.entries(node.attributes)
            .map(([key, value]) => ` ${key}="${value}"`)
            .join("")}>${node.children.map(write).join("")}</${node.tagName}>`
        : node;
    return [(bytes) => parse(bytes.toString(), { selfClosingTags: [], noChildNodes: [] })[0], write];
  },
  async ltx() {
    const { parse } = await import("ltx");
    return [(bytes) => parse(bytes.toString()), String];
  },
  async "parse-xml"() {
    const { parseXml } = await import("@rgrove/parse-xml");
    const open = ({ name, attributes, children }) => [
      name,
      attributes,
      children.map((child) => (child.name ? child : child.text)),
    ];
    return [(bytes) => parseXml(bytes.toString()).root, (root) => written(root, open)];
  },
  async "fast-xml-parser"() {
    const parser = new (await import("fast-xml-parser")).XMLParser({
      ignoreAttributes: false,
      parseTagValue: false,
      trimValues: false,
    });
    return [(bytes) => parser.parse(bytes), (object) => writtenObject(object, "@_")];
  },
  async xmldom() {
    const { DOMParser } = await import("@xmldom/xmldom");
    return [(bytes) => new DOMParser().parseFromString(bytes.toString(), "text/xml"), String];
  },
  "Bun.XML": () => [(bytes) => Bun.XML.parse(bytes), (object) => writtenObject(object, "@")],
};

const filesFor = (workload) => textsFor(workload).map((text) => Buffer.from(text));

export async function readBack(name, workload) {
  const [read, write] = await PARSERS[name]();
  return fingerprint(filesFor(workload).map((bytes) => write(read(bytes))));
}

export async function duration(name, workload) {
  const [read] = await PARSERS[name]();
  const files = filesFor(workload);
  return time(() => files.reduce((count, bytes) => count + Boolean(read(bytes)), 0));
}

export function parsing(
  peers = ["txml", "ltx", "parse-xml", "fast-xml-parser", "xmldom"],
  runtime = undefined,
) {
  // Decoding references is most of the work on the feed, and txml does none of it.
  const counts = (name, workload) => name !== "txml" || workload !== "feed";
  race({
    title: "Parsing UTF-8 bytes, ms",
    module: import.meta.url,
    ours: ["maxml"],
    peers,
    runtime,
    counts,
    workloads: [...WORKLOADS, "invoices"],
  });
}

export function converting() {
  race({
    title: "From UTF-8 bytes to objects, ms",
    module: import.meta.url,
    ours: ["toObject"],
    peers: ["fast-xml-parser", "xml2js"],
  });
}

const JOBS = {
  parse: (bytes) => () => parse(bytes),
  "edit, one change": (bytes) => () => edit(bytes, (root) => root.find(".//*[last()]").set("changed", 1)),
  tostring(bytes) {
    const { root } = parse(bytes);
    return () => root.tostring();
  },
  ...Object.fromEntries(
    ["1.0", "exclusive"].map((algorithm) => [
      `canonical, ${algorithm}`,
      (bytes) => {
        const { root } = parse(bytes);
        return () => canonical(root, { algorithm });
      },
    ]),
  ),
};

export function cost(job, workload) {
  const actions = filesFor(workload).map(JOBS[job]);
  return time(() => actions.reduce((count, action) => count + Boolean(action()), 0));
}

export function costs() {
  const jobs = Object.keys(JOBS);
  const columns = WORKLOADS.map((workload) => {
    const times = inTurns(jobs, (job) => isolated(import.meta.url, "cost", [job, workload]));
    return [...times, ratio(times[1], times[0]), ratio(Math.max(times[3], times[4]), times[2])];
  });
  const rows = [...jobs, "edit ÷ parse", "slower canonical ÷ tostring"].map((name, i) => [
    name,
    ...columns.map((column) => column[i]),
  ]);
  table("Editing and canonical forms, ms", ["", ...WORKLOADS], rows);
}
