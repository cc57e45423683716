import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, xpath } from "../../src/index.js";
import { outcome } from "../support/errors.js";
import { check } from "./check.js";
import { expression } from "./expressions.js";
import { mutated } from "./mutations.js";

const TOKENS = [
  ..."()[]/@*|$.,:'\"-<>=! \0é\uD83D",
  "::",
  "//",
  "$v",
  "$e",
  " div ",
  "id(",
  "namespace::",
  "position()",
  "constructor",
  "__proto__(",
];

test("any string gives a result or a MaXMLError", () => {
  const document = parse('<?pi?><r xmlns:p="urn:p"><a k="1" xml:id="v">t<!--c--><b/></a><p:c/></r>');
  const variables = { v: "v", e: document.root };
  const counts = { results: 0, refusals: 0 };
  check(
    5000,
    fc.property(
      fc.oneof(mutated(expression, TOKENS), fc.string({ unit: fc.constantFrom(...TOKENS) }), fc.string()),
      (text) => {
        const { value, code } = outcome(() => xpath(document, text, variables).strings);
        if (code) expect(code).toBe("INVALID_PATH");
        else expect(value.every((each) => typeof each === "string")).toBe(true);
        counts[code ? "refusals" : "results"]++;
      },
    ),
  );
  expect(Math.min(counts.results, counts.refusals)).toBeGreaterThan(500);
});
