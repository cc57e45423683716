import { checkDepth } from "../base/limits.js";
import { isBlank, isIndentation } from "../syntax/characters.js";
import { addAttributeAfter } from "./attributes.js";
import { appendAfter } from "./children.js";
import { asGuest } from "./content.js";
import { bindingsOf, carry } from "./declare.js";
import { Flag } from "./header.js";
import { asGenerated, type Bindings, isGenerated, type Namespace, registry } from "./namespace.js";
import { bindingsAt } from "./scope.js";
import type { Item } from "./storage.js";
import {
  type Attribute,
  type Child,
  type ElementHeader,
  hasFlag,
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

/** An empty element with the name, the attributes and the declarations of `source`, and its flags and `moreFlags`. */
export function cloneTag<E extends StoredElement>(
  source: StoredElement,
  create: Create<E>,
  copies: Copies = new Map(),
  moreFlags = 0,
): E {
  const header = source._header;
  const own = header.with(
    header.namespace && copyOf(header.namespace, copies),
    header.flags | moreFlags,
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

/** Whether each piece of markup in `items` has white space before it, and so has the end tag. */
function isSpacedOut(items: Item[]): boolean {
  return (
    items.some((item) => typeof item === "string" && isIndentation(item)) &&
    typeof items.at(-1) === "string" &&
    items.every((item, i) => (typeof item === "string" ? isBlank(item) : typeof items[i - 1] === "string"))
  );
}

/** A deep, detached copy of `top`. */
export function cloneTree<E extends StoredElement>(top: StoredElement, create: Create<E>): E {
  const copies: Copies = new Map();
  const copyElement = (source: StoredElement, depth: number): E => {
    checkDepth(depth);
    const items = itemsOf(source);
    const isExact = hasFlag(source, Flag.ReadSpace) && !isSpacedOut(items);
    const copy = cloneTag(source, create, copies, isExact ? Flag.ExactSpace : 0);
    let last: Child | null = null;
    for (const item of items)
      last = appendAfter(copy, last, isElement(item) ? copyElement(item, depth + 1) : item);
    return copy;
  };
  const copy = copyElement(top, 0);
  if (top._parent) {
    // The copy needs the declarations of the original's ancestors. So it is taken out of a parent that holds them all.
    const parent = withBindings(create(headerFor("_"), null), bindingsAt(top._parent), copies);
    asGuest(copy, parent, () => carry(copy));
  }
  return copy;
}
