import {
  BOOLEAN,
  checkOptions,
  invalidOption,
  isIterable,
  isNothing,
  isRecord,
  type Rule,
} from "../base/arguments.js";
import { declaredPrefix, parseName } from "../syntax/names.js";
import { optionalText, textFor, type Value } from "../syntax/values.js";
import { addAttributeAfter, resolveAttributes, resolveFromCall, setAttribute } from "./attributes.js";
import { resolveNewName } from "./declare.js";
import { Flag } from "./header.js";
import { Namespace } from "./namespace.js";
import { placed } from "./place.js";
import { resolve } from "./scope.js";
import {
  type Attribute,
  type ElementHeader,
  headerFor,
  isElement,
  mark,
  type StoredElement,
} from "./storage.js";

/** Attributes, as an object or as `[name, value]` pairs. `xmlns` and `xmlns:p` among them are declarations. */
export type Attributes =
  | { readonly [name: string]: Value | null | undefined }
  | Iterable<readonly [string, Value | null | undefined]>
  | NamedFields;

/** An object typed by an interface or a class, which TypeScript does not match with an index signature. */
export type NamedFields = object & { readonly [Symbol.iterator]?: never };

/** Options for a new element. */
export interface ElementOptions {
  /** Its text. */
  text?: Value | null | undefined;
  /** Binds the name's prefix, or the default namespace for an unprefixed name, here and below. `""` is no namespace. */
  namespace?: string | Namespace | null | undefined;
  /** Its attributes and declarations. */
  attributes?: Attributes | null | undefined;
  /** With `false`, writing it with both text and child elements throws `MIXED_CONTENT`. */
  mixed?: boolean | undefined;
  /** With `true`, `pretty` adds no white space anywhere inside it. */
  inline?: boolean | undefined;
}

const PAIRS = "an object or [name, value] pairs";

/** The rule for the option `namespace`. */
export const NAMESPACE: Rule = [isNamespace, "a URI or a Namespace"];

/** The rule for the option `attributes`. */
export const ATTRIBUTES: Rule = [(value) => value === null || isRecord(value) || isIterable(value), PAIRS];

const CHILD_RULES: Record<string, Rule> = {
  text: [() => true, ""],
  namespace: NAMESPACE,
  attributes: ATTRIBUTES,
  mixed: BOOLEAN,
  inline: BOOLEAN,
};

const CONSTRUCTOR_RULES: Record<string, Rule> = {
  ...CHILD_RULES,
  parent: [(value) => value === null || isElement(value), "an Element"],
};

function isNamespace(value: unknown): boolean {
  return typeof value === "string" || isNothing(value) || value instanceof Namespace;
}

/** Settles what nearly every call passes without the table of rules. */
function isUsual(options: ElementOptions): boolean {
  if (options?.constructor !== Object) return false;
  for (const key in options) {
    if (key === "text") continue;
    if (key === "attributes" && (options.attributes === undefined || isRecord(options.attributes))) continue;
    if (key !== "namespace" || !isNamespace(options.namespace)) return false;
  }
  return true;
}

/** The header of a new element below `parent`, with what its prefix means there. Its options may still change that. */
export function headerBelow(parent: StoredElement | null, name: string): ElementHeader {
  try {
    const header = headerFor(name);
    const { prefix } = header.name;
    return prefix === "" ? header : header.with(resolve(parent, prefix) ?? null, 0, null, null);
  } catch (error) {
    throw placed(error, parent);
  }
}

/** Gives a new element what its options ask for, and resolves its name. Only the constructor takes `parent`. */
export function configure(
  element: StoredElement,
  options: ElementOptions | undefined,
  takesParent: boolean,
): void {
  try {
    if (options !== undefined && !isUsual(options)) {
      checkOptions(
        options,
        takesParent ? CONSTRUCTOR_RULES : CHILD_RULES,
        'attributes go under "attributes", and ',
      );
      if (options.mixed === false) mark(element, Flag.Unmixed);
      if (options.inline) mark(element, Flag.Inline);
    }
    const attributes = options?.attributes;
    if (attributes) setAttributes(element, attributes, options.namespace);
    else completeName(element, options?.namespace);
    if (options !== undefined) element._content = optionalText(options.text);
  } catch (error) {
    throw placed(error, element);
  }
}

function completeName(element: StoredElement, given: ElementOptions["namespace"]): void {
  const { name, namespace } = element._header;
  if (!isNothing(given) || (namespace === null && !name.plain)) resolveNewName(element, given);
}

/** The `[name, value]` pairs of what the option `attributes` takes. */
export function pairsOf(attributes: Attributes): [string, unknown][] {
  if (!isIterable(attributes)) return Object.entries(attributes);
  return Array.from(attributes, (pair) =>
    Array.isArray(pair) && pair.length === 2 ? [pair[0], pair[1]] : invalidOption("attributes", PAIRS, pair),
  );
}

function setAttributes(
  element: StoredElement,
  attributes: Attributes,
  given: ElementOptions["namespace"],
): void {
  if (!isIterable(attributes) && addDistinctAttributes(element, attributes)) {
    completeName(element, given);
    resolveAttributes(element, resolveFromCall);
    return;
  }
  // Declarations and the element's name come first, since they decide what a prefix means.
  const rest: [string, unknown][] = [];
  for (const [key, value] of pairsOf(attributes)) {
    const name = parseName(key);
    if (name.plain ? !rest.length : declaredPrefix(name) !== undefined) setAttribute(element, key, value);
    else rest.push([key, value]);
  }
  completeName(element, given);
  for (const [key, value] of rest) setAttribute(element, key, value);
}

/** An object's keys are distinct, so they need no search. Adds no attribute if one has a `{uri}` or is refused. */
function addDistinctAttributes(element: StoredElement, attributes: object): boolean {
  let last: Attribute | undefined;
  for (const key in attributes) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this form free inside for...in
    if (!Object.prototype.hasOwnProperty.call(attributes, key)) continue;
    const name = parseName(key);
    const value: unknown = (attributes as Record<string, unknown>)[key];
    if (isNothing(value) && name.plain) continue;
    const text = typeof value === "string" ? value : textFor(value);
    if (text === undefined || name.uri !== undefined) {
      element._attributes = null;
      return false;
    }
    if (name.plain || declaredPrefix(name) === undefined) last = addAttributeAfter(element, last, name, text);
    else setAttribute(element, key, text);
  }
  return true;
}
