// The speed of `Writer`, and the memory of both ways of streaming.
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import builder from "xmlbuilder";
import { Element, stream, Writer } from "../../dist/index.js";
import { inputsFor, NS } from "./data.mjs";
import { fingerprint, inTurns, isolated, ratio, table, time } from "./harness.mjs";

const CALLS = {
  maxml: {
    async sitemap(entries, sink) {
      const writer = new Writer(sink).start("urlset", { namespace: NS.sitemap });
      for (const entry of entries) {
        writer.start("url");
        writer.element("loc", { text: entry.loc }).element("lastmod", { text: entry.lastmod });
        writer
          .element("changefreq", { text: entry.changefreq })
          .element("priority", { text: entry.priority });
        writer.end();
      }
      await writer.end().close();
    },
    async sheet(rows, sink) {
      const writer = new Writer(sink).start("sheetData", { namespace: NS.sheet });
      for (const { r, cells } of rows) {
        writer.start("row", { attributes: { r } });
        for (const { r, s, t, v } of cells)
          writer.start("c", { attributes: { r, s, t } }).element("v", { text: v }).end();
        writer.end();
      }
      await writer.end().close();
    },
  },
  xmlbuilder: {
    sitemap(entries, sink) {
      const writer = builder.begin(sink).ele("urlset", { xmlns: NS.sitemap });
      for (const entry of entries) {
        writer.ele("url");
        writer.ele("loc", entry.loc).up().ele("lastmod", entry.lastmod).up();
        writer.ele("changefreq", entry.changefreq).up().ele("priority", entry.priority).up();
        writer.up();
      }
      writer.end();
    },
    sheet(rows, sink) {
      const writer = builder.begin(sink).ele("sheetData", { xmlns: NS.sheet });
      for (const { r, cells } of rows) {
        writer.ele("row", { r });
        for (const { r, s, t, v } of cells) writer.ele("c", { r, s, t }).ele("v", v).up().up();
        writer.up();
      }
      writer.end();
    },
  },
};

export async function readBack(name, workload) {
  const chunks = [];
  await CALLS[name][workload](inputsFor(workload)[0], (chunk) => void chunks.push(Buffer.from(chunk)));
  return fingerprint([Buffer.concat(chunks).toString()]).hash;
}

export function duration(name, workload) {
  const [input] = inputsFor(workload);
  // The sink does nothing, so xmlbuilder is not charged for turning its strings into bytes.
  return time(() => CALLS[name][workload](input, () => {}));
}

export function writer() {
  const names = Object.keys(CALLS);
  const rows = ["sitemap", "sheet"].map((workload) => {
    const [hash, expected] = names.map((name) => isolated(import.meta.url, "readBack", [name, workload]));
    if (hash !== expected) throw new Error(`The two documents differ for ${workload}`);
    const [ours, theirs] = inTurns(names, (name) => isolated(import.meta.url, "duration", [name, workload]));
    return [workload, ours, theirs, ratio(theirs, ours)];
  });
  table("Call by call, ms", ["", "Writer", "xmlbuilder", "xmlbuilder ÷ Writer"], rows);
}

export async function peak(form, megabytes) {
  let size = 0;
  let pause = 0;
  // Slower than either producer: it stops for 2 ms after every 64 KB.
  const sink = new Writable({
    write(chunk, _, done) {
      size += chunk.length;
      if (size < pause) return done();
      pause = size + 65536;
      setTimeout(done, 2);
    },
  });
  const note = (id) => ({ text: `Record ${id} & more: ${"café au lait, ".repeat(10)}` });
  let live;
  const more = () => {
    if (size < megabytes * 1e6) return true;
    // Taken while the document is still open, so that it counts whatever the producer holds.
    globalThis.gc();
    live = process.memoryUsage().heapUsed / 2 ** 20;
    return false;
  };
  if (form === "stream") {
    function* items() {
      for (let id = 0; more(); id++)
        yield new Element("row", { attributes: { id } }).subelement("note", note(id)).root;
    }
    await pipeline(stream(new Element("rows"), { items: items() }), sink);
  } else {
    const writer = new Writer(sink).start("rows");
    for (let id = 0; more(); id++)
      await writer.start("row", { attributes: { id } }).element("note", note(id)).end().drain();
    await writer.end().close();
  }
  return [process.resourceUsage().maxRSS / 1024, live];
}

export function memory() {
  const flags = ["--max-old-space-size=64", "--expose-gc"];
  const rows = ["stream", "Writer"].flatMap((form) =>
    [100, 1000].map((megabytes) => [
      form,
      `${megabytes}`,
      ...isolated(import.meta.url, "peak", [form, megabytes], flags),
    ]),
  );
  table("Memory under a 64 MB heap, MiB", ["", "MB written", "peak resident", "live heap at the end"], rows);
}
