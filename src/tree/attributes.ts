import { FEW } from "../limits.js";
import { declaredPrefix, Name, parseName, qualify } from "../syntax/names.js";
import { optionalText } from "../syntax/values.js";
import { declare, declared, namespaceFor, unbind } from "./declare.js";
import { Flag } from "./header.js";
import { Namespace } from "./namespace.js";
import { placed } from "./place.js";
import { attributeUri, resolve } from "./scope.js";
import { type Attribute, hasFlag, mark, type Shortcuts, type StoredElement, shortcutsOf } from "./storage.js";

/** Indexes an attribute by its name, and by its URI. If that can still change, `:local` says that a search is needed. */
function addToIndex(index: NonNullable<Shortcuts["attributes"]>, attribute: Attribute): void {
  const { text, prefix, local, uri } = attribute.name;
  index.set(text, attribute).set(attribute, index.get(null)).set(null, attribute);
  if (prefix) index.set(uri ? `{${uri}}${local}` : `:${local}`, attribute);
}

function findAttribute(element: StoredElement, name: Name): Attribute | null | undefined {
  const { local, uri } = name;
  const key = uri === "" ? local : name.text;
  const index = element._header.cache?.attributes;
  if (index && (!uri || index.has(key) || !index.has(`:${local}`))) return index.get(key);
  let each = element._attributes;
  let count = 0;
  for (
    ;
    each && (uri ? each.name.local !== local || attributeUri(element, each) !== uri : each.name.text !== key);
    count++
  )
    each = each.next;
  if (!index) indexIfLong(element, count);
  return each;
}

/** The attribute before `next`, or for `null` the last. */
function attributeBefore(element: StoredElement, next: Attribute | null): Attribute | undefined {
  const index = element._header.cache?.attributes;
  if (index) return index.get(next);
  let previous: Attribute | undefined;
  let count = 0;
  for (let each = element._attributes; each && each !== next; each = each.next) {
    previous = each;
    count++;
  }
  indexIfLong(element, count);
  return previous;
}

/** A long walk leaves an index behind. */
function indexIfLong(element: StoredElement, steps: number): void {
  if (steps <= 2 * FEW) return;
  const index = new Map();
  for (let each = element._attributes; each; each = each.next) addToIndex(index, each);
  shortcutsOf(element).attributes = index;
}

/** Adds an attribute that the element does not have yet, after `last`, which is its last one if it has any. */
export function addAttributeAfter(
  element: StoredElement,
  last: Attribute | undefined,
  name: Name,
  value: string,
  namespace?: Namespace,
): Attribute {
  // Most attributes have no prefix, and do without the field for its namespace.
  const attribute = name.plain ? { name, value, next: null } : { name, value, next: null, namespace };
  if (last) last.next = attribute;
  else element._attributes = attribute;
  if (!name.plain) mark(element, Flag.PrefixedAttribute);
  return attribute;
}

/** Adds an attribute that the element does not have yet. */
export function addAttribute(element: StoredElement, name: Name, value: string, namespace?: Namespace): void {
  const attribute = addAttributeAfter(element, attributeBefore(element, null), name, value, namespace);
  const index = element._header.cache?.attributes;
  if (index) addToIndex(index, attribute);
}

/** Gives a new element a ready list of distinct attributes. */
export function adoptAttributes(element: StoredElement, first: Attribute | null, prefixed: boolean): void {
  element._attributes = first;
  if (prefixed) mark(element, Flag.PrefixedAttribute);
}

/** Gives the prefixed attributes of a new element what `lookUp` finds for them. */
export function resolveAttributes(element: StoredElement, lookUp: typeof resolve): void {
  for (
    let each = hasFlag(element, Flag.PrefixedAttribute) ? element._attributes : null;
    each;
    each = each.next
  )
    if (each.name.prefix) each.namespace = lookUp(element, each.name.prefix);
}

function removeAttribute(element: StoredElement, attribute: Attribute): void {
  const { name, next } = attribute;
  const previous = attributeBefore(element, attribute);
  if (previous) previous.next = next;
  else element._attributes = next;
  const index = element._header.cache?.attributes?.set(next, previous);
  index?.delete(attribute);
  index?.delete(name.text);
  if (name.uri) index?.delete(`{${name.uri}}${name.local}`);
}

/** The value of an attribute or of an explicit declaration. */
export function getAttribute(element: StoredElement, name: Name): string | undefined {
  const prefix = declaredPrefix(name);
  return prefix === undefined ? findAttribute(element, name)?.value : declared(element, prefix)?.uri;
}

/** The attributes as a new object. */
export function attributesOf(element: StoredElement): Record<string, string> {
  const pairs: [string, string][] = [];
  for (let each = element._attributes; each; each = each.next) pairs.push([each.name.text, each.value]);
  return Object.fromEntries(pairs);
}

/** Sets an attribute or an explicit declaration, or unsets it for `null` and `undefined`. `lookUp` resolves its prefix. */
export function setAttribute(element: StoredElement, key: string, value: unknown, lookUp = resolve): void {
  try {
    const name = parseName(key);
    const text = optionalText(value);
    const prefix = name.plain ? undefined : declaredPrefix(name);
    if (prefix !== undefined) {
      if (text !== null) declare(element, new Namespace(prefix, text));
      else if (declared(element, prefix)) unbind(element, prefix);
      return;
    }
    const existing = element._attributes && findAttribute(element, name);
    if (text === null) {
      if (existing) removeAttribute(element, existing);
    } else if (existing) {
      existing.value = text;
    } else if (name.uri) {
      addByUri(element, name.uri, name.local, text);
    } else if (name.prefix) {
      addAttribute(element, name, text, lookUp(element, name.prefix));
    } else {
      addAttribute(element, name.plain ? name : parseName(name.local), text);
    }
  } catch (error) {
    throw placed(error, element, key);
  }
}

function addByUri(element: StoredElement, uri: string, local: string, value: string): void {
  const namespace = namespaceFor(
    element,
    uri,
    (prefix) => prefix !== "" && !findAttribute(element, qualify(prefix, local)),
  );
  const { text, prefix } = qualify(namespace.prefix, local);
  addAttribute(element, new Name(text, prefix, local, uri), value, namespace);
}
