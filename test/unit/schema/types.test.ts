import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Schema, schemaTypes } from "../../../src/index.js";
import { compile, consumerFolder } from "../../support/compile.js";
import { refuses } from "../../support/errors.js";
import { element, holder, MANY, OPTIONAL, restriction, schemaOf, sequence } from "../../support/schemas.js";

const folder = consumerFolder();
const invoices = new Schema(readFileSync(new URL("../../../docs/invoice.xsd", import.meta.url)));

const documentation =
  "<xs:annotation><xs:documentation>*/ boom(); /* @ts-nocheck</xs:documentation></xs:annotation>";
const awkward = schemaOf(`
  ${["class", "Types", "a-b", "a.b", "a_bInput", "string", "Scalar"].map((name) => restriction(name, "xs:string", { enumeration: '"\\' })).join("")}
  <xs:complexType name="Node">${documentation}${sequence(element("child", "Node", MANY), element("v", "a.b", OPTIONAL))}</xs:complexType>
  <xs:complexType name="Leaf"><xs:complexContent><xs:extension base="Node"><xs:attribute name="n" type="xs:int" use="required"/></xs:extension></xs:complexContent></xs:complexType>
  ${element("tree", "Node", 'nillable="true"')}
  ${holder("set", `<xs:all>${element("a", "xs:int")}${element("b", "xs:boolean")}</xs:all><xs:anyAttribute namespace="##other"/>`)}`);

// A line after `@ts-expect-error` must have an error, so each of these shows that the error is at its key.
const PROGRAM = `
import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { type Document, Schema } from "maxml";
import type { Types as Awkward } from "./awkward.mjs";
import type { LineType, LineTypeInput, Types } from "./invoice.mjs";

declare const file: Document;
const schema = Schema.load<Types>("invoice.xsd", readFileSync);
export const later: Promise<Schema<Types>> = Schema.load<Types>(new URL("file:///invoice.xsd"), (url) => readFile(url));
const Line: LineTypeInput = { Item: "Tea", Quantity: null, Price: { "@currency": "EUR", "#text": 1.5 } };
const head = { ID: 1, IssueDate: new Date() };
schema.fromObject({ Invoice: { ...head, Buyer: undefined, Line: [Line] } }, { format: { AmountType: (n) => n.toFixed(2) } });
const frame = schema.fromObject({ Invoice: head }, { tolerate: ["missing"] });
schema.fromObject({ Line }, { within: frame });
schema.fromObject({ Invoice: { ...head, Line,
  // @ts-expect-error
  Stauts: "open",
} }, { timeZone: "UTC" });
schema.fromObject({ Invoice: { ...head, Line,
  // @ts-expect-error
  Status: "payed",
} });
schema.fromObject({ Invoice: { ...head, Line: [{ Item: "Tea",
  // @ts-expect-error
  Price: { "#text": 1 },
}] } });
schema.fromObject({ Invoice: { ...head, Line,
  // @ts-expect-error
  Buyer: [{ Name: "a" }],
} });
const data = schema.toObject(file, { root: "Invoice" });
export const lines: LineType[] = data.Invoice.Line;
export const quantity: number | undefined = lines[0]?.Quantity;
schema.fromObject(data);
// @ts-expect-error
schema.toObject(file, { root: "Order" });

const other = new Schema<Awkward>("");
other.fromObject({ tree: { child: [{ "@xsi:type": "Leaf", "@n": 1, v: '"\\\\' }] } });
export const a: number = other.toObject(file, { root: "set" }).set.a;
// @ts-expect-error
export const b: number = other.toObject(file, { root: "set", ordered: true }).set.a;
other.fromObject(other.toObject(file, { root: "set", ordered: true }));

const untyped = new Schema("");
untyped.fromObject(untyped.toObject(file).Anything.at.all);
`;

test.each([false, true])(
  "the compiler checks the data, with exactOptionalPropertyTypes %s",
  (exactOptionalPropertyTypes) => {
    const sources = {
      "invoice.mts": schemaTypes(invoices),
      "awkward.mts": schemaTypes(awkward),
      "program.mts": PROGRAM,
    };
    const options = {
      exactOptionalPropertyTypes,
      lib: ["es2022"],
      types: ["node"],
      skipLibCheck: true,
      noUnusedLocals: true,
    };
    expect(compile(folder, sources, options).errors).toBe("");
  },
);

test("documentation is TSDoc, and the same schema gives the same text", () => {
  const text = schemaTypes(invoices);
  expect(text).toContain("/** One thing that was sold. */\nexport type LineType =");
  invoices.problems(invoices.fromObject({ Invoice: {} }, { tolerate: ["missing"] }));
  expect(schemaTypes(invoices)).toBe(text);
});

test("roots chooses the top elements", () => {
  expect(schemaTypes(awkward, { roots: ["tree"] })).not.toContain('"set"');
  refuses(() => schemaTypes(awkward, { roots: ["Tree"] }), "INVALID_OPTION");
});
