import { checkDepth } from "../limits.js";
import { bindingsOf, carry } from "../namespaces/declare.js";
import { type Namespace, registry } from "../namespaces/namespace.js";
import { bindingsAt } from "../namespaces/scope.js";
import { addAttribute } from "./attributes.js";
import type { Element } from "./element.js";
import { link } from "./links.js";
import { firstLink } from "./storage.js";
import { traitsFor } from "./traits.js";

/** A deep, detached copy of `top`. `blank` makes an element to fill in. */
export function cloneTree(top: Element, blank: () => Element): Element {
  // Promoting a namespace of the copy must not change the original. Registered ones belong to neither.
  const copies = new Map<Namespace, Namespace>();
  const copyOf = (namespace: Namespace): Namespace => {
    if (registry.get(namespace.prefix)?.namespace === namespace) return namespace;
    if (!copies.has(namespace)) copies.set(namespace, namespace.copy());
    return copies.get(namespace) as Namespace;
  };

  const copyElement = (source: Element, depth: number): Element => {
    checkDepth(depth);
    const copy = blank();
    copy._traits = traitsFor(
      source._name,
      source._namespace && copyOf(source._namespace),
      source._flags,
      null,
    );
    for (const { namespace, kind } of source._extra?.bindings?.values() ?? [])
      bindingsOf(copy).bind(copyOf(namespace), kind);
    for (let each = source._attributes; each; each = each.next) {
      addAttribute(copy, each.name, each.value, each.namespace && copyOf(each.namespace));
    }
    if (typeof source._content === "string") copy._content = source._content;
    for (let each = firstLink(source); each; each = each._next) {
      link(copy, each._name ? copyElement(each, depth + 1) : each.value, null);
    }
    return copy;
  };

  const copy = copyElement(top, 0);
  if (top._parent) {
    // The copy leaves a stand-in for the ancestors, as the original would leave them.
    copy._parent = blank();
    for (const { namespace, kind } of bindingsAt(top._parent).values())
      bindingsOf(copy._parent).bind(copyOf(namespace), kind);
    carry(copy);
    copy._parent = null;
  }
  return copy;
}
