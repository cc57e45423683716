// Checks one file and ends, as a command-line tool does.
import { readFileSync } from "node:fs";

const [name, schema, file] = process.argv.slice(2);
const { load } = await import(`./${name}.mjs`);
load(schema).bytes(readFileSync(file));
