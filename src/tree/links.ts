import type { Element } from "./element.js";
import { extraOf, FEW, Flag, firstLink, type Item, isElement, type Link, mark } from "./storage.js";

/** Turns a lone string into a link, so that more can stand beside it. Returns the first link. */
function expand(parent: Element): Link | null {
  const text = parent._content;
  if (typeof text === "string") {
    parent._content = null;
    link(parent, text, null);
  }
  return firstLink(parent);
}

/** The link before `next`, or for `null` the last. Links point only forward, which keeps them small. */
function linkBefore(parent: Element, next: Link | null): Link | null {
  const extra = parent._extra;
  const known = next ? extra?.previous?.get(next) : extra?.last;
  if (known) return known;
  let previous: Link | null = null;
  let count = 0;
  for (let each = firstLink(parent); each && each !== next; each = each._next) {
    previous = each;
    count++;
  }
  if (count > FEW) addShortcut(parent, next, previous);
  return previous;
}

function addShortcut(parent: Element, next: Link | null, previous: Link | null): void {
  const extra = extraOf(parent);
  if (!next) {
    extra.last = previous;
    return;
  }
  extra.previous = new Map();
  for (let each = firstLink(parent); each?._next; each = each._next) extra.previous.set(each._next, each);
}

/** Makes `next` follow `previous`. `null` stands for either end of the list. */
function join(parent: Element, previous: Link | null, next: Link | null): void {
  if (previous) previous._next = next;
  else parent._content = next;
  const extra = parent._extra;
  if (next) extra?.previous?.set(next, previous);
  else if (extra) extra.last = previous;
}

function markParent(parent: Element, child: Element): void {
  mark(parent, child._name.prefix ? Flag.Children | Flag.PrefixedChild : Flag.Children);
}

/** Puts detached content into `parent`, before `next` or at the end. */
export function link(parent: Element, item: Item, next: Link | null): void {
  expand(parent);
  let added: Link;
  if (isElement(item)) {
    added = item;
    item._parent = parent;
    markParent(parent, item);
  } else {
    added = { _name: null, value: item, _next: null };
    mark(parent, Flag.Pieces);
  }
  join(parent, linkBefore(parent, next), added);
  join(parent, added, next);
  const extra = parent._extra;
  if (extra) {
    extra.nodes &&= next ? null : extra.nodes.appended(item);
    if (added._name) extra.children &&= next ? null : extra.children.appended(added);
  }
}

/** `link` at the end, for a child that was made for `parent`. It is the step that builds most of a tree. */
export function appendChild(parent: Element, child: Element): void {
  const first = parent._content;
  if (typeof first === "string" || parent._extra) {
    link(parent, child, null);
    return;
  }
  markParent(parent, child);
  if (!first) {
    parent._content = child;
    return;
  }
  let last = first;
  let count = 0;
  for (; last._next; last = last._next) count++;
  last._next = child;
  if (count > FEW) extraOf(parent).last = child;
}

/** Takes a link out of the content of `parent`. */
export function unlink(parent: Element, removed: Link): void {
  join(parent, linkBefore(parent, removed), removed._next);
  parent._extra?.previous?.delete(removed);
  removed._next = null;
}

/** The link at `index`, which counts from the end if negative, or `null` past the end. */
export function linkAt(parent: Element, index: number): Link | null {
  const first = expand(parent);
  // Someone who has just read `nodes` to find the end should not pay for a walk to it.
  if (!first || index >= (parent._extra?.nodes?.read().length ?? Infinity)) return null;
  let found = index < 0 ? null : first;
  for (; index > 0 && found; index--) found = found._next;
  for (; index < 0 && found !== first; index++) found = linkBefore(parent, found);
  return found;
}
