import { FEW } from "../base/limits.js";
import { Flag } from "./header.js";
import type { XmlNode } from "./node.js";
import { Snapshots } from "./snapshots.js";
import {
  type Child,
  firstChild,
  type Item,
  isElement,
  isLeaf,
  isText,
  itemsOf,
  mark,
  newShortcuts,
  type StoredElement,
  shortcutsOf,
} from "./storage.js";

/** Turns a lone string into a child, so that more can stand beside it. Returns the first child. */
function expand(parent: StoredElement): Child | null {
  const text = parent._content;
  if (typeof text === "string") {
    parent._content = null;
    link(parent, text, null);
  }
  return firstChild(parent);
}

/** Stores a lone string in place again, so that equal content is stored alike. */
export function collapse(parent: StoredElement): void {
  const first = firstChild(parent);
  if (isText(first) && !first._next) reset(parent, first.value);
}

/** Forgets all children, and leaves `text` as the content. */
export function reset(parent: StoredElement, text: string | null): void {
  const shortcuts = parent._header.cache;
  parent._content = text;
  if (shortcuts) Object.assign(shortcuts, newShortcuts(), { attributes: shortcuts.attributes });
}

/** The child before `next`, or for `null` the last. Children point only forward, which keeps them small. */
export function childBefore(parent: StoredElement, next: Child | null): Child | null {
  const shortcuts = parent._header.cache;
  const known = next ? shortcuts?.previous?.get(next) : shortcuts?.lastChild;
  if (known) return known;
  let previous: Child | null = null;
  let count = 0;
  for (let each = firstChild(parent); each && each !== next; each = each._next) {
    previous = each;
    count++;
  }
  if (count > FEW && next) indexChildren(parent);
  else if (count > FEW) shortcutsOf(parent).lastChild = previous;
  return previous;
}

function indexChildren(parent: StoredElement): void {
  const previous = new Map<Child, Child | null>();
  for (let each = firstChild(parent); each?._next; each = each._next) previous.set(each._next, each);
  shortcutsOf(parent).previous = previous;
}

/** Makes `next` follow `previous`. `null` stands for either end of the list. */
function join(parent: StoredElement, previous: Child | null, next: Child | null): void {
  if (previous) previous._next = next;
  else parent._content = next;
  const shortcuts = parent._header.cache;
  if (!shortcuts) return;
  shortcuts.steps = null;
  if (next) shortcuts.previous?.set(next, previous);
  else shortcuts.lastChild = previous;
}

/** Notes in the flags of `parent` that it holds `child`. */
export function markParent(parent: StoredElement, child: StoredElement): void {
  mark(parent, child._header.name.prefix === "" ? Flag.ChildElement : Flag.ChildElement | Flag.PrefixedChild);
}

function childFor(parent: StoredElement, item: Item): Child {
  if (!isElement(item)) {
    mark(parent, Flag.LeafChild);
    return { _header: null, value: item, _next: null };
  }
  item._parent = parent;
  markParent(parent, item);
  return item;
}

/** Puts detached content into `parent`, before `next` or at the end. */
export function link(parent: StoredElement, item: Item, next: Child | null): void {
  expand(parent);
  const added = childFor(parent, item);
  join(parent, childBefore(parent, next), added);
  join(parent, added, next);
  const shortcuts = parent._header.cache;
  if (shortcuts) {
    if (next) shortcuts.skips = null;
    shortcuts.nodes &&= next ? null : shortcuts.nodes.appended(item);
    if (!isLeaf(added)) shortcuts.children &&= next ? null : shortcuts.children.appended(added);
  }
}

/** `link` at the end, for a child that was made for `parent`. It is the step that builds most of a tree. */
export function appendChild(parent: StoredElement, child: StoredElement): void {
  const first = parent._content;
  if (typeof first === "string" || parent._header.cache !== null) {
    link(parent, child, null);
    return;
  }
  markParent(parent, child);
  if (first === null) {
    parent._content = child;
    return;
  }
  let last = first;
  let count = 0;
  for (; last._next !== null; last = last._next) count++;
  last._next = child;
  if (count > FEW) shortcutsOf(parent).lastChild = child;
}

/**
 * `link` at the end, for a new element that is filled in one go: `last` is what the previous call returned, and `null`
 * at first. Nothing may have read or changed its content in between.
 */
export function appendAfter(parent: StoredElement, last: Child | null, item: Item): Child | null {
  if (last === null && parent._content !== null) last = expand(parent);
  if (last === null && typeof item === "string") {
    parent._content = item;
    return null;
  }
  const added = childFor(parent, item);
  if (last === null) parent._content = added;
  else last._next = added;
  return added;
}

/** Takes a child out of the content of `parent`. */
export function unlink(parent: StoredElement, removed: Child): void {
  join(parent, childBefore(parent, removed), removed._next);
  removed._next = null;
  const shortcuts = parent._header.cache;
  if (!shortcuts) return;
  shortcuts.previous?.delete(removed);
  if (isLeaf(removed)) shortcuts.skips = null;
  shortcuts.nodes &&= isLeaf(removed) ? null : shortcuts.nodes.removed(removed);
  if (!isLeaf(removed)) shortcuts.children &&= shortcuts.children.removed(removed);
}

/** The child at `index`, which counts from the end if negative, or `null` past the end. */
export function childAt(parent: StoredElement, index: number): Child | null {
  const first = expand(parent);
  // If `nodes` is cached, its length shows without a walk that the index is past the end.
  if (!first || index >= (parent._header.cache?.nodes?.read().length ?? Infinity)) return null;
  let found = index < 0 ? null : first;
  for (; index > 0 && found; index--) found = found._next;
  for (; index < 0 && found !== first; index++) found = childBefore(parent, found);
  return found;
}

/** The first element among `child` and the siblings after it, which are children of `parent`. */
export function elementFrom(parent: StoredElement | null, child: Child | null): StoredElement | null {
  for (let count = 1; child !== null && isLeaf(child); child = child._next)
    if (count++ % FEW === 0 && parent) child = endOfRun(parent, child);
  return child;
}

/**
 * The last of the leaves that follow `leaf` without an element or `raw()` markup between. Removing the elements of an indented
 * file leaves their indentation behind as one ever longer run, so a loop that finds and removes would otherwise be quadratic.
 */
export function endOfRun(parent: StoredElement, leaf: Child): Child {
  const shortcuts = shortcutsOf(parent);
  shortcuts.skips ??= new Map();
  let last = shortcuts.skips.get(leaf) ?? leaf;
  while (last._next && isLeaf(last._next) && (last._next.value as XmlNode).kind !== "raw") last = last._next;
  shortcuts.skips.set(leaf, last);
  return last;
}

/** The nearest element among the siblings before `element`. */
export function previousElement(element: StoredElement): StoredElement | null {
  const parent = element._parent;
  let child: Child | null = element;
  do child = parent && childBefore(parent, child);
  while (child && isLeaf(child));
  return child;
}

const NO_CHILDREN: readonly never[] = Object.freeze([]);

/** The child elements, as a frozen array. */
export function childrenOf(parent: StoredElement): readonly StoredElement[] {
  if (!firstChild(parent)) return NO_CHILDREN;
  const shortcuts = shortcutsOf(parent);
  shortcuts.children ??= new Snapshots(itemsOf(parent).filter(isElement));
  return shortcuts.children.read();
}

/** All content, as a frozen array. */
export function nodesOf(parent: StoredElement): readonly Item[] {
  if (!firstChild(parent)) return Object.freeze(itemsOf(parent));
  const shortcuts = shortcutsOf(parent);
  shortcuts.nodes ??= new Snapshots(itemsOf(parent));
  return shortcuts.nodes.read();
}
