import { isIterable } from "../arguments.js";
import { fail } from "../errors.js";
import { checkDepth } from "../limits.js";
import { carry } from "../namespaces/declare.js";
import { textFor, toText, type Value } from "../syntax/values.js";
import type { Element } from "./element.js";
import { link, linkAt, unlink } from "./links.js";
import { isNode, type XmlNode } from "./node.js";
import { placed } from "./place.js";
import { firstLink, type Item, isElement } from "./storage.js";

/** An element, a node, a value, or an iterable of these. `null` and `undefined` are skipped. */
export type Content = Element | XmlNode | Value | null | undefined | Iterable<Content>;

/** Checks content and adds it to `items`, with iterables spread and values as text. */
export function flatten(content: Iterable<unknown>, items: Item[] = [], depth = 0): Item[] {
  checkDepth(depth);
  for (const value of content) {
    if (value === null || value === undefined) continue;
    const item = typeof value === "string" || isElement(value) || isNode(value) ? value : textFor(value);
    if (item !== undefined) items.push(item);
    else if (isIterable(value) && !ArrayBuffer.isView(value)) flatten(value, items, depth + 1);
    else toText(value);
  }
  return items;
}

/** Takes `element` from its parent, if it has one. Its namespaces need no care if that is also its `destination`. */
export function detach(element: Element, destination?: Element): void {
  const parent = element._parent;
  if (!parent) return;
  if (parent !== destination) carry(element);
  unlink(parent, element);
  element._parent = null;
  const extra = parent._extra;
  if (extra) {
    extra.nodes &&= extra.nodes.removed(element);
    extra.children &&= extra.children.removed(element);
  }
}

/** Refuses to put `child` where `parent` is inside it. */
function checkHierarchy(parent: Element, child: Element): void {
  let depth = 0;
  for (let ancestor: Element | null = parent; ancestor; ancestor = ancestor._parent) {
    checkDepth(++depth);
    if (ancestor === child)
      fail("HIERARCHY", `<${child._name.text}> cannot go inside itself; add a clone() of it`);
  }
}

/** Moves content into `parent`, at `index` or at the end. All of it is checked before any of it moves. */
export function insert(parent: Element, index: number | null, content: unknown[]): void {
  let items = content as Item[];
  try {
    // One string or one element, as in most calls, needs no second array.
    if (content.length !== 1 || !(typeof content[0] === "string" || isElement(content[0])))
      items = flatten(content);
    for (const item of items) if (isElement(item)) checkHierarchy(parent, item);
  } catch (error) {
    throw placed(error, parent);
  }
  let next = index === null ? null : linkAt(parent, index);
  for (const item of items) {
    if (typeof item === "string" && parent._content === null) {
      setText(parent, item);
      continue;
    }
    if (isElement(item)) {
      if (item === next) next = item._next;
      detach(item, parent);
    }
    link(parent, item, next);
  }
}

/** The text before the first node that is not text. */
export function getText(element: Element): string | null {
  let text = typeof element._content === "string" ? element._content : null;
  for (
    let each = firstLink(element);
    each && !each._name && typeof each.value === "string";
    each = each._next
  ) {
    text = (text ?? "") + each.value;
  }
  return text;
}

/** Replaces the text before the first node that is not text. */
export function setText(element: Element, text: string | null): void {
  if (element._extra) element._extra.nodes = null;
  let first = firstLink(element);
  for (; first && !first._name && typeof first.value === "string"; first = firstLink(element))
    unlink(element, first);
  if (!first) element._content = text;
  else if (text !== null) link(element, text, first);
}

/** All text below `element`, CDATA and wrapped text included. */
export function textContent(element: Element, depth = 0): string {
  checkDepth(depth);
  let text = typeof element._content === "string" ? element._content : "";
  for (let each = firstLink(element); each; each = each._next) {
    if (each._name) text += textContent(each, depth + 1);
    else if (typeof each.value === "string") text += each.value;
    else if (each.value.kind === "cdata" || each.value.kind === "wrapped") text += each.value.text;
  }
  return text;
}
