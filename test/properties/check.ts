import fc from "fast-check";

const scale = Number(process.env.PROPERTY_SCALE ?? 1);
const seed = Number(process.env.PROPERTY_SEED ?? 1);

/** Checks a property from a fixed seed. `PROPERTY_SCALE` multiplies the runs, and `PROPERTY_SEED` picks others. */
export function check(runs, property) {
  return fc.assert(property, { seed, numRuns: runs * scale, includeErrorInReport: true });
}

/** Values of an arbitrary from the same seed, for a judge that takes them all at once. */
export function sample(count, arbitrary) {
  return fc.sample(arbitrary, { seed, numRuns: count * scale });
}
