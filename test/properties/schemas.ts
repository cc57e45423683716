// Generated schemas, with documents and data for them.
import fc from "fast-check";
import { restriction, schemaText } from "../support/schemas.js";
import { pick } from "./arbitraries.js";

/** Each simple type with values, of which some are valid. */
const VALUES = {
  "xs:int": [1, "-07", "1.5", 2 ** 31],
  "xs:boolean": [true, "0", "yes"],
  "xs:date": ["2024-02-29", new Date("2026-03-01"), "2026-02-29"],
  "t:Money": [1.5, "10.250", 0.125, -1],
  "t:Code": ["AB1", "AB", "ab"],
  "xs:string": ["", " a & b ", 7],
};
const TYPES =
  restriction("Money", "xs:decimal", { fractionDigits: 2, minInclusive: 0 }) +
  restriction("Code", "xs:token", { pattern: "[A-Z]{2}\\d?" });

const counts = pick([1, 1], [1, 1], [0, 1], [0, Infinity], [1, Infinity], [2, 3], [0, 2]);
const simple = pick(...Object.keys(VALUES));

const { type } = fc.letrec((tie) => ({
  type: fc.record({ attribute: fc.option(fc.tuple(simple, fc.boolean())), group: tie("group") }),
  group: fc.record({
    kind: pick("sequence", "sequence", "choice"),
    counts,
    parts: fc.array(tie("particle"), { minLength: 1, maxLength: 3 }),
  }),
  particle: fc.oneof(
    { maxDepth: 2 },
    { weight: 3, arbitrary: fc.record({ simple, counts }) },
    fc.record({ type: tie("type"), counts }),
    tie("group"),
  ),
}));

/**
 * Gives each element a name of its own, so that no model is ambiguous in its names. A count stays only where nothing round
 * it or in it repeats: libxml2 refuses valid content there, so `schema.test.ts` checks those against `RegExp`.
 */
function named(part, names, isRepeated = false) {
  const name = `e${names.count++}`;
  const [min, max] = part.counts ?? [1, 1];
  const counts =
    part.counts && (max > 1 && (isRepeated || part.parts) ? [Math.min(min, 1), Infinity] : [min, max]);
  if (part.parts)
    return { ...part, counts, parts: part.parts.map((each) => named(each, names, isRepeated || max > 1)) };
  return {
    ...part,
    counts,
    name,
    ...(part.type && { type: { ...part.type, group: named(part.type.group, names) } }),
  };
}

function declare({ name, simple, type, kind, parts, counts: [min, max] = [] }) {
  const occurs =
    min === undefined ? "" : ` minOccurs="${min}" maxOccurs="${max === Infinity ? "unbounded" : max}"`;
  if (parts) return `<xs:${kind}${occurs}>${parts.map(declare).join("")}</xs:${kind}>`;
  if (simple) return `<xs:element name="${name}" type="${simple}"${occurs}/>`;
  const attribute = type.attribute
    ? `<xs:attribute name="k" type="${type.attribute[0]}" use="${type.attribute[1] ? "required" : "optional"}"/>`
    : "";
  return `<xs:element name="${name}"${occurs}><xs:complexType>${declare(type.group)}${attribute}</xs:complexType></xs:element>`;
}

/** The children for a particle, as `[name, content]`. Now and then `next` picks a wrong count or value. */
function childrenFor(part, next) {
  const [min, max] = part.counts ?? [1, 1];
  const count = next(60) === 0 ? next(5) : min + next(Math.min(max - min, 2) + 1);
  const value = (name) => VALUES[name][next(next(20) ? 2 : VALUES[name].length)];
  return Array.from({ length: count }).flatMap(() => {
    if (part.parts)
      return (part.kind === "choice" ? [part.parts[next(part.parts.length)]] : part.parts).flatMap((each) =>
        childrenFor(each, next),
      );
    if (part.simple) return [[part.name, { value: value(part.simple) }]];
    const { attribute, group } = part.type;
    return [
      [
        part.name,
        { k: attribute && next(20) ? value(attribute[0]) : undefined, children: childrenFor(group, next) },
      ],
    ];
  });
}

function dataOf({ value, k, children }) {
  if (!children) return value;
  const data = k === undefined ? {} : { "@k": k };
  for (const [name, content] of children) data[name] = [...(data[name] ?? []), dataOf(content)];
  return Object.fromEntries(Object.entries(data).reverse());
}

function textOf([name, { value, k, children }]) {
  const spell = (each) =>
    each instanceof Date ? each.toJSON().slice(0, 10) : `${each}`.replace("&", "&amp;");
  return `<${name}${k === undefined ? "" : ` k="${spell(k)}"`}>${children ? children.map(textOf).join("") : spell(value)}</${name}>`;
}

/** A schema's text, and some samples for it, each as a document's text and as data. */
export const schemaWithSamples = fc.tuple(type, fc.integer()).map(([top, seed]) => {
  const root = named({ type: top }, { count: 0 });
  const next = (count) => {
    seed = (Math.imul(seed, 1103515245) + 12345) >>> 0;
    return (seed >>> 8) % count;
  };
  const samples = Array.from({ length: 8 }, () => childrenFor(root, next)[0] ?? ["e0", { children: [] }]).map(
    (child) => ({
      text: textOf(child).replace("<e0", '<e0 xmlns="urn:t"'),
      data: { e0: dataOf(child[1]) },
    }),
  );
  return { text: schemaText(TYPES + declare(root), "urn:t"), samples };
});
