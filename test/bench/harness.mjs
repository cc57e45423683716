import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { fileURLToPath } from "node:url";
import { SaxesParser } from "saxes";

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median time of `action` in ms: after half a second of warming up, over at least 5 runs and 1.5 seconds. */
export async function time(action) {
  const repeat = async (runs, duration) => {
    const times = [];
    for (const until = performance.now() + duration; times.length < runs || performance.now() < until; ) {
      const start = performance.now();
      await action();
      times.push(performance.now() - start);
    }
    return times;
  };
  await repeat(2, 500);
  return median(await repeat(5, 1500));
}

/** Calls the export `name` of a module in a process of its own, and returns the result. */
export function isolated(moduleUrl, name, args, flags = [], runtime = process.execPath) {
  const worker = fileURLToPath(new URL("worker.mjs", import.meta.url));
  const command = [...flags, worker, moduleUrl, name, JSON.stringify(args)];
  return JSON.parse(execFileSync(runtime, command, { stdio: ["ignore", "pipe", "inherit"] }));
}

/** `measure` for each of `subjects`, taking turns for three rounds so that a slow spell hits all alike. Gives the best of each. */
export function inTurns(subjects, measure) {
  const rounds = [1, 2, 3].map(() => subjects.map(measure));
  return subjects.map((_, i) => Math.min(...rounds.map((round) => round[i])));
}

/** A hash of the names, attributes and text that saxes reads, leaving out indentation, and the number of elements. */
export function fingerprint(documents) {
  const hash = createHash("sha1");
  let elements = 0;
  for (const xml of documents) {
    const parser = new SaxesParser({ xmlns: true });
    parser.on("opentag", ({ uri, local, attributes }) => {
      const plain = Object.values(attributes).filter(({ name }) => !name.startsWith("xmlns"));
      hash.update(JSON.stringify([uri, local, plain.map((each) => [each.uri, each.local, each.value])]));
      elements++;
    });
    parser.on("text", (text) => text.trim() && hash.update(text));
    parser.on("closetag", () => hash.update("\0"));
    try {
      parser.write(xml).close();
    } catch {
      return { hash: "malformed", elements };
    }
  }
  return { hash: hash.digest("hex"), elements };
}

/** Prints a Markdown table under a heading. */
export function table(title, head, rows) {
  const cell = (value) =>
    typeof value === "number" ? value.toFixed(value < 1 ? 2 : value < 100 ? 1 : 0) : (value ?? "-");
  const lines = [head, head.map(() => "---"), ...rows].map((row) => `| ${row.map(cell).join(" | ")} |`);
  console.log(`\n## ${title}\n\n${lines.join("\n")}`);
}

export function ratio(theirs, ours) {
  return `${(theirs / ours).toFixed(1)}×`;
}
