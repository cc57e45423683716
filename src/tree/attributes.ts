import { declare, declared, namespaceFor } from "../namespaces/declare.js";
import type { Namespace } from "../namespaces/namespace.js";
import { attributeUri, resolve } from "../namespaces/scope.js";
import { type Name, parseName, qualify } from "../syntax/names.js";
import { toText } from "../syntax/values.js";
import type { Element } from "./element.js";
import { placed } from "./place.js";
import { type Attribute, extraOf, Flag } from "./storage.js";

/** With more attributes than this, an index beats a search. */
const FEW = 24;

/** The prefix that an attribute name declares: `""` for `xmlns`, `undefined` if it is no declaration. */
export function declaredPrefix({ prefix, local, uri }: Name): string | undefined {
  return prefix === "xmlns" ? local : local === "xmlns" && !prefix && !uri ? "" : undefined;
}

/** Indexes an attribute by its name, and by its URI. If that can still change, `:local` says that a search is needed. */
function addToIndex(index: Map<string, Attribute>, attribute: Attribute): void {
  const { text, prefix, local, uri } = attribute.name;
  index.set(text, attribute);
  if (prefix) index.set(uri ? `{${uri}}${local}` : `:${local}`, attribute);
}

function findAttribute(element: Element, name: Name): Attribute | undefined {
  const { local, uri } = name;
  const key = uri === "" ? local : name.text;
  const index = element._extra?.index;
  if (index && (!uri || index.has(key) || !index.has(`:${local}`))) return index.get(key);
  let count = 0;
  let attribute = element._attributes;
  for (; attribute; attribute = attribute.next) {
    if (
      uri
        ? attribute.name.local === local && attributeUri(element, attribute) === uri
        : attribute.name.text === key
    )
      break;
    count++;
  }
  if (count > FEW && !index) {
    const built = new Map<string, Attribute>();
    for (let each = element._attributes; each; each = each.next) addToIndex(built, each);
    extraOf(element).index = built;
  }
  return attribute ?? undefined;
}

/** Adds an attribute that the element does not have yet. */
export function addAttribute(element: Element, name: Name, value: string, namespace?: Namespace): void {
  const first = element._attributes;
  const attribute: Attribute = { name, value, namespace, previous: null, next: null };
  if (first) {
    const last = first.previous ?? first;
    attribute.previous = last;
    last.next = first.previous = attribute;
  } else {
    element._attributes = attribute;
  }
  if (!name.plain) element._flags |= Flag.PrefixedAttribute;
  if (element._extra?.index) addToIndex(element._extra.index, attribute);
}

function removeAttribute(element: Element, attribute: Attribute): void {
  const { name, previous, next } = attribute;
  const first = element._attributes as Attribute;
  if (attribute === first) element._attributes = next;
  else (previous as Attribute).next = next;
  (next ?? first).previous = previous;
  const index = element._extra?.index;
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
