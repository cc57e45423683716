// Runs the properties many times over, from a new seed unless PROPERTY_SEED gives one.
import { startVitest } from "vitest/node";

process.env.PROPERTY_SCALE ??= "100";
process.env.PROPERTY_SEED ??= `${Date.now() % 1e9}`;
console.log(`PROPERTY_SCALE=${process.env.PROPERTY_SCALE} PROPERTY_SEED=${process.env.PROPERTY_SEED}`);
await startVitest("test", [], { dir: "test/properties", testTimeout: 0, watch: false });
