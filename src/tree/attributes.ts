import { declare, declared, namespaceFor } from "../namespaces/declare.js";
import type { Namespace } from "../namespaces/namespace.js";
import { attributeUri, resolve } from "../namespaces/scope.js";
import { type Name, parseName, qualify } from "../syntax/names.js";
import { toText } from "../syntax/values.js";
import type { Element } from "./element.js";
import { placed } from "./place.js";
import { type Attribute, type Extra, extraOf, FEW, Flag, mark } from "./storage.js";

/** The prefix that an attribute name declares: `""` for `xmlns`, `undefined` if it is no declaration. */
export function declaredPrefix({ prefix, local, uri }: Name): string | undefined {
  return prefix === "xmlns" ? local : local === "xmlns" && !prefix && !uri ? "" : undefined;
}

/** Indexes an attribute by its name, and by its URI. If that can still change, `:local` says that a search is needed. */
function addToIndex(index: NonNullable<Extra["index"]>, attribute: Attribute): void {
  const { text, prefix, local, uri } = attribute.name;
  index.set(text, attribute).set(attribute, index.get(null)).set(null, attribute);
  if (prefix) index.set(uri ? `{${uri}}${local}` : `:${local}`, attribute);
}

function findAttribute(element: Element, name: Name): Attribute | null | undefined {
  const { local, uri } = name;
  const key = uri === "" ? local : name.text;
  const index = element._extra?.index;
  if (index && (!uri || index.has(key) || !index.has(`:${local}`))) return index.get(key);
  let each = element._attributes;
  if (uri)
    while (each && (each.name.local !== local || attributeUri(element, each) !== uri)) each = each.next;
  else while (each && each.name.text !== key) each = each.next;
  return each;
}

/** The attribute before `next`, or for `null` the last. A long walk leaves an index behind. */
function attributeBefore(element: Element, next: Attribute | null): Attribute | undefined {
  if (element._extra?.index) return element._extra.index.get(next);
  let previous: Attribute | undefined;
  let count = 0;
  for (let each = element._attributes; each && each !== next; each = each.next) {
    previous = each;
    count++;
  }
  if (count > 2 * FEW) {
    const index = new Map();
    for (let each = element._attributes; each; each = each.next) addToIndex(index, each);
    extraOf(element).index = index;
  }
  return previous;
}

/** Adds an attribute that the element does not have yet. */
export function addAttribute(element: Element, name: Name, value: string, namespace?: Namespace): void {
  // Most attributes have no prefix, and do without the field for its namespace.
  const attribute = name.plain ? { name, value, next: null } : { name, value, next: null, namespace };
  const last = attributeBefore(element, null);
  if (last) last.next = attribute;
  else element._attributes = attribute;
  if (!name.plain) mark(element, Flag.PrefixedAttribute);
  if (element._extra?.index) addToIndex(element._extra.index, attribute);
}

function removeAttribute(element: Element, attribute: Attribute): void {
  const { name, next } = attribute;
  const previous = attributeBefore(element, attribute);
  if (previous) previous.next = next;
  else element._attributes = next;
  const index = element._extra?.index?.set(next, previous);
  index?.delete(attribute);
  index?.delete(name.text);
  if (name.uri) index?.delete(`{${name.uri}}${name.local}`);
}

/** The value of an attribute or of an explicit declaration. */
export function getAttribute(element: Element, name: Name): string | undefined {
  const prefix = declaredPrefix(name);
  return prefix === undefined ? findAttribute(element, name)?.value : declared(element, prefix)?.uri;
}

/** Sets an attribute or an explicit declaration, or unsets it for `null` and `undefined`. `parsed` saves a lookup. */
export function setAttribute(element: Element, key: string, value: unknown, parsed?: Name): void {
  try {
    const name = parsed ?? parseName(key);
    const text =
      typeof value === "string" ? value : value === null || value === undefined ? null : toText(value);
    const prefix = name.plain ? undefined : declaredPrefix(name);
    if (prefix !== undefined) {
      if (text !== null) declare(element, prefix, text);
      else if (declared(element, prefix)) element._extra?.bindings?.delete(prefix);
      return;
    }
    const existing = element._attributes && findAttribute(element, name);
    if (text === null) {
      if (existing) removeAttribute(element, existing);
    } else if (existing) {
      existing.value = text;
    } else if (name.plain) {
      addAttribute(element, name, text);
    } else {
      addNamespaced(element, name, text);
    }
  } catch (error) {
    throw placed(error, element, key);
  }
}

function addNamespaced(element: Element, name: Name, value: string): void {
  const { prefix, local, uri } = name;
  if (uri) {
    const namespace = namespaceFor(
      element,
      uri,
      (p) => p !== "" && !findAttribute(element, qualify(p, local)),
    );
    addAttribute(element, { ...qualify(namespace.prefix, local), uri }, value, namespace);
  } else if (prefix) {
    // Nothing can shadow `xml`, so its lookup starts at the registry.
    addAttribute(element, name, value, resolve(prefix === "xml" ? null : element, prefix));
  } else {
    addAttribute(element, parseName(local), value);
  }
}
