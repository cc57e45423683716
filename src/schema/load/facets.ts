import { show } from "../../base/errors.js";
import { trimSpace } from "../../syntax/characters.js";
import { builtInType } from "../datatypes/built-ins.js";
import type { Bound, BoundFacet, CountFacet, Facets, SimpleType } from "../datatypes/simple-type.js";
import { derive } from "../datatypes/simple-type.js";
import { against, keyOf } from "../datatypes/simple-values.js";
import { Pattern } from "../patterns/pattern.js";
import { alternatives } from "../wording/phrases.js";
import type { Construct } from "./constructs.js";
import { atConstruct, isSet, refuseSchema } from "./constructs.js";
import type { Resolver } from "./resolver.js";
import { expectValue } from "./resolver.js";

type Draft = { -readonly [Name in keyof Facets]: Facets[Name] };

const WHITE_SPACE = ["preserve", "replace", "collapse"] as const;

/** Pairs of facets of which the first may not exceed the second. With `true`, it must be below it. */
const ORDERED_PAIRS: [CountFacet | BoundFacet, CountFacet | BoundFacet, boolean?][] = [
  ["minLength", "maxLength"],
  ["minLength", "length"],
  ["length", "maxLength"],
  ["fractionDigits", "totalDigits"],
  ["minInclusive", "maxInclusive"],
  ["minExclusive", "maxExclusive"],
  ["minInclusive", "maxExclusive", true],
  ["minExclusive", "maxInclusive", true],
];

/** Whether the facet `name` [applies to](https://www.w3.org/TR/xmlschema-2/#cos-applicable-facets) `type`. */
function applies(name: string, { primitive, item, members, base }: SimpleType): boolean {
  if (!base) return false;
  if (name === "pattern") return true;
  if (name === "enumeration") return primitive.name !== "boolean";
  if (members) return false;
  if (/length$/i.test(name)) return item !== undefined || primitive.length !== undefined;
  if (name.endsWith("Digits")) return primitive.name === "decimal";
  return name === "whiteSpace" || primitive.compare !== undefined;
}

/** The facets of `base`, narrowed by those among the children of `restriction`. */
export function restrictFacets(resolver: Resolver, restriction: Construct, base: SimpleType): Facets {
  const facets: Draft = { ...base.facets };
  const given = new Set<string>();
  const patterns: Pattern[] = [];
  const enumeration = new Map<string, string>();
  for (const facet of restriction.children) {
    const {
      kind,
      attributes: { value },
    } = facet;
    if (value === undefined) continue;
    if (!applies(kind, base))
      refuseSchema(
        facet,
        `The facet ${kind} does not apply to ${base.members ? "a union" : base.item ? "a list" : base.builtIn.name}; remove it`,
      );
    if (kind === "pattern") {
      patterns.push(atConstruct(facet, () => new Pattern(value)));
    } else if (kind === "enumeration") {
      const read = expectValue(facet, "choice", base, value);
      if (base.primitive.name === "NOTATION") resolver.expectNotation(facet, read.text);
      enumeration.set(keyOf(read), read.text);
    } else {
      const rival = kind.replace(/(In|Ex)clusive/, (_, side) => (side === "In" ? "Exclusive" : "Inclusive"));
      if (given.has(kind) || given.has(rival))
        refuseSchema(
          facet,
          `The facet ${kind} cannot follow ${given.has(kind) ? "itself" : rival}; remove one`,
        );
      given.add(kind);
      setFacet(facets, facet, base, value);
    }
  }
  if (patterns.length) facets.patterns = [...facets.patterns, patterns];
  if (enumeration.size) facets.enumeration = enumeration;
  if (given.size) checkConsistency(restriction, facets, base);
  return facets;
}

/** Sets a facet that has one value. */
function setFacet(facets: Draft, facet: Construct, base: SimpleType, text: string): void {
  const { kind } = facet;
  /** Below 0 if the new value allows less than the base's, and above if it allows more. */
  let widening: number;
  if (kind === "whiteSpace") {
    const value =
      WHITE_SPACE.find((each) => each === trimSpace(text)) ??
      refuseSchema(facet, `whiteSpace must be ${alternatives(WHITE_SPACE)}, not ${show(text)}`);
    widening = WHITE_SPACE.indexOf(facets.whiteSpace) - WHITE_SPACE.indexOf(value);
    facets.whiteSpace = value;
  } else if (kind.endsWith("clusive")) {
    const old = facets[kind as BoundFacet];
    // A bound may repeat the base's exclusive one, which is no value of the base.
    const { value, text: spelled } = expectValue(
      facet,
      kind,
      derive(base, { facets: { ...base.facets, [kind]: undefined } }),
      text,
    );
    widening = old ? against(base.primitive, value, old) * (kind.startsWith("min") ? -1 : 1) : 0;
    facets[kind as BoundFacet] = { text: spelled, value };
  } else {
    const value = Number(
      expectValue(
        facet,
        kind,
        builtInType(kind === "totalDigits" ? "positiveInteger" : "nonNegativeInteger"),
        text,
      ).text,
    );
    const change = value - (facets[kind as CountFacet] ?? value);
    widening = kind === "length" ? Math.abs(change) : kind === "minLength" ? -change : change;
    facets[kind as CountFacet] = value;
  }
  if (widening > 0)
    refuseSchema(
      facet,
      `${kind}=${show(text)} allows what the base type does not; a restriction can only narrow it`,
    );
  if (widening && base.facets.fixed.includes(kind))
    refuseSchema(facet, `The base type has fixed ${kind}; leave it as it is`);
  if (isSet(facet, "fixed")) facets.fixed = [...facets.fixed, kind];
}

function checkConsistency(
  restriction: Construct,
  facets: Facets,
  { primitive, facets: inherited }: SimpleType,
): void {
  if (
    facets.length !== undefined &&
    (facets.minLength !== inherited.minLength || facets.maxLength !== inherited.maxLength)
  )
    refuseSchema(restriction, "length cannot stand beside minLength or maxLength; remove one");
  for (const [lower, upper, mustDiffer] of ORDERED_PAIRS) {
    const [low, high] = [facets[lower], facets[upper]];
    if (low === undefined || high === undefined) continue;
    const excess =
      typeof low === "number" ? low - (high as number) : against(primitive, low.value, high as Bound);
    if (excess > 0 || (mustDiffer && excess === 0))
      refuseSchema(
        restriction,
        `${lower} must ${mustDiffer ? "be below" : "not exceed"} ${upper}; correct one`,
      );
  }
}
