// The invariant of namespaces. The name of an element or an attribute is in one of three states.
//
// - Open: it holds no namespace, and means what its prefix means where it stands: in the tree, else in the registry,
//   but for a name from input never a prefix that the library generated. An element's name without a prefix is open too.
// - Looked up: it holds the namespace that was in scope when it was made, read or moved. Only an explicit declaration
//   that takes the place of that very binding changes it.
// - Bound: its URI was given, by the option `namespace` or as `{uri}local`. Only `rename` and `replace` change it.
//
// A name that has a meaning keeps it when it leaves its place, and when another element is renamed.

import { Name, qualify } from "../syntax/names.js";
import { BindingList } from "./bindings.js";
import { Flag } from "./header.js";
import { asGenerated, type Bindings, conflict, createNamespace, Namespace } from "./namespace.js";
import { attributeNamespace, bindingsAt, resolve, resolveOpen, resolveUri, unknownPrefix } from "./scope.js";
import {
  hasFlag,
  mark,
  type StoredElement,
  setBindings,
  setNamespace,
  shortcutsOf,
  visit,
} from "./storage.js";

/** The element's own bindings, made on first use. */
export function bindingsOf(element: StoredElement): Bindings {
  let { bindings } = element._header;
  if (!bindings) {
    bindings = new BindingList();
    setBindings(element, bindings);
  }
  return bindings;
}

/** Takes the element's own binding of `prefix` away, if it has one. */
export function unbind(element: StoredElement, prefix: string): void {
  const { bindings } = element._header;
  bindings?.delete(prefix);
  if (bindings && !bindings.first) setBindings(element, null);
}

/** The element's own explicit declaration of `prefix`. */
export function declared(element: StoredElement, prefix: string): Namespace | undefined {
  const binding = element._header.bindings?.get(prefix);
  return binding?.kind === "explicit" ? binding.namespace : undefined;
}

/** Declares a prefix explicitly, for the element's own name and all below it. A bound name must agree with it. */
export function declare(element: StoredElement, namespace: Namespace): void {
  const { prefix, uri } = namespace;
  if (prefix === "xml") return;
  const own = element._header.namespace?.prefix === prefix ? element._header.namespace : undefined;
  const isBound = hasFlag(element, Flag.Bound);
  const fixed = declared(element, prefix) ?? (isBound ? own : undefined);
  if (fixed && fixed.uri !== uri)
    conflict(
      fixed,
      uri,
      "give the other URI a prefix of its own, or call registerNamespace() with { replace: true }",
    );
  if (fixed && namespace._promoted === undefined) namespace = fixed;
  const outer = resolve(element, prefix);
  if (outer && outer.uri !== uri) rebind(element, outer, namespace);
  // An unprefixed name that only follows the default namespace looks it up when asked.
  if (own) setNamespace(element, prefix || isBound ? namespace : null);
  bindingsOf(element).bind(namespace, "explicit");
}

/**
 * Visits `top` and the elements below it for which the prefix of `from` still has that meaning by the binding at `top`.
 * Without `withBound`, it passes over an element whose name is bound to that prefix, and all below it.
 */
export function visitScope(
  top: StoredElement,
  from: Namespace,
  withBound: boolean,
  action: (element: StoredElement) => void,
): void {
  visit(top, (element) => {
    if (element !== top) {
      const { namespace, bindings } = element._header;
      const binding = bindings?.get(from.prefix);
      const mayYield = binding?.kind === "carried" || (withBound && binding?.kind === "implied");
      if (binding && !(mayYield && from.equals(binding.namespace))) return false;
      const keepsUri = !withBound && hasFlag(element, Flag.Bound);
      if (namespace?.prefix === from.prefix && (keepsUri || !from.equals(namespace))) return false;
    }
    action(element);
    return true;
  });
}

/** Gives `to` to the names at and below `top` that looked `from` up, and with `withBound` also to those that are bound to it. */
export function rebind(top: StoredElement, from: Namespace, to: Namespace, withBound = false): void {
  const { prefix } = to;
  visitScope(top, from, withBound, (element) => {
    if (element !== top) unbind(element, prefix);
    if (element._header.namespace?.prefix === prefix)
      setNamespace(element, prefix || hasFlag(element, Flag.Bound) ? to : null);
    for (let attribute = element._attributes; attribute; attribute = attribute.next) {
      const { text, local, uri } = attribute.name;
      if ((uri && !withBound) || !from.equals(attribute.namespace)) continue;
      attribute.namespace = to;
      if (!uri) continue;
      attribute.name = new Name(text, prefix, local, to.uri);
      shortcutsOf(element).attributes = null;
    }
  });
}

/** A namespace for a name by URI: one in scope or registered, else one with a fresh prefix. */
export function namespaceFor(
  element: StoredElement,
  uri: string,
  usable: (prefix: string) => boolean,
): Namespace {
  const found = resolveUri(element, uri, usable);
  if (found) return found;
  // A URI that is refused must leave no bindings behind.
  new Namespace("ns1", uri);
  const bindings = bindingsOf(element);
  const prefix = bindings.freshPrefix(
    (each) => resolve(element, each) || !usable(each),
    () => openPrefixesIn(element),
  );
  const namespace = asGenerated(new Namespace(prefix, uri));
  bindings.bind(namespace, "implied");
  return namespace;
}

/** The prefixes of the open names at and below `top`, which are better left for their author to declare. */
function openPrefixesIn(top: StoredElement): Set<string> {
  const prefixes = new Set<string>();
  visit(top, (element) => {
    if (!element._header.namespace) prefixes.add(element._header.name.prefix);
    for (let each = element._attributes; each; each = each.next)
      if (!each.namespace) prefixes.add(each.name.prefix);
    return true;
  });
  return prefixes;
}

/** What a prefixed name means at `element`. */
export function resolveName(element: StoredElement, { prefix, text }: Name): Namespace {
  // Trying to bind `xmlns` gives the right error for a name that uses it.
  return prefix === "xmlns"
    ? new Namespace(prefix, text)
    : (resolve(element, prefix) ?? unknownPrefix(prefix));
}

/** The namespace that the option `namespace`, or a `{uri}` in the name, asks for. `undefined` if neither does. */
export function requestedNamespace(
  element: StoredElement,
  { prefix, uri }: Name,
  given: Namespace | string | null | undefined,
): Namespace | undefined {
  let namespace = typeof given === "string" ? new Namespace(prefix, given) : (given ?? undefined);
  if (uri !== undefined) {
    namespace ??= uri ? namespaceFor(element, uri, () => true) : new Namespace("", "");
    if (namespace.uri !== uri) conflict(namespace, uri, "give the URI once");
  } else if (namespace && namespace.prefix !== prefix) {
    namespace = createNamespace(prefix, namespace.uri, namespace._promoted);
  }
  const explicit = namespace && declared(element, namespace.prefix);
  if (explicit && namespace && explicit.uri !== namespace.uri) conflict(explicit, namespace.uri);
  return namespace;
}

/** Gives the element a name in the namespace that was requested for it, which no declaration changes. */
export function bindName(element: StoredElement, { local }: Name, namespace: Namespace): void {
  if (declared(element, namespace.prefix)) bindingsOf(element).bind(namespace, "explicit");
  setNamespace(element, namespace, qualify(namespace.prefix, local));
  mark(element, Flag.Bound);
}

/** Resolves a new element's name, with its `namespace` option if it has one. */
export function resolveNewName(element: StoredElement, given: Namespace | string | null | undefined): void {
  const { name } = element._header;
  const requested = requestedNamespace(element, name, given);
  if (requested) bindName(element, name, requested);
  else if (name.prefix) setNamespace(element, resolveName(element, name));
}

/** Prepares a subtree to leave its ancestors: open names that have a meaning look it up, and declarations go along. */
export function carry(top: StoredElement): void {
  const all = bindingsAt(top);
  if (!all.first) return;
  const pin = all.get("")?.kind === "implied" ? resolve(top, "") : undefined;
  visit(top, (element) => {
    const { name, namespace } = element._header;
    // Among names without a prefix, only the outermost need to store the namespace, since those below inherit it.
    if (
      !namespace &&
      (name.prefix || (pin?.uri && (element === top || element._parent?._header.name.prefix)))
    ) {
      const meaning = resolveOpen(element, name.prefix);
      if (meaning && (name.prefix || meaning === pin)) setNamespace(element, meaning);
    }
    for (let attribute = element._attributes; attribute; attribute = attribute.next) {
      if (attribute.name.prefix) attribute.namespace = attributeNamespace(element, attribute);
    }
    return true;
  });
  for (const { namespace, kind } of all.all()) {
    if (kind === "implied" && !top._header.bindings?.get(namespace.prefix)) all.delete(namespace.prefix);
  }
  if (all.first) setBindings(top, all);
}
