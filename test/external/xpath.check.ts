// Has libxml2, through Debian's python3-lxml, answer generated expressions on generated documents.
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, xpath } from "../../src/index.js";
import { sample } from "../properties/check.js";
import { expression } from "../properties/expressions.js";
import { spelledDocument } from "../properties/spelling.js";
import { PROJECT, run } from "../support/run.mjs";

const STANDARD = { p: "urn:p", d: "urn:d", "": "" };

function answerLike(theirs, root, text) {
  const ask = (each) => xpath(root, each, STANDARD);
  if (!Array.isArray(theirs)) return ask(text)[typeof theirs];
  return Array.from({ length: ask(`count(${text})`).number }, (_, i) => {
    const node = `(${text})[${i + 1}]`;
    return ask(`concat(name(${node}), '#', ${node}/@n, '=', ${node})`).string;
  });
}

test("xpath agrees with libxml2", () => {
  const cases = sample(
    150,
    fc.tuple(spelledDocument, fc.array(expression, { minLength: 40, maxLength: 40 })),
  ).map(([text, expressions]) => {
    const document = parse(text.replace("<r ", "<r xml:lang='en-GB' "));
    // Only the root, since lxml always starts at an element, and from one we see nothing round the root.
    return [`${document.root}`, expressions];
  });
  const input = JSON.stringify(cases);
  const answers = JSON.parse(
    run("/usr/bin/python3", [join(PROJECT, "test/external/xpath.py")], { input }).stdout,
  );
  const wrong = [];
  let filled = 0;
  cases.forEach(([text, expressions], i) => {
    const { root } = parse(text);
    expressions.forEach((each, j) => {
      const theirs = answers[i][j].number ? Number(answers[i][j].number) : answers[i][j];
      const ours = answerLike(theirs, root, each);
      filled += Number(Array.isArray(theirs) && theirs.length > 1);
      if (JSON.stringify(ours) !== JSON.stringify(theirs)) wrong.push({ each, text, ours, theirs });
    });
  });
  expect(wrong.sort((a, b) => a.each.length - b.each.length).slice(0, 5)).toEqual([]);
  expect(filled).toBeGreaterThan(300);
});
