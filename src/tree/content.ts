import { isIterable, isNothing } from "../base/arguments.js";
import { fail, MaXMLError } from "../base/errors.js";
import { checkDepth } from "../base/limits.js";
import { isBlank } from "../syntax/characters.js";
import { optionalText, textFor, toText } from "../syntax/values.js";
import { appendAfter, childAt, collapse, link, reset, unlink } from "./children.js";
import { carry } from "./declare.js";
import { Flag } from "./header.js";
import { isMisc, isNode, isTextNode, type MarkupNode, type XmlNode } from "./node.js";
import { at, placed } from "./place.js";
import {
  type Child,
  firstChild,
  hasFlag,
  type Item,
  isElement,
  isLeaf,
  isText,
  itemsOf,
  type Leaf,
  mark,
  type StoredElement,
} from "./storage.js";

/** Checks content and adds it to `items`, with iterables spread and values as text. */
export function flatten(content: Iterable<unknown>, items: Item[] = [], depth = 0): Item[] {
  checkDepth(depth);
  for (const value of content) {
    if (isNothing(value)) continue;
    const item = typeof value === "string" || isElement(value) || isNode(value) ? value : textFor(value);
    if (item !== undefined) items.push(item);
    else if (isIterable(value) && !ArrayBuffer.isView(value)) flatten(value, items, depth + 1);
    else toText(value);
  }
  return items;
}

/** Takes `element` from its parent, if it has one. Its namespaces need no care if that is also its `destination`. */
export function detach(element: StoredElement, destination?: StoredElement): void {
  const parent = element._parent;
  if (!parent) return;
  if (parent !== destination) carry(element);
  unlink(parent, element);
  element._parent = null;
  if (parent !== destination) collapse(parent);
}

/** Checks all that is to go into `parent` before any of it moves. */
function checked(parent: StoredElement, content: unknown[]): Item[] {
  try {
    const [first] = content;
    // One string or one element, as in most calls, needs no walk.
    const items =
      content.length === 1 && (typeof first === "string" || isElement(first)) ? [first] : flatten(content);
    for (const item of items) {
      let depth = 0;
      for (let ancestor = isElement(item) ? parent : null; ancestor; ancestor = ancestor._parent) {
        checkDepth(++depth);
        if (ancestor === item)
          fail("HIERARCHY", `<${ancestor._header.name.text}> cannot go inside itself; add a clone() of it`);
      }
    }
    return items;
  } catch (error) {
    throw placed(error, parent);
  }
}

/** `edit` must know once not all white space in an element is the file's. */
function noteText(parent: StoredElement, text: string): void {
  if (hasFlag(parent, Flag.ReadSpace) && text && isBlank(text)) mark(parent, Flag.ReadSpace, false);
}

/** Moves checked content into `parent`, before `next` or at the end. */
function add(parent: StoredElement, items: Item[], next: Child | null): void {
  for (const item of items) {
    if (isElement(item)) {
      if (item === next) next = item._next;
      detach(item, parent);
    }
    if (typeof item === "string") noteText(parent, item);
    if (typeof item === "string" && parent._content === null) reset(parent, item);
    else link(parent, item, next);
  }
  collapse(parent);
}

/** Moves content into `parent`, at `index` or at the end. */
export function insert(parent: StoredElement, index: number | null, content: unknown[]): void {
  add(parent, checked(parent, content), index === null ? null : childAt(parent, index));
}

/** `insert` for an element that is new and empty, so that nothing can hold it yet. */
export function fill(element: StoredElement, content: unknown[]): void {
  const [first] = content;
  if (content.length === 1 && typeof first === "string") {
    element._content = first;
    return;
  }
  let items: Item[];
  try {
    items = flatten(content);
  } catch (error) {
    throw placed(error, element);
  }
  let last: Child | null = null;
  for (const item of items) {
    if (isElement(item) && item._parent !== null) {
      replaceChildren(element, items);
      return;
    }
    last = appendAfter(element, last, item);
  }
}

/** Moves content to just before or after `element`, and returns it as items. */
export function insertBeside(element: StoredElement, after: boolean, content: unknown[]): Item[] {
  const parent = element._parent;
  if (!parent)
    throw placed(
      new MaXMLError("HIERARCHY", "An element without a parent has no siblings; append it to one first"),
      element,
    );
  const items = checked(parent, content);
  add(parent, items, after ? element._next : element);
  return items;
}

/** Puts content in the place of `element`, which leaves unless it is part of that content. */
export function replace(element: StoredElement, content: unknown[]): void {
  if (!insertBeside(element, false, content).includes(element)) detach(element);
}

/** Replaces all content of `parent`. The new content may hold some of the old. */
export function replaceChildren(parent: StoredElement, content: unknown[]): void {
  const items = checked(parent, content);
  // Elements from further below leave first, while they still see all their ancestors.
  for (const item of items) if (isElement(item) && item._parent !== parent) detach(item);
  const staying = new Set(items);
  for (const child of itemsOf(parent)) {
    if (!isElement(child)) continue;
    if (!staying.has(child)) carry(child);
    abandon(child);
  }
  reset(parent, null);
  add(parent, items, null);
}

/** Lets go of an element whose list of siblings is thrown away. */
export function abandon(element: StoredElement): void {
  element._parent = element._next = null;
}

/** Runs `action` while `element`, which has no parent, sees the namespaces of `host`. */
export function asGuest(element: StoredElement, host: StoredElement | null, action: () => void): void {
  element._parent = host;
  try {
    action();
  } finally {
    element._parent = null;
  }
}

/** Whether `child` is text, or a node that does not end `text`. */
function continuesText(child: Child | null): child is Leaf {
  return child !== null && isLeaf(child) && (isText(child) || (child.value as MarkupNode).wasRead);
}

/** The character data before the first child element, or before the first node that the program made. */
export function getText(element: StoredElement): string | null {
  let text = typeof element._content === "string" ? element._content : null;
  for (let each = firstChild(element); continuesText(each); each = each._next) {
    const { value } = each;
    if (typeof value === "string") text = (text ?? "") + value;
    else if (value.kind === "cdata" && value.text) text = (text ?? "") + value.text;
  }
  return text;
}

/** Whether what `getText` gives is spelled with CDATA, or has a comment or an instruction in it. */
function textHasNode(element: StoredElement): boolean {
  let each = firstChild(element);
  while (isText(each)) each = each._next;
  return continuesText(each);
}

/**
 * Replaces what `getText` gives by one string. Comments and instructions within it stay, after the new text. If the text
 * is equal, they and any CDATA stay where they are.
 */
export function setText(element: StoredElement, value: unknown): void {
  const text = at(element, () => optionalText(value));
  if (text !== getText(element)) noteText(element, text ?? "");
  else if (textHasNode(element)) return;
  for (let each = firstChild(element); continuesText(each); ) {
    const next = each._next;
    if (!isMisc(each.value)) unlink(element, each);
    each = next;
  }
  const first = firstChild(element);
  if (!first) reset(element, text);
  else if (text !== null) link(element, text, first);
}

/** All text below `element`, CDATA and wrapped text included. */
export function textContent(element: StoredElement, depth = 0): string {
  checkDepth(depth);
  let text = typeof element._content === "string" ? element._content : "";
  for (let each = firstChild(element); each; each = each._next) {
    if (!isLeaf(each)) text += textContent(each, depth + 1);
    else if (typeof each.value === "string") text += each.value;
    else if (each.value.kind === "cdata" || each.value.kind === "wrapped") text += each.value.text;
  }
  return text;
}

/** The text that a piece of content of `parent` stands for, or `undefined` for a comment or an instruction. Refuses `raw()`. */
export function characterData(value: string | XmlNode, parent: StoredElement): string | undefined {
  if (typeof value === "string") return value;
  if (value.kind === "raw")
    at(parent, () =>
      fail("INVALID_CONTENT", "raw() markup cannot be read until it is parsed; add it with parseFragment()"),
    );
  return isTextNode(value) ? value.text : undefined;
}
