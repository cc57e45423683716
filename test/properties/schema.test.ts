import { readFileSync } from "node:fs";
import { createContext, runInContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Element, parse, Schema, schemaTypes } from "../../src/index.js";
import { outcome } from "../support/errors.js";
import { element, holder, restriction, schemaOf } from "../support/schemas.js";
import { pick } from "./arbitraries.js";
import { check } from "./check.js";
import { schemaWithSamples } from "./schemas.js";

const counts = pick([1, 1], [1, 1], [0, 1], [0, ""], [1, ""], [2, 2], [2, 3], [0, 3], [3, ""], [1, 70]);

/** An expression over the letters a to c, as a pattern and as a content model. It may be ambiguous. */
const { expression } = fc.letrec((tie) => ({
  expression: fc
    .tuple(
      fc.oneof(
        { maxDepth: 2 },
        pick("a", "b", "c"),
        fc.tuple(pick("sequence", "choice"), fc.array(tie("expression"), { minLength: 1, maxLength: 3 })),
      ),
      counts,
    )
    .map(([body, [min, max]]) => {
      const occurs = `minOccurs="${min}" maxOccurs="${max || "unbounded"}"`;
      if (typeof body === "string")
        return { pattern: `${body}{${min},${max}}`, model: element(body, "xs:string", occurs) };
      const [kind, parts] = body;
      return {
        pattern: `(${parts.map(({ pattern }) => pattern).join(kind === "choice" ? "|" : "")}){${min},${max}}`,
        model: `<xs:${kind} ${occurs}>${parts.map(({ model }) => model).join("")}</xs:${kind}>`,
      };
    }),
}));
const patternSchema = (pattern) => schemaOf(restriction("T", "xs:string", { pattern }) + element("v", "T"));

const engine = createContext();

/** Which of `texts` the engine's RegExp matches. It backtracks exponentially on a few nested counts, and such a case is dropped. */
function matchedByEngine(pattern, texts) {
  try {
    const code = `${JSON.stringify(texts)}.map((text) => /^${pattern}$/.test(text))`;
    return runInContext(code, engine, { timeout: 1000 });
  } catch (error) {
    fc.pre(error.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT");
    throw error;
  }
}

test("patterns and content models match what the engine's RegExp matches, and sort finds a valid order", () => {
  const verdicts = [0, 0];
  check(
    400,
    fc.property(
      expression,
      fc.array(fc.string({ unit: pick("a", "a", "b", "c"), maxLength: 7 }), { minLength: 10 }),
      ({ pattern, model }, texts) => {
        const [byPattern, byModel] = [
          patternSchema(pattern),
          schemaOf(holder("r", `<xs:sequence>${model}</xs:sequence>`)),
        ];
        const tree = (letters) => new Element("r").append(letters.map((letter) => new Element(letter)));
        for (const [i, isValid] of matchedByEngine(pattern, texts).entries()) {
          const text = texts[i];
          verdicts[+isValid]++;
          expect(byPattern.problems(new Element("v", { text })).length === 0, text).toBe(isValid);
          expect(byModel.problems(tree([...text])).length === 0, text).toBe(isValid);
          if (isValid)
            expect(byModel.problems(byModel.sort(tree([...text].sort().reverse()))), text).toEqual([]);
        }
      },
    ),
  );
  expect(Math.min(...verdicts)).toBeGreaterThan(500);
});

test("any text is a pattern, or INVALID_SCHEMA", () => {
  const unit = pick(..."ab1()[]{}|?*+.^-,\\", "\\p{L}", "\\d", "{2,3}", "-[", "🚀", "\\P{IsGreek}");
  const codes = new Set();
  check(
    3000,
    fc.property(fc.string({ unit, maxLength: 8 }), (pattern) => {
      codes.add(outcome(() => patternSchema(pattern).problems(new Element("v", { text: "ab🚀" }))).code);
    }),
  );
  expect(codes).toEqual(new Set([undefined, "INVALID_SCHEMA"]));
});

test("a damaged schema can be used, or gets INVALID_SCHEMA with its line", () => {
  const source = readFileSync(new URL("../../docs/invoice.xsd", import.meta.url));
  const name = pick(
    ..."element attribute group attributeGroup all choice any anyAttribute list union extension restriction simpleType complexType complexContent length key field".split(
      " ",
    ),
  );
  const key = pick(
    ..."name ref type base itemType memberTypes value minOccurs maxOccurs default fixed use mixed abstract nillable substitutionGroup form".split(
      " ",
    ),
  );
  const value = pick(
    "0",
    "2",
    "true",
    "",
    "inv:LineType",
    "inv:Invoice",
    "inv:MoneyType",
    "xs:anyType",
    "xs:anySimpleType",
    "xs:ID",
    "xs:NMTOKENS",
    "Line",
    "__proto__",
    null,
  );
  const damage = fc.oneof(
    name.map((each) => (e) => e.rename(`xs:${each}`)),
    fc.tuple(key, value).map((args) => (e) => e.set(...args)),
    fc.nat().map((i) => (e, all) => e.append(all[i % all.length].clone())),
    pick(
      (e) => e.remove(),
      (e) => e.replaceWith(e.children),
    ),
  );
  const Invoice = {
    ID: 1,
    IssueDate: "2026-03-01",
    Line: { Item: "a", Price: { "@currency": "EUR", "#text": 1 } },
  };
  const document = new Schema(source).fromObject({ Invoice });
  let usable = 0;
  check(
    1500,
    fc.property(fc.array(fc.tuple(fc.nat(), damage), { minLength: 1, maxLength: 3 }), (steps) => {
      const { root } = parse(source);
      for (const [index, apply] of steps) {
        const all = root.findall(".//*");
        if (all.length) apply(all[index % all.length], all);
      }
      const { value: schema, code, message } = outcome(() => new Schema(`${root}`));
      if (!schema)
        return void expect([code, message]).toEqual(["INVALID_SCHEMA", expect.stringContaining("(at line ")]);
      usable++;
      expect(schemaTypes(schema)).toContain("export interface Types");
      expect(outcome(() => schema.toObject(document)).code).toBe(
        schema.problems(document).length ? "NOT_VALID" : undefined,
      );
      expect([undefined, "NOT_VALID"]).toContain(outcome(() => schema.fromObject({ Invoice })).code);
    }),
  );
  expect(usable).toBeGreaterThan(100);
});

test("a valid document goes to data and back", () => {
  let valid = 0;
  check(
    150,
    fc.property(schemaWithSamples, ({ text, samples }) => {
      const schema = new Schema(text);
      const names = (root) => root.findall(".//*").map(({ depth, name }) => depth + name);
      for (const { root } of samples.map((sample) => parse(sample.text))) {
        if (schema.problems(root).length > 0) continue;
        valid++;
        const data = JSON.parse(JSON.stringify(schema.toObject(root, { ordered: true })));
        const again = schema.fromObject(data);
        expect([names(again), schema.toObject(again, { ordered: true })]).toEqual([names(root), data]);
      }
    }),
  );
  expect(valid).toBeGreaterThan(300);
});
