import { checkDepth } from "../base/limits.js";
import { addAttributeAfter } from "./attributes.js";
import { appendAfter } from "./children.js";
import { bindingsOf, carry } from "./declare.js";
import { Flag } from "./header.js";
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

/** Makes an element to fill in. */
type Create<E> = (header: ElementHeader, parent: null) => E;

/** The namespaces that one clone has made, by their originals. */
type Copies = Map<Namespace, Namespace>;

/** Promoting a namespace of the copy must not change the original. Registered ones belong to neither. */
function copyOf(namespace: Namespace, copies: Copies): Namespace {
  if (registry.get(namespace.prefix)?.namespace === namespace) return namespace;
  const copy = copies.get(namespace) ?? namespace.copy();
  copies.set(namespace, isGenerated(namespace) ? asGenerated(copy) : copy);
  return copy;
}

function withBindings<E extends StoredElement>(copy: E, bindings: Bindings | null, copies: Copies): E {
  for (let each = bindings?.first; each; each = each.next)
    bindingsOf(copy).bind(copyOf(each.namespace, copies), each.kind);
  return copy;
}

/** An empty element with the name, the attributes and the declarations of `source`. */
export function cloneTag<E extends StoredElement>(
  source: StoredElement,
  create: Create<E>,
  copies: Copies = new Map(),
): E {
  const header = source._header;
  const own = header.with(
    header.namespace && copyOf(header.namespace, copies),
    header.flags | Flag.Clone,
    null,
    null,
  );
  const copy = withBindings(create(own, null), header.bindings, copies);
  let last: Attribute | undefined;
  for (let each = source._attributes; each; each = each.next)
    last = addAttributeAfter(
      copy,
      last,
      each.name,
      each.value,
      each.namespace && copyOf(each.namespace, copies),
    );
  return copy;
}

/** A deep, detached copy of `top`. */
export function cloneTree<E extends StoredElement>(top: StoredElement, create: Create<E>): E {
  const copies: Copies = new Map();
  const copyElement = (source: StoredElement, depth: number): E => {
    checkDepth(depth);
    const copy = cloneTag(source, create, copies);
    let last: Child | null = null;
    for (const item of itemsOf(source))
      last = appendAfter(copy, last, isElement(item) ? copyElement(item, depth + 1) : item);
    return copy;
  };
  const copy = copyElement(top, 0);
  if (top._parent) {
    // The copy needs the declarations of the original's ancestors. So it is taken out of a parent that holds them all.
    copy._parent = withBindings(create(headerFor("_"), null), bindingsAt(top._parent), copies);
    carry(copy);
    copy._parent = null;
  }
  return copy;
}
