import { BOOLEAN, checkOptions, invalidOption, isIterable, isRecord, type Rule } from "../arguments.js";
import { bindName } from "../namespaces/declare.js";
import { Namespace } from "../namespaces/namespace.js";
import { parseName } from "../syntax/names.js";
import { toText, type Value } from "../syntax/values.js";
import { declaredPrefix, setAttribute } from "./attributes.js";
import type { Element } from "./element.js";
import { Flag, isElement, mark } from "./storage.js";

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
const HINT = 'attributes go under "attributes", and ';

const CHILD_RULES: Record<string, Rule> = {
  text: [() => true, ""],
  namespace: [isNamespace, "a URI or a Namespace"],
  attributes: [(value) => value === null || isRecord(value) || isIterable(value), PAIRS],
  mixed: BOOLEAN,
  inline: BOOLEAN,
};

const CONSTRUCTOR_RULES: Record<string, Rule> = {
  ...CHILD_RULES,
  parent: [(value) => value === null || isElement(value), "an Element"],
};

/** Checks an element's options. Only the constructor takes `parent`. */
export function checkElementOptions(options: ElementOptions, takesParent: boolean): void {
  if (!isUsual(options)) checkOptions(options, takesParent ? CONSTRUCTOR_RULES : CHILD_RULES, HINT);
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

function isNamespace(value: unknown): boolean {
  return typeof value === "string" || value === undefined || value === null || value instanceof Namespace;
}

/** Whether a new element's name still needs a namespace. */
export function isUnresolved(element: Element): boolean {
  return !element._name.plain && !element._namespace;
}

/** Gives a new element what its options ask for, and resolves its name. */
export function initialize(element: Element, options: ElementOptions): void {
  const { text, namespace, attributes } = options;
  if (options.mixed === false) mark(element, Flag.Unmixed);
  if (options.inline) mark(element, Flag.Inline);
  let waiting: Pair[] | undefined;
  if (isIterable(attributes)) {
    for (const pair of attributes) {
      if (!Array.isArray(pair) || pair.length !== 2) invalidOption("attributes", PAIRS, pair);
      waiting = setOrWait(element, pair[0], pair[1], waiting);
    }
  } else {
    for (const key in attributes) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this form free inside for...in
      if (Object.prototype.hasOwnProperty.call(attributes, key))
        waiting = setOrWait(element, key, (attributes as Record<string, unknown>)[key], waiting);
    }
  }
  if (isUnresolved(element) || (namespace !== undefined && namespace !== null)) {
    bindName(element, element._name, namespace ?? undefined);
  }
  if (waiting) for (const [key, value] of waiting) setAttribute(element, key, value);
  if (text !== undefined && text !== null) element._content = typeof text === "string" ? text : toText(text);
}

type Pair = [string, unknown];

/** Declarations and the element's name come first, so a prefixed attribute waits, and to keep the order so do all after it. */
function setOrWait(
  element: Element,
  key: string,
  value: unknown,
  waiting: Pair[] | undefined,
): Pair[] | undefined {
  const name = parseName(key);
  if (name.plain ? !waiting : declaredPrefix(name) !== undefined) {
    setAttribute(element, key, value, name);
    return waiting;
  }
  waiting ??= [];
  waiting.push([key, value]);
  return waiting;
}
