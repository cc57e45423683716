import { checkDepth } from "../base/limits.js";
import { addAttributeAfter } from "./attributes.js";
import { appendAfter } from "./children.js";
import { asGuest } from "./content.js";
import { bindingsOf, carry } from "./declare.js";
import { asGenerated, type Bindings, isGenerated, type Namespace, registry } from "./namespace.js";
import { bindingsAt } from "./scope.js";
import {
  type Attribute,
  type Child,
  type ElementHeader,
  headerFor,
  isElement,
  itemsOf,
  type StoredElement,
} from "./storage.js";

/** A deep, detached copy of `top`. `create` makes an element to fill in. */
export function cloneTree<E extends StoredElement>(
  top: StoredElement,
  create: (header: ElementHeader, parent: null) => E,
): E {
  // Promoting a namespace of the copy must not change the original. Registered ones belong to neither.
  const copies = new Map<Namespace, Namespace>();
  const copyOf = (namespace: Namespace): Namespace => {
    if (registry.get(namespace.prefix)?.namespace === namespace) return namespace;
    const copy = copies.get(namespace) ?? namespace.copy();
    copies.set(namespace, isGenerated(namespace) ? asGenerated(copy) : copy);
    return copy;
  };

  const createWith = (header: ElementHeader, bindings: Bindings | null): E => {
    const copy = create(header, null);
    for (let each = bindings?.first; each; each = each.next)
      bindingsOf(copy).bind(copyOf(each.namespace), each.kind);
    return copy;
  };

  const copyElement = (source: StoredElement, depth: number): E => {
    checkDepth(depth);
    const header = source._header;
    const copy = createWith(
      header.with(header.namespace && copyOf(header.namespace), header.flags, null, null),
      header.bindings,
    );
    let attribute: Attribute | undefined;
    for (let each = source._attributes; each; each = each.next) {
      attribute = addAttributeAfter(
        copy,
        attribute,
        each.name,
        each.value,
        each.namespace && copyOf(each.namespace),
      );
    }
    let last: Child | null = null;
    for (const item of itemsOf(source))
      last = appendAfter(copy, last, isElement(item) ? copyElement(item, depth + 1) : item);
    return copy;
  };

  const copy = copyElement(top, 0);
  // The copy leaves a stand-in for the ancestors, as the original would leave them.
  if (top._parent) asGuest(copy, createWith(headerFor("_"), bindingsAt(top._parent)), () => carry(copy));
  return copy;
}
