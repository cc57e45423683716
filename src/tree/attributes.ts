import { FEW } from "../base/limits.js";
import { declaredPrefix, ExpandedNames, Name, parseName, qualify } from "../syntax/names.js";
import { optionalText } from "../syntax/values.js";
import { declare, declared, namespaceFor, unbind } from "./declare.js";
import { Flag } from "./header.js";
import { Namespace } from "./namespace.js";
import { placed } from "./place.js";
import { attributeUri, registeredUri, resolve } from "./scope.js";
import {
  type Attribute,
  type AttributeIndex,
  hasFlag,
  mark,
  type StoredElement,
  shortcutsOf,
} from "./storage.js";

/** Indexes an attribute by its name, and a prefixed one also among those of its local name. */
function addToIndex(index: AttributeIndex, attribute: Attribute): void {
  const { text, prefix, local, uri } = attribute.name;
  index.byName.set(text, attribute);
  index.previous.set(attribute, index.previous.get(null)).set(null, attribute);
  if (uri) index.byUri.set(uri, local, attribute);
  else if (prefix)
    index.byLocal.set(local, (index.byLocal.get(local) ?? new Set<Attribute>()).add(attribute));
}

/** The attribute that is written `text`. */
function findWritten(element: StoredElement, text: string): Attribute | null | undefined {
  const index = element._header.cache?.attributes;
  if (index) return index.byName.get(text);
  let each = element._attributes;
  let count = 0;
  for (; each && each.name.text !== text; count++) each = each.next;
  indexIfLong(element, count);
  return each;
}

/** The attribute named `local` in `uri`, whatever its prefix. `""` is no namespace. */
export function findByUri(element: StoredElement, uri: string, local: string): Attribute | null | undefined {
  if (!uri) return findWritten(element, local);
  const index = element._header.cache?.attributes;
  if (index) {
    for (const each of index.byLocal.get(local) ?? []) if (attributeUri(element, each) === uri) return each;
    return index.byUri.get(uri, local);
  }
  let each = element._attributes;
  let count = 0;
  for (; each && (each.name.local !== local || attributeUri(element, each) !== uri); count++)
    each = each.next;
  indexIfLong(element, count);
  return each;
}

/** With `orRegistered`, a prefix that is not written so also stands for its URI in the registry. */
function findAttribute(
  element: StoredElement,
  name: Name,
  orRegistered: boolean,
): Attribute | null | undefined {
  const { text, prefix, local, uri } = name;
  if (uri !== undefined) return findByUri(element, uri, local);
  const written = findWritten(element, text);
  if (written || !prefix || !orRegistered) return written;
  const registered = registeredUri(element, prefix);
  return registered ? findByUri(element, registered, local) : null;
}

/** The attribute before `next`, or for `null` the last. */
function attributeBefore(element: StoredElement, next: Attribute | null): Attribute | undefined {
  const index = element._header.cache?.attributes;
  if (index) return index.previous.get(next);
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
  const index: AttributeIndex = {
    byName: new Map(),
    byUri: new ExpandedNames(),
    byLocal: new Map(),
    previous: new Map(),
  };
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

/** Gives a new element a ready list of distinct attributes. Its header must say if one has a prefix. */
export function adoptAttributes(element: StoredElement, first: Attribute | null): void {
  element._attributes = first;
}

/** What the prefix of an attribute that a call gives means by now. */
export function resolveFromCall(element: StoredElement, prefix: string): Namespace | undefined {
  const namespace = resolve(element, prefix);
  if (!namespace) mark(element, Flag.PendingAttribute);
  return namespace;
}

/** Gives the prefixed attributes of a new element what `lookUp` finds for them. */
export function resolveAttributes(element: StoredElement, lookUp: typeof resolveFromCall): void {
  for (
    let each = hasFlag(element, Flag.PrefixedAttribute) ? element._attributes : null;
    each;
    each = each.next
  )
    if (each.name.prefix) each.namespace = lookUp(element, each.name.prefix);
}

function removeAttribute(element: StoredElement, attribute: Attribute): void {
  const { name, next } = attribute;
  mark(element, Flag.LostAttribute);
  const previous = attributeBefore(element, attribute);
  if (previous) previous.next = next;
  else element._attributes = next;
  const index = element._header.cache?.attributes;
  if (!index) return;
  index.previous.set(next, previous).delete(attribute);
  index.byName.delete(name.text);
  index.byLocal.get(name.local)?.delete(attribute);
  if (name.uri) index.byUri.set(name.uri, name.local, undefined);
}

/** The value of an attribute or of an explicit declaration. */
export function getAttribute(element: StoredElement, name: Name, orRegistered = false): string | undefined {
  const prefix = declaredPrefix(name);
  return prefix === undefined
    ? findAttribute(element, name, orRegistered)?.value
    : declared(element, prefix)?.uri;
}

/** As `getAttribute`, for a name from the program, which may be `{*}local`. */
export function readAttribute(element: StoredElement, name: Name): string | undefined {
  if (name.uri !== "*") return getAttribute(element, name, true);
  let each = element._attributes;
  while (each && each.name.local !== name.local) each = each.next;
  return each?.value;
}

/** The attributes as a new object. */
export function attributesOf(element: StoredElement): Record<string, string> {
  const pairs: [string, string][] = [];
  for (let each = element._attributes; each; each = each.next) pairs.push([each.name.text, each.value]);
  return Object.fromEntries(pairs);
}

/** Sets an attribute or an explicit declaration, or unsets it for `null` and `undefined`. `lookUp` resolves its prefix. */
export function setAttribute(
  element: StoredElement,
  key: string,
  value: unknown,
  lookUp = resolveFromCall,
  orRegistered = false,
): void {
  try {
    const name = parseName(key);
    const text = optionalText(value);
    const prefix = name.plain ? undefined : declaredPrefix(name);
    if (prefix !== undefined) {
      if (text !== null) declare(element, new Namespace(prefix, text));
      else if (declared(element, prefix)) {
        unbind(element, prefix);
        mark(element, Flag.LostAttribute);
      }
      return;
    }
    const existing = element._attributes && findAttribute(element, name, orRegistered);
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
    (prefix) => prefix !== "" && !findWritten(element, qualify(prefix, local).text),
  );
  const { text, prefix } = qualify(namespace.prefix, local);
  addAttribute(element, new Name(text, prefix, local, uri), value, namespace);
}
