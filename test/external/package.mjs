// Installs the package outside the checkout, in both ways that the README gives, and uses it there.
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { TOUR } from "../examples/tour.mjs";
import { EXAMPLE, PROJECT, run, scratchFolder } from "../support/run.mjs";

const folder = scratchFolder();
run("npm", ["pack", "--pack-destination", folder], { cwd: PROJECT });
const tarball = join(folder, readdirSync(folder)[0]);
const expected = run(process.execPath, [EXAMPLE]).stdout;

const BOTH_WAYS = `
  const required = require("maxml");
  import("maxml").then((imported) => {
    required.Element.registerNamespace("p", "urn:p");
    console.log(imported.Element === required.Element, String(new imported.Element("p:a")));
  });`;

const TOURS = `
  Promise.all([import("./tour.mjs"), import("maxml")]).then(async ([{ tour }, imported]) => {
    for (const maxml of [imported, require("maxml")]) console.log(await tour(maxml));
  });`;

test("publint and attw find nothing", () => {
  run("npx", ["publint", "--strict", tarball], { cwd: PROJECT });
  run("npx", ["attw", tarball], { cwd: PROJECT });
});

for (const [name, source] of Object.entries({ tarball, git: `git+${pathToFileURL(PROJECT)}` })) {
  test(`installed from ${name}, it runs the example and has one Element`, () => {
    const cwd = join(folder, name);
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), "{}");
    run("npm", ["install", "--no-audit", "--no-fund", source], { cwd });
    assert.deepEqual(
      readdirSync(join(cwd, "node_modules")).filter((entry) => !entry.startsWith(".")),
      ["maxml"],
    );
    copyFileSync(EXAMPLE, join(cwd, "xmp.mjs"));
    assert.equal(run(process.execPath, ["xmp.mjs"], { cwd }).stdout, expected);
    copyFileSync(join(PROJECT, "test/examples/tour.mjs"), join(cwd, "tour.mjs"));
    // The flag makes Node load as it did before it could require an ES module.
    for (const flags of process.features.require_module ? [[], ["--no-experimental-require-module"]] : [[]]) {
      assert.equal(run(process.execPath, [...flags, "-e", TOURS], { cwd }).stdout, `${TOUR}\n${TOUR}\n`);
      assert.equal(
        run(process.execPath, [...flags, "-e", BOTH_WAYS], { cwd }).stdout,
        'true <p:a xmlns:p="urn:p"/>\n',
      );
    }
  });
}
