// Building and writing a tree, and the heap that it takes.
import { inputsFor, WORKLOADS } from "./data.mjs";
import { fingerprint, isolated, table, time } from "./harness.mjs";
import { race } from "./race.mjs";

const PEERS = ["ltx", "aws-xml-builder", "fast-xml-parser", "xmlbuilder", "xmlbuilder2"];
const TITLES = { bytes: "To UTF-8 bytes", string: "To a string", pretty: "To an indented string" };

async function load(name, workload, form) {
  const library = await import(`./libraries/${name}.mjs`);
  const bytes = library.bytes ?? ((tree) => Buffer.from(library.string(tree)));
  return {
    build: library[workload],
    write: form === "bytes" ? bytes : library[form],
    inputs: inputsFor(workload),
  };
}

export async function readBack(...args) {
  const { build, write, inputs } = await load(...args);
  return write && fingerprint(inputs.map((input) => Buffer.from(write(build(input))).toString()));
}

export async function duration(...args) {
  const { build, write, inputs } = await load(...args);
  return time(() => {
    let sum = 0;
    for (const input of inputs) {
      const output = write(build(input));
      // Reading a character flattens a rope, as any use of the string would.
      sum += typeof output === "string" ? output.charCodeAt(output.length >> 1) : output.length;
    }
    return sum;
  });
}

export async function retained(...args) {
  const { build, inputs } = await load(...args);
  const used = () => {
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  };
  const before = used();
  // A global, so that the collector cannot take them early.
  globalThis.kept = [inputs, inputs.map(build)];
  return used() - before;
}

export function writing(form) {
  const ours = form === "bytes" ? ["maxml", "maxml-templates", "maxml-tags"] : ["maxml-declared"];
  race({
    title: `${TITLES[form]}, ms`,
    module: import.meta.url,
    ours,
    // ltx does not escape text when it indents.
    peers: form === "pretty" ? PEERS.filter((name) => name !== "ltx") : PEERS,
    others: ["concatenation"],
    form,
  });
}

export function heap() {
  const counts = WORKLOADS.map(
    (workload) => isolated(import.meta.url, "readBack", ["concatenation", workload, "string"]).elements,
  );
  const rows = ["maxml", ...PEERS].map((name) => [
    name,
    ...WORKLOADS.map((workload, i) =>
      Math.max(
        0,
        isolated(import.meta.url, "retained", [name, workload, "string"], ["--expose-gc"]) / counts[i],
      ),
    ),
  ]);
  table("Heap per element, bytes", ["", ...WORKLOADS], rows);
}
