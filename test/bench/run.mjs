import { cpus } from "node:os";
import { paths } from "./paths.mjs";
import { scaling } from "./scaling.mjs";
import { size } from "./size.mjs";
import { memory, writer } from "./streaming.mjs";
import { heap, writing } from "./trees.mjs";

const PARTS = {
  bytes: () => writing("bytes"),
  string: () => writing("string"),
  pretty: () => writing("pretty"),
  heap,
  writer,
  paths,
  size,
  memory,
  scaling,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`No part is named ${unknown}; the parts are ${Object.keys(PARTS).join(", ")}`);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of asked.length ? asked : Object.keys(PARTS)) PARTS[name]();
