import { collapseSpaces } from "../../syntax/attribute-lists.js";
import { replaceRuns } from "../../syntax/characters.js";
import type { Decimal } from "./decimals.js";
import type { Primitive, UriLookup } from "./primitives.js";
import type { Bound, BoundFacet, CountFacet, Facets, SimpleType, TextPattern } from "./simple-type.js";

/** A text that is valid for a simple type. */
export interface SimpleValue {
  readonly broken: undefined;
  /** For a union, the member that took it. */
  readonly type: SimpleType;
  /** With its white space as the type says. */
  readonly text: string;
  readonly value: unknown;
  /** Only for a list. */
  readonly items: SimpleValue[] | undefined;
}

/** Why a text is not valid. For a list it may be about one item. */
export interface Fault {
  readonly broken: "form" | "pattern" | "enumeration" | "union" | CountFacet | BoundFacet;
  readonly type: SimpleType;
  readonly text: string;
}

/** `text` with its [white space](https://www.w3.org/TR/xmlschema-2/#rf-whiteSpace) dealt with. */
export function normalize(text: string, whiteSpace: Facets["whiteSpace"]): string {
  if (whiteSpace === "preserve" || !/[\t\n\r ]/.test(text)) return text;
  const spaced = /[\t\n\r]/.test(text) ? replaceRuns(text, /[\t\n\r]/g, " ") : text;
  return whiteSpace === "collapse" && /^ | $| {2}/.test(spaced) ? collapseSpaces(spaced) : spaced;
}

/** Reads `raw` as a value of `type`, or says which rule it breaks. */
export function readValue(type: SimpleType, raw: string, uriOf: UriLookup): SimpleValue | Fault {
  const read = type.members
    ? readMember(type, type.members, raw, uriOf)
    : type.item
      ? readList(type, type.item, raw, uriOf)
      : readAtom(type, raw, uriOf);
  if (read.broken) return read;
  const broken = brokenFacet(type, read);
  return broken ? { broken, type, text: read.text } : read;
}

function readAtom(type: SimpleType, raw: string, uriOf: UriLookup): SimpleValue | Fault {
  const text = normalize(raw, type.facets.whiteSpace);
  const value = type.primitive.parse(text, uriOf);
  if (value === undefined || type.builtIn.test?.(text) === false) return { broken: "form", type, text };
  return { broken: undefined, type, text, value, items: undefined };
}

function readList(type: SimpleType, item: SimpleType, raw: string, uriOf: UriLookup): SimpleValue | Fault {
  const text = normalize(raw, "collapse");
  const items: SimpleValue[] = [];
  for (const word of text ? text.split(" ") : []) {
    const read = readValue(item, word, uriOf);
    if (read.broken) return read;
    items.push(read);
  }
  return { broken: undefined, type, text, value: undefined, items };
}

function readMember(
  type: SimpleType,
  members: readonly SimpleType[],
  raw: string,
  uriOf: UriLookup,
): SimpleValue | Fault {
  for (const member of members) {
    const read = readValue(member, raw, uriOf);
    if (!read.broken) return read;
  }
  return { broken: "union", type, text: raw };
}

/** A text that equal values share, whichever types derived from one primitive they have. */
export function keyOf({ type: { primitive }, value, items }: SimpleValue): string {
  if (items) return `\x01${items.map(keyOf).join("\x02")}`;
  return primitive.name === "string" ? (value as string) : `\x03${primitive.name} ${primitive.key(value)}`;
}

/** The length of a value, as the facets count it. */
export function lengthOf({ type, value, items }: SimpleValue): number {
  return items?.length ?? type.primitive.length?.(value) ?? Number.NaN;
}

/** The first of the type's lists of patterns in which none matches `text`. */
export function brokenPatterns(
  { facets: { patterns } }: SimpleType,
  text: string,
): readonly TextPattern[] | undefined {
  for (const list of patterns) {
    let i = 0;
    while (i < list.length && !list[i]?.test(text)) i++;
    if (i === list.length) return list;
  }
}

function brokenFacet(type: SimpleType, read: SimpleValue): Fault["broken"] | undefined {
  const { facets, primitive } = type;
  if (facets.enumeration && !facets.enumeration.has(keyOf(read))) return "enumeration";
  return (
    (primitive.compare
      ? (brokenBound(type, read.value) ?? brokenDigits(facets, read.value as Decimal))
      : brokenLength(facets, read)) ??
    (brokenPatterns(type, read.text) && "pattern")
  );
}

function brokenLength({ length, minLength, maxLength }: Facets, read: SimpleValue): CountFacet | undefined {
  if (length === undefined && minLength === undefined && maxLength === undefined) return undefined;
  const actual = lengthOf(read);
  if (length !== undefined && (actual < length || actual > length)) return "length";
  if (minLength !== undefined && actual < minLength) return "minLength";
  if (maxLength !== undefined && actual > maxLength) return "maxLength";
}

function brokenDigits({ totalDigits, fractionDigits }: Facets, number: Decimal): CountFacet | undefined {
  if (fractionDigits !== undefined && number.fraction.length > fractionDigits) return "fractionDigits";
  if (totalDigits !== undefined && number.whole.length + number.fraction.length > totalDigits)
    return "totalDigits";
}

/** A value that has no order against a bound breaks it. */
function brokenBound({ facets, primitive }: SimpleType, value: unknown): BoundFacet | undefined {
  const { minInclusive, minExclusive, maxInclusive, maxExclusive } = facets;
  if (minInclusive && !(against(primitive, value, minInclusive) >= 0)) return "minInclusive";
  if (minExclusive && !(against(primitive, value, minExclusive) > 0)) return "minExclusive";
  if (maxInclusive && !(against(primitive, value, maxInclusive) <= 0)) return "maxInclusive";
  if (maxExclusive && !(against(primitive, value, maxExclusive) < 0)) return "maxExclusive";
}

/** Orders a value against a bound. */
export function against(primitive: Primitive, value: unknown, bound: Bound): number {
  return primitive.compare?.(value, bound.value) ?? Number.NaN;
}

/** A quick answer for the commonest types, strings that at most a length limits. If it is `false`, `readValue` must tell. */
export function isSurelyValid(
  { primitive, builtIn, item, members, facets }: SimpleType,
  text: string,
): boolean {
  if (
    primitive.name !== "string" ||
    builtIn.test !== undefined ||
    item !== undefined ||
    members !== undefined
  )
    return false;
  if (facets.enumeration !== undefined || facets.patterns.length > 0 || facets.length !== undefined)
    return false;
  const { minLength = 0, maxLength = Infinity, whiteSpace } = facets;
  // A character takes one or two units.
  return (
    text.length <= maxLength &&
    (minLength === 0 || (whiteSpace !== "collapse" && text.length >= 2 * minLength - 1))
  );
}
