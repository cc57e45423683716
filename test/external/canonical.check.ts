// Has xmllint and xmlsec1 judge the canonical forms, and the manual's signing recipe.
import { spawnSync } from "node:child_process";
import { createHash, generateKeyPairSync } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { canonical, edit, parse } from "maxml";
import { describe, expect, test } from "vitest";
import * as source from "../../src/index.js";
import { build, treeSpec } from "../properties/arbitraries.js";
import { check } from "../properties/check.js";
import { consumerFolder } from "../support/compile.js";
import { PROJECT, run } from "../support/run.mjs";

const folder = consumerFolder();

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test.each([
  ["1.0", "--c14n"],
  ["1.1", "--c14n11"],
  ["exclusive", "--exc-c14n"],
])("generated trees agree with xmllint under %s", (algorithm, flag) => {
  check(
    300,
    fc.property(treeSpec(), (spec) => {
      const nodes = [source.comment(" c "), source.instruction("pi", " data")];
      const document = new source.Document(build(spec), { before: nodes, after: nodes });
      const expected = run("xmllint", ["--nonet", flag, "-"], { input: `${document}` }).stdout;
      expect(source.canonical(document, { algorithm, comments: true })).toBe(expected);
    }),
  );
});

const [, recipe] = /^```ts\n(.*?)^const invoice/ms.exec(
  readFileSync(join(PROJECT, "docs/canonical.md"), "utf8"),
);
const { signElement } = await import(saved("recipe.mjs", transformSync(recipe, { loader: "ts" }).code));

const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
const keys = {
  "--sign": ["--privkey-pem", saved("private.pem", privateKey.export({ type: "pkcs8", format: "pem" }))],
  "--verify": ["--pubkey-pem", saved("public.pem", publicKey.export({ type: "spki", format: "pem" }))],
};
const xmlsec = (action, text) =>
  spawnSync(
    "xmlsec1",
    [
      action,
      ...keys[action],
      "--enabled-reference-uris",
      "same-doc",
      "--id-attr:Id",
      "urn:p:body",
      saved("signed.xml", text),
    ],
    { encoding: "utf8" },
  );

const ENVELOPE = `<e xmlns="urn:d" xmlns:p="urn:p" xmlns:t="urn:t" xml:lang="en" xml:id="e" xml:base="http://example.org/a/b">
  <m xml:space="preserve" xml:base="../c/"><p:body Id="b" xml:base="d" type="t:Code" z="&#9;&#10;"><!--c-->
    <n xmlns="">1&#13; &amp; 🚀</n><t:x p:k="1" k="2"/><y/></p:body></m></e>`;
const EXCLUSIVE = "http://www.w3.org/2001/10/xml-exc-c14n#";

describe.each([
  ...["http://www.w3.org/TR/2001/REC-xml-c14n-20010315", "http://www.w3.org/2006/12/xml-c14n11"].flatMap(
    (id) => [
      [id, []],
      [`${id}#WithComments`, []],
    ],
  ),
  [EXCLUSIVE, []],
  [`${EXCLUSIVE}WithComments`, []],
  [EXCLUSIVE, ["t", "#default"]],
])("%s with the prefixes %j", (algorithm, prefixes) => {
  const document = parse(ENVELOPE);
  signElement(document.root.find(".//p:body"), privateKey, algorithm, prefixes);

  test("xmlsec1 verifies the recipe's signature, until a character changes", () => {
    const { status, stderr } = xmlsec("--verify", `${document}`);
    expect(status, stderr).toBe(0);
    expect(xmlsec("--verify", `${document}`.replace('k="2"', 'k="3"')).stderr).toContain("FAIL");
  });

  test("xmlsec1 verifies a file that was signed in place", () => {
    const sign = (root) => signElement(root.find(".//p:body"), privateKey, algorithm, prefixes);
    const { status, stderr } = xmlsec(
      "--verify",
      edit(ENVELOPE.replace(' xml:space="preserve"', "").replace("<y/>", "\n    <y/>\n  "), sign, {
        layout: false,
      }),
    );
    expect(status, stderr).toBe(0);
  });

  test("a document that xmlsec1 signed gives the digest that it holds", () => {
    const blank = `${document}`.replace(/(?<=<ds:(Digest|Signature)Value>)[^<]+/g, "").replace("🚀", "other");
    const body = parse(xmlsec("--sign", blank).stdout).root.find(".//p:body");
    const content = canonical(body, {
      algorithm,
      prefixes,
      comments: false,
      exclude: body.find("ds:Signature"),
    });
    expect(createHash("sha256").update(content).digest("base64")).toBe(body.findtext(".//ds:DigestValue"));
  });
});
