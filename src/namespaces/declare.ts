import { type Name, qualify } from "../syntax/names.js";
import type { Element } from "../tree/element.js";
import { extraOf, Flag, mark, setNamespace, visit } from "../tree/storage.js";
import { Bindings } from "./bindings.js";
import { conflict, Namespace, type NamespaceOptions } from "./namespace.js";
import { bindingsAt, resolve, resolveKnown, resolveUri } from "./scope.js";

/** The element's own bindings, made on first use. */
export function bindingsOf(element: Element): Bindings {
  const extra = extraOf(element);
  extra.bindings ??= new Bindings();
  mark(element, Flag.Bindings);
  return extra.bindings;
}

/** The element's own explicit declaration of `prefix`. */
export function declared(element: Element, prefix: string): Namespace | undefined {
  const binding = element._extra?.bindings?.get(prefix);
  return binding?.kind === "explicit" ? binding.namespace : undefined;
}

/** Declares a prefix explicitly, for the element's own name and all below it. */
export function declare(element: Element, prefix: string, uri: string, options?: NamespaceOptions): void {
  let namespace = new Namespace(prefix, uri, options);
  if (prefix === "xml") return;
  const own = element._namespace?.prefix === prefix ? element._namespace : undefined;
  const fixed = declared(element, prefix) ?? (element._flags & Flag.Bound ? own : undefined);
  if (fixed && fixed.uri !== uri) conflict(fixed, uri);
  if (fixed && options?.promoted === undefined) namespace = fixed;
  const outer = resolve(element, prefix);
  if (outer && outer.uri !== uri) rebind(element, outer, namespace);
  // An unprefixed name that only follows the default namespace looks it up when asked.
  if (own) setNamespace(element, prefix || element._flags & Flag.Bound ? namespace : null);
  bindingsOf(element).bind(namespace, "explicit");
}

/** Gives `to` to the names at and below `top` that had `from` only because it was in scope. */
function rebind(top: Element, from: Namespace, to: Namespace): void {
  const { prefix } = to;
  visit(top, (element) => {
    const bindings = element._extra?.bindings;
    const binding = bindings?.get(prefix);
    const named = element._namespace?.prefix === prefix;
    if (element !== top) {
      if (binding && (binding.kind !== "carried" || !from.equals(binding.namespace))) return false;
      if (named && (element._flags & Flag.Bound || !from.equals(element._namespace))) return false;
      bindings?.delete(prefix);
    }
    if (named) setNamespace(element, prefix ? to : null);
    for (let attribute = element._attributes; attribute; attribute = attribute.next) {
      if (!attribute.name.uri && from.equals(attribute.namespace)) attribute.namespace = to;
    }
    return true;
  });
}

/** A namespace for a name by URI: one in scope or registered, else one with a fresh prefix. */
export function namespaceFor(element: Element, uri: string, usable: (prefix: string) => boolean): Namespace {
  const found = resolveUri(element, uri, usable);
  if (found) return found;
  let count = element._extra?.bindings?.generated ?? 0;
  do count++;
  while (resolve(element, `ns${count}`) || !usable(`ns${count}`));
  const namespace = new Namespace(`ns${count}`, uri);
  const bindings = bindingsOf(element);
  bindings.bind(namespace, "implied");
  bindings.generated = count;
  return namespace;
}

/** Resolves a new element's name, with its `namespace` option if it has one. */
export function bindName(element: Element, name: Name, given: Namespace | string | undefined): void {
  let namespace: Namespace;
  if (name.uri !== undefined) {
    const { uri } = name;
    namespace =
      typeof given === "string"
        ? new Namespace("", given)
        : (given ?? (uri ? namespaceFor(element, uri, () => true) : new Namespace("", "")));
    if (namespace.uri !== uri) conflict(namespace, uri, "give the URI once");
  } else if (given === undefined) {
    // Trying to bind `xmlns` gives the right error for a name that uses it.
    if (name.prefix === "xmlns") new Namespace(name.prefix, name.text);
    if (name.prefix) setNamespace(element, resolveKnown(element, name.prefix));
    return;
  } else if (typeof given === "string") {
    namespace = new Namespace(name.prefix, given);
  } else {
    namespace =
      given.prefix === name.prefix
        ? given
        : new Namespace(name.prefix, given.uri, { promoted: given._promoted });
  }
  const explicit = declared(element, namespace.prefix);
  if (explicit && explicit.uri !== namespace.uri) conflict(explicit, namespace.uri);
  if (explicit) bindingsOf(element).bind(namespace, "explicit");
  setNamespace(element, namespace, name.uri === undefined ? name : qualify(namespace.prefix, name.local));
  mark(element, Flag.Bound);
}

/** Prepares a subtree to leave its ancestors: its names keep their URIs, and it takes their declarations along. */
export function carry(top: Element): void {
  const all = bindingsAt(top);
  if (!all.size) return;
  const pin = all.get("")?.kind === "implied" ? resolve(top, "") : undefined;
  visit(top, (element) => {
    // Pinning the outermost unprefixed names is enough, since those below follow them.
    if (pin?.uri && !element._namespace && (element === top || element._parent?._name.prefix)) {
      if (resolve(element, "") === pin) setNamespace(element, pin);
    }
    for (let attribute = element._attributes; attribute; attribute = attribute.next) {
      if (attribute.name.prefix) attribute.namespace ??= resolve(element, attribute.name.prefix);
    }
    return true;
  });
  for (const [prefix, { kind }] of all) {
    if (kind === "implied" && !top._extra?.bindings?.has(prefix)) all.delete(prefix);
  }
  if (!all.size) return;
  extraOf(top).bindings = all;
  mark(top, Flag.Bindings);
}
