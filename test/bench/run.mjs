import { cpus } from "node:os";
import { objects } from "./objects.mjs";
import { expressions, paths } from "./questions.mjs";
import { converting, costs, parsing } from "./reading.mjs";
import { large, reading } from "./records.mjs";
import { refusals } from "./refusals.mjs";
import { scaling } from "./scaling.mjs";
import { schemaCosts, schemas } from "./schemas.mjs";
import { importing, size } from "./size.mjs";
import { memory, writer } from "./streaming.mjs";
import { heap, writing } from "./trees.mjs";

/** Under the Bun that the variable `BUN` names, against its built-in XML. */
function bun() {
  if (!process.env.BUN) return console.log("\nSet BUN to the path of Bun to run under it.");
  console.log("\nUnder Bun:");
  objects(["Bun.XML"], process.env.BUN);
  parsing(["Bun.XML"], process.env.BUN);
}

const PARTS = {
  bytes: () => writing("bytes"),
  string: () => writing("string"),
  pretty: () => writing("pretty"),
  objects,
  parse: parsing,
  toObject: converting,
  records: reading,
  costs,
  schemas,
  schemaCosts,
  bun,
  heap,
  writer,
  paths,
  xpath: expressions,
  size,
  import: importing,
  memory,
  large,
  refusals,
  scaling,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`No part is named ${unknown}; the parts are ${Object.keys(PARTS).join(", ")}`);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of asked.length ? asked : Object.keys(PARTS)) PARTS[name]();
