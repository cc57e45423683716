import fc from "fast-check";

const scale = Number(process.env.PROPERTY_SCALE ?? 1);
const seed = Number(process.env.PROPERTY_SEED ?? 1);

/** Checks a property from a fixed seed. `PROPERTY_SCALE` multiplies the runs, and `PROPERTY_SEED` picks others. */
export function check(runs, property) {
  return fc.assert(property, { seed, numRuns: runs * scale, includeErrorInReport: true });
}
