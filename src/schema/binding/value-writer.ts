import { Document } from "../../api/document.js";
import { isNothing, isThenable } from "../../base/arguments.js";
import { fail, hex, show, tagOf } from "../../base/errors.js";
import { addTo } from "../../base/lists.js";
import { TextBuilder } from "../../base/text-builder.js";
import { isItem, isList, judge } from "../../objects/object-values.js";
import { asTextOrBytes } from "../../read/parse.js";
import { XSD_URI } from "../../syntax/declarations.js";
import { toText } from "../../syntax/values.js";
import type { Components, TypeDefinition } from "../components/components.js";
import { builtInDefinition } from "../components/derivation.js";
import type { SimpleType } from "../datatypes/simple-type.js";
import { variantsOf } from "../datatypes/simple-type.js";
import { readValue } from "../datatypes/simple-values.js";
import { MOMENT_FORMS } from "../datatypes/times.js";
import { likelyMeant } from "../wording/nearest.js";
import { dateTexts, isMidnightUtc, zoneNamed } from "./dates.js";
import { nameInData } from "./key-names.js";
import type { SchemaFromObjectOptions } from "./options.js";
import type { PrefixChooser } from "./prefix-chooser.js";

/** The most zeros that are added to a number for the sake of a pattern. */
const MOST_ZEROS = 20;

type Formatter = (value: unknown) => unknown;

/** Stands in for data that cannot be written, such as a promise, so that `error` is reported where the data would have stood. */
export class Unwritable {
  readonly error: unknown;

  constructor(error: unknown) {
    this.error = error;
  }
}

/** As `unwrap`, but what that refuses becomes an `Unwritable`. */
export function unwrapOrDefer(value: unknown): unknown {
  try {
    return unwrap(value);
  } catch (error) {
    return new Unwritable(error);
  }
}

/** A piece of data as it stands for itself: `toJSON` has been asked, and a `Date` and bytes have stayed what they are. */
export function unwrap(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  const { constructor: type, toJSON, toString: ownText, then }: Record<string, unknown> = Object(value);
  const isPlain = type === Array || (type === Object && ownText === Object.prototype.toString);
  if ((isPlain && toJSON === undefined && then === undefined) || isKeptAsIs(value)) return value;
  const result: unknown =
    typeof toJSON === "function" && !isThenable(value) && !(value instanceof Document)
      ? toJSON.call(value)
      : value;
  return typeof result !== "object" || result === null || isKeptAsIs(result) ? result : judge(result, false);
}

function isKeptAsIs(value: object): boolean {
  return isItem(value) || isDate(value) || asTextOrBytes(value) !== undefined;
}

function isDate(value: unknown): value is Date {
  return tagOf(value) === "[object Date]";
}

/** Whether unwrapped data is one value, and not a list, an object of keys or a piece of a tree. */
export function isScalar(value: unknown): boolean {
  return (
    typeof value !== "object" ||
    isDate(value) ||
    value instanceof Unwritable ||
    asTextOrBytes(value) !== undefined
  );
}

/** The type of the items, if a value of `type` can be a list. */
export function itemTypeOf(type: SimpleType): SimpleType | undefined {
  return type.item ?? (type.members && variantsOf(type).find(({ item }) => item)?.item);
}

/** The first of `texts` that is valid, or else the first. */
function firstValid(type: SimpleType, texts: string[]): string {
  return (
    (texts.length > 1 && texts.find((text) => !readValue(type, text, () => "").broken)) ||
    (texts[0] as string)
  );
}

/** Turns the values of the data into the text that their types call for. */
export class ValueWriter {
  readonly #prefixes: PrefixChooser;
  readonly #given: ReadonlyMap<string, string>;
  readonly #format: Readonly<Record<string, Formatter>> | undefined;
  readonly #formatters = new Map<TypeDefinition, Formatter | undefined>();
  readonly #zone: Intl.DateTimeFormat | undefined;

  constructor(
    schema: Components,
    prefixes: PrefixChooser,
    given: ReadonlyMap<string, string>,
    { format, timeZone }: SchemaFromObjectOptions,
  ) {
    this.#prefixes = prefixes;
    this.#given = given;
    this.#format = format;
    this.#zone = timeZone === undefined ? undefined : zoneNamed(timeZone);
    for (const name of format ? Object.keys(format) : []) {
      if (typesCalled(schema, name).length > 0) continue;
      const meant = likelyMeant(name, [...schema.types.values()], (type) => type.name ?? "");
      fail(
        "INVALID_OPTION",
        `Option format names the type ${show(name)}, which the schema lacks; ${meant ? `did you mean ${show(meant.name)}?` : "give a type's local name or {uri}name"}`,
      );
    }
  }

  /** The text for unwrapped data. `owner` is the type of the element or attribute. Throws `INVALID_VALUE` if there is none. */
  text(owner: TypeDefinition, type: SimpleType, value: unknown): string {
    if (typeof value === "string") return this.#stringText(type, value);
    if (typeof value === "boolean")
      return type.facets.patterns.length || type.facets.enumeration
        ? firstValid(type, [`${value}`, `${+value}`].slice(0, type.primitive.name === "boolean" ? 2 : 1))
        : `${value}`;
    if (typeof value === "number" || typeof value === "bigint" || isDate(value)) {
      // An invalid date is refused as everywhere.
      if (typeof value === "object") toText(value);
      const formatter = this.#format && this.#formatterFor(owner);
      if (!formatter)
        return typeof value === "object" ? this.#dateText(type, value) : numberText(type, value);
      const text = formatter(value);
      return typeof text === "string"
        ? text
        : fail("INVALID_OPTION", `The functions of format must return a string, not ${show(text)}`);
    }
    if (value instanceof Unwritable) throw value.error;
    const bytes = asTextOrBytes(value);
    if (typeof bytes === "object") return bytesText(type, bytes);
    const item = isList(value) && itemTypeOf(type);
    return item ? this.#listText(owner, item, value as Iterable<unknown>) : toText(value);
  }

  #stringText(type: SimpleType, text: string): string {
    const { name } = (type.item ?? type).primitive;
    const isName =
      name === "QName" ||
      name === "NOTATION" ||
      (type.members !== undefined &&
        text[0] === "{" &&
        variantsOf(type).some(({ primitive }) => primitive.name === "QName"));
    const parsed = isName && nameInData(text, this.#given);
    return parsed ? this.#prefixes.inValue(parsed) : text;
  }

  #listText(owner: TypeDefinition, item: SimpleType, values: Iterable<unknown>): string {
    const words: string[] = [];
    for (const each of values) {
      const value = unwrap(each);
      if (isNothing(value)) continue;
      const word = this.text(this.#format && this.#formatterFor(owner) ? owner : item, item, value);
      if (!/^[^ \t\r\n]+$/.test(word))
        fail(
          "INVALID_VALUE",
          `The item ${show(word)} would not read back as one; a list's items cannot be empty or hold white space`,
        );
      words.push(word);
    }
    return words.join(" ");
  }

  #dateText(type: SimpleType, date: Date): string {
    const forms = variantsOf(type.item ?? type).flatMap(
      ({ primitive }): string[] | string => MOMENT_FORMS[primitive.name as keyof typeof MOMENT_FORMS] ?? [],
    );
    // Of a union's members, one with a time loses nothing. A bare day is taken only for what may be meant as one.
    const mayBeDay = !forms.includes(MOMENT_FORMS.dateTime) || (isMidnightUtc(date) && !this.#zone);
    const texts = (mayBeDay ? forms : [MOMENT_FORMS.dateTime]).flatMap((form) =>
      dateTexts(date, form, this.#zone),
    );
    if (texts.length > 0) return firstValid(type, texts);
    return this.#zone ? firstValid(type, dateTexts(date, MOMENT_FORMS.dateTime, this.#zone)) : toText(date);
  }

  /** The function of `format` for the nearest of `type` and its bases that has one. */
  #formatterFor(type: TypeDefinition): Formatter | undefined {
    if (this.#formatters.has(type)) return this.#formatters.get(type);
    const format = this.#format ?? {};
    const { uri, name, base } = type;
    const own =
      name === undefined ? undefined : [`{${uri}}${name}`, name].find((key) => Object.hasOwn(format, key));
    const others = [
      base?.base ? base : undefined,
      ...(type.kind === "simple" ? (type.members ?? []) : [type.simpleType]),
      base,
    ];
    const formatter =
      own === undefined ? others.map((each) => each && this.#formatterFor(each)).find(Boolean) : format[own];
    this.#formatters.set(type, formatter);
    return formatter;
  }
}

function numberText(type: SimpleType, value: number | bigint): string {
  const isFloating = (each: SimpleType): boolean =>
    each.primitive.name === "float" || each.primitive.name === "double";
  if (typeof value === "number" && !Number.isFinite(value) && variantsOf(type).some(isFloating))
    return `${value}`.replace("Infinity", "INF");
  const text = toText(value);
  if (type.facets.patterns.length === 0 && !type.members) return isFloating(type) ? `${value}` : text;
  if (!readValue(type, text, () => "").broken) return text;
  const start = text.includes(".") ? text : `${text}.`;
  return firstValid(type, [
    text,
    ...Array.from({ length: MOST_ZEROS }, (_, count) => start + "0".repeat(count + 1)),
  ]);
}

function bytesText(type: SimpleType, bytes: Uint8Array): string {
  const form = variantsOf(type).find(({ primitive }) => primitive.name.endsWith("Binary"))?.primitive.name;
  if (!form)
    fail(
      "INVALID_VALUE",
      "Bytes can stand only for base64Binary and hexBinary; decode or encode them to a string",
    );
  const text = new TextBuilder();
  // A multiple of three, so that only the last block of base64 has padding.
  const block = 3 * 1024;
  for (let start = 0; start < bytes.length; start += block) {
    const part = bytes.subarray(start, start + block);
    text.add(
      form === "hexBinary"
        ? Array.from(part, (byte) => hex(byte, 2)).join("")
        : btoa(String.fromCharCode(...part)),
    );
  }
  return text.take();
}

const byLocalName = /* @__PURE__ */ new WeakMap<Components, Map<string, TypeDefinition[]>>();

/** The types that the data or an option may mean by `{uri}name` or by a local name. The schema's own come before a built-in one. */
export function typesCalled(schema: Components, text: string): TypeDefinition[] {
  let index = byLocalName.get(schema);
  if (!index) {
    index = new Map();
    for (const type of schema.types.values()) addTo(index, type.name ?? "", type);
    byLocalName.set(schema, index);
  }
  const [, uri, local = text] = /^\{(.*)\}(.*)$/s.exec(text) ?? [];
  const builtIn = builtInDefinition(XSD_URI, local);
  return [...(index.get(local) ?? []), ...(builtIn ? [builtIn] : [])].filter(
    (type) => (uri ?? type.uri) === type.uri,
  );
}
