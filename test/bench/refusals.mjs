// How soon the largest inputs are refused, and what `edit` holds for an element.
import { edit, parse } from "../../dist/index.js";
import { isolated, table } from "./harness.mjs";

const empties = (count) =>
  Buffer.concat([Buffer.from("<r>"), Buffer.alloc(4 * count, "<a/>"), Buffer.from("</r>")]);

export function refuse(job, megabytes) {
  const bytes = empties(megabytes * 250_000);
  const start = performance.now();
  try {
    ({ parse, edit: () => edit(bytes, (root) => root.set("k", 1)) })[job](bytes);
    return ["works", (performance.now() - start) / 1000];
  } catch (error) {
    return [error.code, (performance.now() - start) / 1000];
  }
}

export function held(count) {
  const used = () => {
    globalThis.gc();
    return process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
  };
  const bytes = empties(count);
  const before = used();
  let during = 0;
  edit(bytes, () => {
    during = used();
  });
  return (during - before) / count;
}

export function refusals() {
  const rows = [
    ["parse", 250],
    ["edit", 120],
  ].map(([job, megabytes]) => [
    job,
    `${megabytes}`,
    ...isolated(import.meta.url, "refuse", [job, megabytes], ["--max-old-space-size=4096"]),
  ]);
  table("Only empty elements, under a heap of 4 GB", ["", "MB", "result", "seconds"], rows);
  table(
    "edit, bytes for an element",
    ["500,000 empty elements"],
    [[isolated(import.meta.url, "held", [500_000], ["--expose-gc"])]],
  );
}
