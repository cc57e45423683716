// The speed and the memory of `records`.
import { appendFileSync, createReadStream, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { SaxesParser } from "saxes";
import { Element, records, stream } from "../../dist/index.js";
import { scratchFolder } from "../support/run.mjs";
import { inputsFor } from "./data.mjs";
import { inTurns, isolated, ratio, table, time } from "./harness.mjs";
import * as concatenation from "./libraries/concatenation.mjs";

/** Each reads chunks of bytes, and gives the number of children that the root's children have. */
const READERS = {
  async maxml(chunks) {
    let count = 0;
    for await (const record of records(chunks, "*"))
      for (let each = record.find("*"); each; each = each.nextElement) count++;
    return count;
  },
  async saxes(chunks) {
    const parser = new SaxesParser({ xmlns: true });
    const decoder = new TextDecoder("utf-8", { fatal: true });
    const open = [];
    let count = 0;
    parser.on("opentag", ({ name, uri, attributes }) => {
      const element = { name, uri, attributes, children: [] };
      if (open.length > 1) open.at(-1).children.push(element);
      open.push(element);
    });
    parser.on("text", (text) => open.length > 1 && open.at(-1).children.push(text));
    parser.on("closetag", () => {
      const { children } = open.pop();
      if (open.length === 1) count += children.length;
    });
    for await (const chunk of chunks) parser.write(decoder.decode(chunk, { stream: true }));
    parser.close();
    return count;
  },
};

function chunksFor(workload) {
  const bytes = Buffer.from(concatenation[workload](inputsFor(workload)[0]));
  return Array.from({ length: Math.ceil(bytes.length / 65536) }, (_, i) =>
    bytes.subarray(i * 65536, (i + 1) * 65536),
  );
}

export const count = (name, workload) => READERS[name](chunksFor(workload));

export function duration(name, workload) {
  const chunks = chunksFor(workload);
  return time(() => READERS[name](chunks));
}

export function reading() {
  const names = Object.keys(READERS);
  const rows = ["sitemap", "sheet", "feed"].map((workload) => {
    const [found, expected] = names.map((name) => isolated(import.meta.url, "count", [name, workload]));
    if (found !== expected) throw new Error(`The records differ for ${workload}`);
    const [ours, theirs] = inTurns(names, (name) => isolated(import.meta.url, "duration", [name, workload]));
    return [workload, ours, theirs, ratio(theirs, ours)];
  });
  table("Records from chunks of 64 KB, ms", ["", "records", "saxes", "saxes ÷ records"], rows);
}

/** Writes a document of about `megabytes`. */
function writeDump(file, megabytes) {
  const row = (id) =>
    `<row id="${id}"><note>Record ${id} &amp; more: ${"café au lait, ".repeat(10)}</note></row>\n`;
  writeFileSync(file, "<rows>");
  for (let id = 0; statSync(file).size < megabytes * 1e6; )
    appendFileSync(file, Array.from({ length: 5000 }, () => row(id++)).join(""));
  appendFileSync(file, "</rows>");
}

export async function peak(job, file) {
  const rows = records(createReadStream(file), "row");
  if (job === "read") {
    for await (const row of rows) if (!row.findtext("note")) throw new Error("A note is missing");
  } else {
    async function* items() {
      for await (const row of rows) if (row.get("id") % 2) yield row;
    }
    await pipeline(
      stream(new Element("rows"), { items: items() }),
      new Writable({ write: (_, __, done) => done() }),
    );
  }
  return process.resourceUsage().maxRSS / 1024;
}

export function longText(megabytes) {
  const piece = Buffer.alloc(100, "x");
  const chunks = [Buffer.from("<r><a>"), ...Array(megabytes * 1e4).fill(piece), Buffer.from("</a></r>")];
  return time(async () => {
    for await (const record of records(chunks, "a"))
      if (record.text.length !== megabytes * 1e6) throw new Error("Text is missing");
  });
}

export function large() {
  const cases = [
    ["read", 100],
    ["filter", 100],
    ["read", 600, 48],
    ["read", 1000],
    ["filter", 1000],
  ];
  const file = join(scratchFolder(), "dump.xml");
  const rows = cases.map(([job, megabytes, heap]) => {
    writeDump(file, megabytes);
    const flags = heap ? [`--max-old-space-size=${heap}`] : [];
    return [
      job,
      `${megabytes}`,
      `${heap ?? "default"}`,
      isolated(import.meta.url, "peak", [job, file], flags),
    ];
  });
  table("Memory of records, MiB", ["", "MB read", "heap limit, MB", "peak resident"], rows);
  const times = [2, 20].map((megabytes) => isolated(import.meta.url, "longText", [megabytes]));
  table(
    "One text in chunks of 100 bytes, ms",
    ["2 MB", "20 MB", "growth"],
    [[...times, ratio(times[1], times[0])]],
  );
}
