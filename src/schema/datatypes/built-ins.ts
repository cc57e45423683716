import { XSD_URI } from "../../syntax/declarations.js";
import { isNCName, NAME_REST } from "../../syntax/names.js";
import { parseDecimal } from "./decimals.js";
import { primitiveNamed } from "./primitives.js";
import type { Bound, Facets, SimpleType } from "./simple-type.js";
import { derive, noFacets } from "./simple-type.js";

/** What a built-in type adds to its base. */
interface Extras {
  readonly whiteSpace?: Facets["whiteSpace"];
  readonly test?: (text: string) => boolean;
  readonly min?: string;
  readonly max?: string;
  readonly item?: string;
}

const NOT_IN_NAME_TOKEN = /* @__PURE__ */ (() => new RegExp(`[^:${NAME_REST}]`))();

const isNameToken = (text: string): boolean => text !== "" && !NOT_IN_NAME_TOKEN.test(text);
const isLanguage = (text: string): boolean =>
  text.split("-").every((part, i) => (i ? /^[a-z\d]{1,8}$/i : /^[a-z]{1,8}$/i).test(part));

const WHOLE = "a whole number, such as 12";
const NAME = "a name that starts with a letter and has no space or colon, such as id-1";
const FLOATING = "a number, such as 1.5 or 2E-3, or INF, -INF or NaN";

/** The [built-in types](https://www.w3.org/TR/xmlschema-2/#built-in-datatypes). A primitive one has no base here. */
const TABLE: Record<string, readonly [base: string, form: string, extras?: Extras]> = {
  string: ["", "text", { whiteSpace: "preserve" }],
  boolean: ["", "true, false, 1 or 0"],
  decimal: ["", "a decimal number with a point and no exponent, such as 1234.56"],
  float: ["", FLOATING],
  double: ["", FLOATING],
  duration: ["", "a duration, such as P1Y2M3DT4H5M6S"],
  dateTime: ["", "a date and time, such as 2026-03-01T14:30:00Z"],
  date: ["", "a date, such as 2026-03-01"],
  time: ["", "a time, such as 14:30:00"],
  gYearMonth: ["", "a year and month, such as 2026-03"],
  gYear: ["", "a year, such as 2026"],
  gMonthDay: ["", "a month and day, such as --03-01"],
  gMonth: ["", "a month, such as --03"],
  gDay: ["", "a day of the month, such as ---01"],
  hexBinary: ["", "pairs of hexadecimal digits, such as 0FB7"],
  base64Binary: ["", "base64, such as SGk="],
  anyURI: ["", "a URI, such as https://example.org/a%20b"],
  QName: ["", "a name whose prefix is declared, such as xs:string"],
  NOTATION: ["", "the name of a notation, such as png"],
  normalizedString: ["string", "text", { whiteSpace: "replace" }],
  token: ["normalizedString", "text", { whiteSpace: "collapse" }],
  language: ["token", "a language tag, such as en-GB", { test: isLanguage }],
  NMTOKEN: ["token", "one word of letters, digits and . - _ :, such as 1st", { test: isNameToken }],
  Name: [
    "token",
    "a name that starts with a letter and has no space, such as id-1",
    { test: (text) => isNCName(text.replaceAll(":", "_")) },
  ],
  NCName: ["Name", NAME, { test: isNCName }],
  ID: ["NCName", NAME],
  IDREF: ["NCName", NAME],
  ENTITY: ["NCName", NAME],
  NMTOKENS: ["", "words with spaces between them", { item: "NMTOKEN" }],
  IDREFS: ["", "names with spaces between them", { item: "IDREF" }],
  ENTITIES: ["", "names with spaces between them", { item: "ENTITY" }],
  integer: ["decimal", WHOLE, { test: (text) => !text.includes(".") }],
  nonPositiveInteger: ["integer", "a whole number, such as -12", { max: "0" }],
  negativeInteger: ["nonPositiveInteger", "a whole number, such as -12", { max: "-1" }],
  long: ["integer", WHOLE, { min: "-9223372036854775808", max: "9223372036854775807" }],
  int: ["long", WHOLE, { min: "-2147483648", max: "2147483647" }],
  short: ["int", WHOLE, { min: "-32768", max: "32767" }],
  byte: ["short", WHOLE, { min: "-128", max: "127" }],
  nonNegativeInteger: ["integer", WHOLE, { min: "0" }],
  positiveInteger: ["nonNegativeInteger", WHOLE, { min: "1" }],
  unsignedLong: ["nonNegativeInteger", WHOLE, { max: "18446744073709551615" }],
  unsignedInt: ["unsignedLong", WHOLE, { max: "4294967295" }],
  unsignedShort: ["unsignedInt", WHOLE, { max: "65535" }],
  unsignedByte: ["unsignedShort", WHOLE, { max: "255" }],
};

const made = /* @__PURE__ */ new Map<string, SimpleType>();

/** Whether there is a built-in simple type of this name. */
export function isBuiltIn(name: string): boolean {
  return name === "anySimpleType" || Object.hasOwn(TABLE, name);
}

/** The built-in type of this name. It is made on first use. */
export function builtInType(name: string): SimpleType {
  const type = made.get(name) ?? (name === "anySimpleType" ? makeAnySimpleType() : make(name));
  made.set(name, type);
  return type;
}

function makeAnySimpleType(): SimpleType {
  const name = "anySimpleType";
  return {
    kind: "simple",
    uri: XSD_URI,
    name,
    base: undefined,
    builtIn: { name, form: "text", test: undefined },
    primitive: primitiveNamed(name),
    item: undefined,
    members: undefined,
    facets: noFacets("preserve"),
    final: [],
    hasIds: false,
    source: undefined,
  };
}

function make(name: string): SimpleType {
  const [baseName, form, { whiteSpace, test, min, max, item } = {}] = TABLE[name] ?? ["", ""];
  const base = builtInType(baseName || "anySimpleType");
  const inherited = baseName ? base.facets : noFacets("collapse");
  const bound = (text: string | undefined): Bound | undefined =>
    text ? { text, value: parseDecimal(text) } : undefined;
  return derive(base, {
    uri: XSD_URI,
    name,
    builtIn: { name, form, test: test ?? base.builtIn.test },
    primitive: baseName || item ? base.primitive : primitiveNamed(name),
    item: item ? builtInType(item) : undefined,
    facets: {
      ...inherited,
      whiteSpace: whiteSpace ?? inherited.whiteSpace,
      minLength: item ? 1 : undefined,
      fractionDigits: name === "integer" ? 0 : inherited.fractionDigits,
      minInclusive: bound(min) ?? inherited.minInclusive,
      maxInclusive: bound(max) ?? inherited.maxInclusive,
    },
  });
}
