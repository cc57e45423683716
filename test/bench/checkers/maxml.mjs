import { readFileSync } from "node:fs";
import { parse, Schema } from "../../../dist/index.js";

export function load(path) {
  const schema = Schema.load(path, readFileSync);
  return { bytes: (bytes) => schema.validate(parse(bytes)), tree: (root) => schema.validate(root) };
}
