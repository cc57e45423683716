// What a bundler keeps of the package, and what loading all of it costs.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { table } from "./harness.mjs";

const IMPORTS = {
  "`{ Element }`": 'export { Element } from "../../dist/index.js"',
  ...Object.fromEntries(
    [
      "xml",
      "fromObject",
      "parse",
      "records",
      "xpath",
      "toObject",
      "edit",
      "canonical",
      "Writer",
      "Schema",
    ].map((name) => [`\`{ Element, ${name} }\``, `export { Element, ${name} } from "../../dist/index.js"`]),
  ),
  "all of maxml": 'export * from "../../dist/index.js"',
  xmlbuilder: 'export { create } from "xmlbuilder"',
  xmlbuilder2: 'export { create } from "xmlbuilder2"',
};

export function size() {
  const resolveDir = fileURLToPath(new URL(".", import.meta.url));
  const rows = Object.entries(IMPORTS).map(([name, contents]) => {
    const options = { bundle: true, minify: true, format: "esm", platform: "node", write: false };
    const [bundle] = buildSync({ ...options, stdin: { contents, resolveDir } }).outputFiles;
    return [name, bundle.contents.length, gzipSync(bundle.contents, { level: 9 }).length];
  });
  table("Bundle, bytes", ["", "minified", "and gzipped"], rows);
}

/** What importing the package adds to a fresh process: the best of 20. */
export function importing() {
  const rows = Object.entries({ import: "index.js", require: "index.cjs" }).map(([how, file]) => {
    const path = JSON.stringify(fileURLToPath(new URL(`../../dist/${file}`, import.meta.url)));
    const script = `(async () => { const start = performance.now(); await ${how}(${path}); console.log(performance.now() - start); })()`;
    return [
      how,
      Math.min(...Array.from({ length: 20 }, () => +execFileSync(process.execPath, ["-e", script]))),
    ];
  });
  table("Loading the package, ms", ["", "time"], rows);
}
