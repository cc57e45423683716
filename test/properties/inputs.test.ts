import fc from "fast-check";
import { expect, test } from "vitest";
import { Document, encodeName, fromObject, parse, xml } from "../../src/index.js";
import { SINGLE_BYTE, UNICODE } from "../support/encodings.mjs";
import { outcome } from "../support/errors.js";
import { decode, parse as saxes } from "../support/parse.js";
import { readRoot } from "../support/slimdom.js";
import { build, hostileText, layoutOptions, pick, treeSpec } from "./arbitraries.js";
import { check } from "./check.js";
import { mutated } from "./mutations.js";
import { spelledDocument } from "./spelling.js";

test("parse gives the tree back, for every option and encoding", () => {
  check(
    400,
    fc.property(
      treeSpec(),
      layoutOptions,
      pick(...SINGLE_BYTE, ...UNICODE),
      fc.boolean(),
      (spec, options, encoding, hoistNamespaces) => {
        const root = build(spec);
        const bytes = root.tostring({ ...options, encoding, hoistNamespaces });
        expect(saxes(`${parse(bytes)}`)).toEqual(saxes(decode(bytes, encoding)));
        const compact = { ...options, pretty: false, sortAttributes: false, encoding };
        expect(saxes(`${parse(new Document(root).tostring(compact))}`)).toEqual(saxes(`${root}`));
      },
    ),
  );
});

/** slimdom reads no parameter entities, and takes `p:1` for a name. It also takes URIs that we refuse by design. */
function isBeyondSlimdom(text, message = "") {
  return (
    /\[[^<]*%|>\s*%/.test(text) ||
    /starts or ends with white space|^"[^"]*:[^"]*" is not an XML name/.test(message)
  );
}

test("a mutated document is accepted exactly if slimdom accepts it, reads the same, and survives writing", () => {
  const counts = { accepted: 0, refused: 0 };
  check(
    3000,
    fc.property(mutated(spelledDocument), (text) => {
      const ours = outcome(() => parse(text));
      fc.pre(!isBeyondSlimdom(text, ours.message));
      let theirs = null;
      try {
        theirs = readRoot(text);
      } catch (error) {
        expect(ours.code, `${error}\n${text}`).toBeDefined();
      }
      counts[theirs ? "accepted" : "refused"]++;
      if (!theirs) return;
      expect(ours.message, text).toBeUndefined();
      expect(readRoot(`${ours.value.root}`)).toEqual(theirs);
      expect(`${parse(`${ours.value}`)}`).toBe(`${ours.value}`);
    }),
  );
  expect(Math.min(counts.accepted, counts.refused)).toBeGreaterThan(500);
});

const HOLES = [
  [(text) => xml`<a>]]${text}></a>`, (read) => read.content[0].slice(2, -1)],
  [(text) => xml`<a>\n${text}\n</a>`, (read) => read.content[0] ?? ""],
  [(text) => xml`<a k=${text}/>`, (read) => read.attributes[0][1]],
  [(text) => xml`<a k='&amp;${text};'/>`, (read) => read.attributes[0][1].slice(1, -1)],
  [(text) => xml`<a ${{ k: text }}/>`, (read) => read.attributes[0][1]],
  [(text) => xml`<a xmlns="${text}"/>`, (read) => read.name.slice(1, -2)],
  [(text) => xml`<a><![CDATA[]${text}>]]></a>`, (read) => read.content[0].slice(1, -1)],
  [(text) => xml`<a><!--${text}--></a>`, (read) => read.content[0].comment],
  [(text) => xml`<a><?pi ${text}?></a>`, (read) => read.content[0].data],
];

test("any string in any kind of hole reads back as that string, or is refused", () => {
  const written = new Set();
  check(
    3000,
    fc.property(pick(...HOLES), hostileText, ([make, pickOut], text) => {
      const { value, message } = outcome(() => `${make(text)}`);
      if (!value)
        return void expect(text, message).toMatch(
          /[^\t\n -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]|--|-$|\?>|^\s|\s$/u,
        );
      written.add(make);
      expect(pickOut(readRoot(value))).toBe(text);
    }),
  );
  expect(written.size).toBe(HOLES.length);
});

test("any JSON value gives well-formed XML or a MaXMLError", () => {
  const key = pick(
    ..."a b p:a {urn:1}a @k @p:k @xmlns @xmlns:p @ #text #text1 #cdata #comment __proto__ toJSON $ 1".split(
      " ",
    ),
    "",
  );
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 4 },
      pick("urn:1", 1, null, true),
      hostileText,
      fc.array(tie("data"), { maxLength: 2 }),
      fc.dictionary(key, tie("data"), { maxKeys: 3 }),
    ),
  }));
  const options = pick(undefined, { nulls: "nil" }, { nulls: "skip" }, { names: encodeName });
  let written = 0;
  check(
    3000,
    fc.property(
      fc.oneof(fc.jsonValue(), fc.record({ a: data }), fc.record({ a: fc.jsonValue() })),
      options,
      (value, options) => {
        const json = JSON.stringify(value);
        const parsed = JSON.parse(json);
        const result = outcome(() => `${fromObject(parsed, options)}`);
        if (result.value) written += Number(saxes(result.value).name !== "");
        expect(JSON.stringify(parsed)).toBe(json);
      },
    ),
  );
  expect(written).toBeGreaterThan(500);
});
