// Has libxml2 judge the documents for generated schemas, and what `schema.fromObject` writes.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse, Schema } from "../../src/index.js";
import { sample } from "../properties/check.js";
import { schemaWithSamples } from "../properties/schemas.js";
import { outcome } from "../support/errors.js";
import { scratchFolder } from "../support/run.mjs";

const folder = scratchFolder();

/** Whether xmllint finds each of `texts` valid. */
function xmllint(schema, texts) {
  const files = texts.map((_, i) => join(folder, `${i}.xml`));
  writeFileSync(join(folder, "schema.xsd"), schema);
  for (const [i, text] of texts.entries()) writeFileSync(files[i], text);
  const { stderr, error } = spawnSync(
    "xmllint",
    ["--noout", "--nonet", "--schema", join(folder, "schema.xsd"), ...files],
    { encoding: "utf8", maxBuffer: 1 << 26 },
  );
  expect(error).toBeUndefined();
  return stderr.includes("failed to compile")
    ? undefined
    : files.map((file) => stderr.includes(`${file} validates`));
}

test("xmllint gives the same verdicts, and accepts all that fromObject returns", () => {
  const counts = { valid: 0, invalid: 0, written: 0, refused: 0 };
  for (const { text, samples } of sample(300, schemaWithSamples)) {
    const schema = new Schema(text);
    const results = samples.map(({ data }) => outcome(() => `${schema.fromObject(data)}`));
    const written = results.flatMap(({ value }) => value ?? []);
    const documents = [...samples.map((each) => each.text), ...written];
    const verdicts = xmllint(text, documents);
    // It refuses a model whose counts it finds ambiguous.
    if (!verdicts) continue;
    const ours = samples.map((each) => schema.problems(parse(each.text)).length === 0);
    for (const [i, document] of documents.entries())
      expect(verdicts[i], `${text}\n${document}`).toBe(ours[i] ?? true);
    for (const [i, { code }] of results.entries()) {
      counts[ours[i] ? "valid" : "invalid"]++;
      counts[code ? "refused" : "written"]++;
      if (code) expect(code).toBe("NOT_VALID");
    }
  }
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(200);
});
