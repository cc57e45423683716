// Checking documents against a schema, beside libxml2 as WebAssembly.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fromObject, parse, Schema } from "../../dist/index.js";
import { scratchFolder } from "../support/run.mjs";
import { inTurns, isolated, ratio, table, time } from "./harness.mjs";
import { invoice, invoiceSchema, paymentSchema, payments } from "./invoices.mjs";

const LIBRARIES = ["maxml", "libxml2-wasm"];
const FILES = () => ({ ...invoiceSchema(), ...paymentSchema() });
const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** The schema of each workload, and the data of its documents. */
const WORKLOADS = {
  "300 invoices that the program has built": ["Invoice.xsd", () => range(300, (i) => invoice(i, 20))],
  "100 files of 200 payments, with patterns": ["Payments.xsd", () => range(100, (i) => payments(i, 200))],
  "300 invoices of 20 KB": ["Invoice.xsd", () => range(300, (i) => invoice(i, 20))],
  "one invoice of 5,000 lines": ["Invoice.xsd", () => [invoice(1, 5000)]],
};

function load(name) {
  const files = FILES();
  return Schema.load(name, (each) => files[each]);
}

const bytesOf = (root) => root.tostring({ pretty: true, encoding: "utf-8" });

export async function duration(name, workload, folder) {
  const [file, data] = WORKLOADS[workload];
  const checker = (await import(`./checkers/${name}.mjs`)).load(join(folder, file));
  const schema = load(file);
  const trees = data().map((each) => schema.fromObject(each));
  const [check, inputs] = workload.endsWith("built")
    ? [checker.tree, trees]
    : [checker.bytes, trees.splice(0).map(bytesOf)];
  return time(() => inputs.forEach(check));
}

/** The best of five times that a whole process takes to check one invoice. */
function freshProcess(name, folder) {
  const script = fileURLToPath(new URL("checkers/once.mjs", import.meta.url));
  return Math.min(
    ...range(5, () => {
      const start = performance.now();
      execFileSync(process.execPath, [
        script,
        name,
        join(folder, "Invoice.xsd"),
        join(folder, "invoice.xml"),
      ]);
      return performance.now() - start;
    }),
  );
}

export function schemas() {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(FILES())) writeFileSync(join(folder, name), text);
  writeFileSync(join(folder, "invoice.xml"), bytesOf(load("Invoice.xsd").fromObject(invoice(1, 20))));
  const row = (label, measure) => {
    const [ours, theirs] = inTurns(LIBRARIES, measure);
    return [label, ours, theirs, `${(theirs / ours).toFixed(2)}×`];
  };
  const size = Object.keys(invoiceSchema()).reduce(
    (sum, name) => sum + readFileSync(join(folder, name)).length,
    0,
  );
  table(
    "Checking against a schema, ms",
    ["", ...LIBRARIES, "its time ÷ ours"],
    [
      ...Object.keys(WORKLOADS).map((each) =>
        row(each, (name) => isolated(import.meta.url, "duration", [name, each, folder])),
      ),
      row(`a fresh process, ${Math.round(size / 1000)} KB of schema and one invoice`, (name) =>
        freshProcess(name, folder),
      ),
    ],
  );
}

/** Each job makes its input from the data of one invoice, and is then timed on that. */
const JOBS = {
  parse: (schema, data) => [bytesOf(schema.fromObject(data(false))), parse],
  "schema.validate": (schema, data) => [
    parse(bytesOf(schema.fromObject(data(false)))),
    (each) => schema.validate(each),
  ],
  fromObject: (_, data) => [data(true), (each) => fromObject(each)],
  "schema.fromObject": (schema, data) => [data(false), (each) => schema.fromObject(each)],
  "schema.toObject": (schema, data) => [
    parse(bytesOf(schema.fromObject(data(false)))),
    (each) => schema.toObject(each),
  ],
};

function prepare(job, count, lines) {
  const schema = load("Invoice.xsd");
  return range(count, (i) => JOBS[job](schema, (prefixed) => invoice(i, lines, prefixed)));
}

export function cost(job, count, lines) {
  const actions = prepare(job, count, lines);
  return time(() => actions.reduce((sum, [input, action]) => sum + Boolean(action(input)), 0));
}

/** The peak resident memory, in MiB, of a process that makes, writes, parses and checks one invoice. */
export function peak(lines) {
  const schema = load("Invoice.xsd");
  schema.toObject(parse(bytesOf(schema.fromObject(invoice(1, lines)))));
  return process.resourceUsage().maxRSS / 1024;
}

export function schemaCosts() {
  const jobs = Object.keys(JOBS);
  const sizes = { "300 × 20 lines": [300, 20], "5,000 lines": [1, 5000], "50,000 lines": [1, 50_000] };
  const columns = Object.values(sizes).map((size) => {
    const times = inTurns(jobs, (job) => isolated(import.meta.url, "cost", [job, ...size]));
    return [
      ...times,
      ratio(times[1], times[0]),
      ratio(times[3], times[2]),
      isolated(import.meta.url, "peak", [size[1]]),
    ];
  });
  const labels = [...jobs, "validate ÷ parse", "schema.fromObject ÷ fromObject", "peak memory for one, MiB"];
  table(
    "What a schema costs on invoices, ms",
    ["", ...Object.keys(sizes)],
    labels.map((label, i) => [label, ...columns.map((column) => column[i])]),
  );
}
