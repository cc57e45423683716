// Building and writing a tree, and the heap that it takes.
import { inputsFor, WORKLOADS } from "./data.mjs";
import { fingerprint, inTurns, isolated, ratio, table, time } from "./harness.mjs";

const PEERS = ["ltx", "aws-xml-builder", "fast-xml-parser", "xmlbuilder", "xmlbuilder2"];
const TITLES = { bytes: "To UTF-8 bytes", string: "To a string", pretty: "To a pretty string" };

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

/** Prints one column a workload. `measure` gives the figures of all `names`, of which maxml is the first. */
function compare(title, names, rivals, measure) {
  const columns = WORKLOADS.map((workload) => {
    const figures = measure(
      workload,
      isolated(import.meta.url, "readBack", ["concatenation", workload, "string"]),
    );
    const best = Math.min(
      ...figures.filter((figure, i) => rivals.includes(names[i]) && Number.isFinite(figure)),
    );
    return [...figures, ratio(best, figures[0])];
  });
  const rows = [...names, "best peer ÷ maxml"].map((name, i) => [
    name,
    ...columns.map((column) => column[i]),
  ]);
  table(title, ["", ...WORKLOADS], rows);
}

export function writing(form) {
  const names = ["maxml", ...PEERS, "concatenation"];
  compare(`${TITLES[form]}, ms`, names, PEERS, (workload, expected) => {
    const hashes = names.map((name) => isolated(import.meta.url, "readBack", [name, workload, form])?.hash);
    if (hashes[0] !== expected.hash) throw new Error(`maxml wrote another document for ${workload}`);
    const right = names.filter((_, i) => hashes[i] === expected.hash);
    const times = inTurns(right, (name) => isolated(import.meta.url, "duration", [name, workload, form]));
    return names.map((name, i) => times[right.indexOf(name)] ?? (hashes[i] && "wrong output"));
  });
}

export function heap() {
  const names = ["maxml", ...PEERS];
  // fast-xml-parser has no elements: its input is the user's own objects.
  const rivals = PEERS.filter((name) => name !== "fast-xml-parser");
  compare("Heap per element, bytes", names, rivals, (workload, { elements }) =>
    names.map((name) =>
      Math.max(
        0,
        isolated(import.meta.url, "retained", [name, workload, "string"], ["--expose-gc"]) / elements,
      ),
    ),
  );
}
