import { isLowSurrogate } from "../../base/unicode.js";
import { isNCName } from "../../syntax/names.js";
import type { Decimal } from "./decimals.js";
import { compareDecimals, order, parseDecimal } from "./decimals.js";
import {
  compareDurations,
  compareMoments,
  durationKey,
  MOMENT_FORMS,
  momentKey,
  momentParser,
  parseDuration,
} from "./times.js";

/** Gives the URI of a prefix where a value stands: `""` for no default namespace, and `undefined` for an unknown prefix. */
export type UriLookup = (prefix: string) => string | undefined;

/** How the values of a [primitive type](https://www.w3.org/TR/xmlschema-2/#built-in-primitive-datatypes) are read and compared. */
export interface Primitive<V = unknown> {
  readonly name: string;
  /** The value of a text whose white space has been dealt with, or `undefined` if that does not have the type's form. */
  parse(text: string, uriOf: UriLookup): V | undefined;
  /** A text that equal values share. */
  key(value: V): string;
  /** Only for a type that takes bounds. It gives `NaN` for two values that have no order. */
  compare?(left: V, right: V): number;
  /** Only for a type that takes the facets of length. It gives `NaN` if they do not count. */
  length?(value: V): number;
}

/** A name as `{uri}local`, or as `local` if it is in no namespace. */
export function expandedName(uri: string, local: string): string {
  return uri ? `{${uri}}${local}` : local;
}

/** The number of characters in `text`. */
export function countCharacters(text: string): number {
  let count = text.length;
  if (/[\uDC00-\uDFFF]/.test(text))
    for (let i = 0; i < text.length; i++) if (isLowSurrogate(text.charCodeAt(i))) count--;
  return count;
}

/** The namespace and the local part of a [QName](https://www.w3.org/TR/xmlschema-2/#QName). */
export function parseQName(text: string, uriOf: UriLookup): [uri: string, local: string] | undefined {
  const colon = text.indexOf(":");
  const local = text.slice(colon + 1);
  const uri =
    isNCName(local) && (colon < 0 || isNCName(text.slice(0, colon)))
      ? uriOf(text.slice(0, Math.max(0, colon)))
      : undefined;
  return uri === undefined ? undefined : [uri, local];
}

/** Any text is a URI once it is escaped, unless it has a stray `%`, a second `#` or a colon that follows no scheme. */
function parseUri(text: string): string | undefined {
  const isFaulty =
    /%(?![\da-fA-F]{2})|^(?![a-zA-Z][a-zA-Z\d+.-]*:)[^/?#:]*:/.test(text) ||
    text.indexOf("#") !== text.lastIndexOf("#");
  return isFaulty ? undefined : text;
}

function parseBase64(text: string): string | undefined {
  const digits = text.includes(" ") ? text.replaceAll(" ", "") : text;
  const padding = digits.endsWith("==") ? 2 : digits.endsWith("=") ? 1 : 0;
  if (digits.length % 4 !== 0 || /[^A-Za-z\d+/]/.test(digits.slice(0, digits.length - padding)))
    return undefined;
  // The bits that the padding leaves over must be zero.
  return padding === 0 || /([AQgw]=|[AEIMQUYcgkosw048])=$/.test(digits.slice(-3)) ? digits : undefined;
}

function floating(name: string, round: (value: number) => number): Primitive<number> {
  return {
    name,
    parse(text) {
      if (!/^([+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|-?INF|NaN)$/.test(text)) return undefined;
      return round(Number(text.replace("INF", "Infinity")));
    },
    key: String,
    compare: (left, right) => (Object.is(left, right) ? 0 : order(left, right)),
  };
}

/** The primitive type of this name. `anySimpleType` is read as a string. */
export function primitiveNamed(name: string): Primitive {
  const textual = (
    parse: Primitive<string>["parse"],
    length: (value: string) => number,
  ): Primitive<string> => ({ name, parse, key: String, length });
  switch (name) {
    case "anySimpleType":
    case "string":
      return { ...textual((text) => text, countCharacters), name: "string" };
    case "anyURI":
      return textual(parseUri, countCharacters);
    case "hexBinary":
      return textual(
        (text) => (text.length % 2 || /[^\da-fA-F]/.test(text) ? undefined : text.toUpperCase()),
        (digits) => digits.length / 2,
      );
    case "base64Binary":
      return textual(
        parseBase64,
        (digits) => (digits.length / 4) * 3 - (/=*$/.exec(digits.slice(-2))?.[0].length ?? 0),
      );
    case "QName":
    case "NOTATION":
      return textual(
        (text, uriOf) => {
          const parts = parseQName(text, uriOf);
          return parts && expandedName(...parts);
        },
        () => Number.NaN,
      );
    case "boolean":
      return { name, parse: parseBoolean, key: String };
    case "decimal":
      return {
        name,
        parse: parseDecimal,
        key: ({ isNegative, whole, fraction }: Decimal) => `${isNegative ? "-" : ""}${whole}.${fraction}`,
        compare: compareDecimals,
      };
    case "float":
      return floating(name, Math.fround);
    case "double":
      return floating(name, Number);
    case "duration":
      return { name, parse: parseDuration, key: durationKey, compare: compareDurations };
    default:
      return {
        name,
        parse: momentParser(MOMENT_FORMS[name as keyof typeof MOMENT_FORMS]),
        key: momentKey,
        compare: compareMoments,
      };
  }
}

/** Reads a [boolean](https://www.w3.org/TR/xmlschema-2/#boolean). */
export function parseBoolean(text: string): boolean | undefined {
  return text === "true" || text === "1" ? true : text === "false" || text === "0" ? false : undefined;
}
