import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as maxml from "../../src/index.js";
import { compile, consumerFolder } from "../support/compile.js";

const folder = consumerFolder();
const source = (name) => readFileSync(new URL(`${name}.expect.ts`, import.meta.url), "utf8");

const VALUES =
  "Document Element MaXMLError Namespace Schema Writer canonical cdata comment decodeName edit encodeName fromDOM fromObject instruction parse parseFragment raw records schemaTypes stream tags toDOM toObject wrapped xhtml xml xpath";
const TYPES =
  "Attributes CanonicalOptions Content Doctype DocumentOptions EditOptions ElementOptions Encoding ErrorCode FragmentOptions NamespaceOptions ObjectOptions OutputOptions ParseOptions PathVariables Problem ProblemKind RecordOptions RecordSource SchemaFromObjectOptions SchemaSource SchemaToObjectOptions SchemaTypes SchemaTypesOptions Sink StreamOptions StyleRules Tag ToObjectOptions Value XPathResult XPathVariables XmlNode XmlObject";

test("the exports are these and no others", () => {
  expect(Object.keys(maxml).sort().join(" ")).toBe(VALUES);
  const { program } = compile(
    folder,
    { "all.mts": 'export * from "maxml";' },
    { lib: ["es2022"], types: [] },
  );
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(program.getRootFileNames()[0]));
  expect(
    checker
      .getExportsOfModule(module)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(`${VALUES} ${TYPES}`.split(" ").sort());
});

test.each([
  ["core", "mts", ["es2022"]],
  ["core", "cts", ["es2022"]],
  ["dom", "mts", ["es2022", "dom"]],
])("the %s types hold in an .%s file", (name, extension, lib) => {
  expect(compile(folder, { [`${name}.${extension}`]: source(name) }, { lib, types: [] }).errors).toBe("");
});

test("the published declarations are as in their snapshot, which `vitest --update` renews", async () => {
  const declarations = readFileSync(new URL("../../dist/index.d.ts", import.meta.url), "utf8");
  const code = declarations.replace(/^ *\/\*\*.*?\*\/\n/gms, "").replace(/\n{2,}/g, "\n");
  await expect(code).toMatchFileSnapshot("declarations.snap");
});
