import { isNothing } from "../base/arguments.js";
import { fail, show, tagOf } from "../base/errors.js";

/** What can be written as text or as an attribute's value. An object needs a `toString` of its own. */
export type Value = string | number | bigint | boolean | Date | (Printable & NoNode);

/** Every object has a `toString` for the compiler, so arrays, bytes, promises and trees are ruled out by a member of theirs. */
interface Printable {
  toString(): string;
  readonly reduceRight?: never;
  readonly finally?: never;
  readonly tostring?: never;
}

/** Lacks one of the members that every node has. */
type NoNode = object & ({ readonly kind?: never } | { readonly text?: never } | { readonly target?: never });

/** The text for a value, or `undefined` if it has none that means anything. */
export function textFor(value: unknown): string | undefined {
  switch (typeof value) {
    case "string":
      return value;
    case "number":
      return Number.isFinite(value) ? decimal(value) : undefined;
    case "bigint":
    case "boolean":
      return `${value}`;
    case "object":
      return value ? objectText(value) : undefined;
  }
}

/** The text for a value. Throws `INVALID_VALUE` if it has none. */
export function toText(value: unknown): string {
  return (
    textFor(value) ??
    fail(
      "INVALID_VALUE",
      `Cannot write ${show(value)} as a value; give a string, finite number, bigint, boolean, valid Date, or an object with its own toString (join an array; append takes elements, nodes and document.root)`,
    )
  );
}

/** As `toText`, but `null` for `null` and `undefined`. */
export function optionalText(value: unknown): string | null {
  return typeof value === "string" ? value : isNothing(value) ? null : toText(value);
}

/** XML Schema's decimal and XPath's number have no exponent. */
function decimal(value: number): string {
  const text = `${value}`;
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-6 && size < 1e21)) return text;
  const [mantissa = "", exponent] = text.split("e");
  const digits = mantissa.replace(/\D/g, "");
  const point = Number(exponent) + 1;
  return (
    (value < 0 ? "-" : "") + (point > 0 ? digits.padEnd(point, "0") : `0.${"0".repeat(-point)}${digits}`)
  );
}

function objectText(value: object): string | undefined {
  const tag = tagOf(value);
  if (tag === "[object Date]") return (value as Date).toJSON() ?? undefined;
  if (tag === "[object Number]") return textFor(Number(value));
  // Arrays, bytes and trees have a toString, but one whose result nobody means as text.
  if (Array.isArray(value) || ArrayBuffer.isView(value) || "tostring" in value) return undefined;
  const text: unknown = typeof value.toString === "function" && value.toString();
  return typeof text === "string" && text !== tag ? text : undefined;
}
