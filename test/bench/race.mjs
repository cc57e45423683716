import { fromObject } from "../../dist/index.js";
import { inputsFor, WORKLOADS } from "./data.mjs";
import { fingerprint, inTurns, isolated, ratio, table } from "./harness.mjs";
import { invoice } from "./invoices.mjs";
import * as concatenation from "./libraries/concatenation.mjs";

/** The documents of a workload. The invoices are indented and have long prefixed names, and serve only for reading. */
export function textsFor(workload) {
  if (workload !== "invoices") return inputsFor(workload).map(concatenation[workload]);
  return Array.from({ length: 300 }, (_, i) => fromObject(invoice(i, 20, true)).tostring({ pretty: true }));
}

/**
 * Prints the times of `ours`, `peers` and `others` on each workload, from the `readBack` and `duration` of `module`.
 * Only those that give the right document are timed.
 */
export function race({
  title,
  module,
  ours,
  peers,
  others = [],
  form,
  runtime,
  counts = () => true,
  workloads = WORKLOADS,
}) {
  const names = [...ours, ...peers, ...others];
  const columns = workloads.map((workload) => {
    const call = (job, name) => isolated(module, job, [name, workload, form], [], runtime);
    const expected = fingerprint(textsFor(workload)).hash;
    const hashes = names.map((name) => call("readBack", name)?.hash);
    const right = names.filter((_, i) => hashes[i] === expected);
    if (!ours.every((name) => right.includes(name)))
      throw new Error(`maxml gave another document for ${workload}`);
    const times = inTurns(right, (name) => call("duration", name));
    const best = Math.min(...times.filter((_, i) => peers.includes(right[i]) && counts(right[i], workload)));
    return [
      ...names.map((name, i) => times[right.indexOf(name)] ?? (hashes[i] && "wrong")),
      ...ours.map((_, i) => ratio(best, times[i])),
    ];
  });
  const labels = [...names, ...ours.map((name) => `fastest peer ÷ ${name}`)];
  table(
    title,
    ["", ...workloads],
    labels.map((label, i) => [label, ...columns.map((column) => column[i])]),
  );
}
