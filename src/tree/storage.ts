import type { Bindings } from "../namespaces/bindings.js";
import type { Namespace } from "../namespaces/namespace.js";
import type { Name } from "../syntax/names.js";
import type { Element } from "./element.js";
import type { Listing } from "./listing.js";
import type { XmlNode } from "./node.js";
import { traitsFor } from "./traits.js";

/** The bits of `Element._flags`. The first five are hints that stay set, and let a search be skipped. */
export enum Flag {
  Children = 1,
  PrefixedChild = 2,
  PrefixedAttribute = 4,
  /** Some content is or was no element. */
  Pieces = 8,
  Bindings = 16,
  /** The name's namespace came from the `namespace` option or from `{uri}`, so declarations do not change it. */
  Bound = 32,
  /** `inline: true`. */
  Inline = 64,
  /** `mixed: false`. */
  Unmixed = 128,
}

/** A list of more entries than this gets shortcuts, since walking it would no longer be the quicker way. */
export const FEW = 16;

/** One of an element's attributes. */
export interface Attribute {
  readonly name: Name;
  value: string;
  /** Missing for an unprefixed name, and for a prefix that was unknown when it was set. */
  namespace?: Namespace | undefined;
  next: Attribute | null;
}

/** Holds text or a node among an element's content. */
export interface Piece {
  readonly _name: null;
  readonly value: string | XmlNode;
  _next: Link | null;
}

/** An entry in the linked list of an element's content. */
export type Link = Element | Piece;

/** One piece of content, as users see it. */
export type Item = Element | XmlNode | string;

/** What few elements need, kept apart so that the rest stay small. */
export interface Extra {
  bindings: Bindings | null;
  /** For many attributes: each by its name, the one before each, and under `null` the last. */
  index: Map<string | Attribute | null, Attribute | undefined> | null;
  /** For much content: the last link. */
  last: Link | null;
  /** For much content that is changed in the middle: the link before each. */
  previous: Map<Link, Link | null> | null;
  children: Listing<Element> | null;
  nodes: Listing<Item> | null;
}

/** The element's `Extra`, made on first use. */
export function extraOf(element: Element): Extra {
  if (element._extra) return element._extra;
  const extra = { bindings: null, index: null, last: null, previous: null, children: null, nodes: null };
  element._traits = traitsFor(element._name, element._namespace, element._flags, extra);
  return extra;
}

/** Sets `flags` on the element. */
export function mark(element: Element, flags: number): void {
  const { name, namespace, flags: old, extra } = element._traits;
  if ((old & flags) !== flags) element._traits = traitsFor(name, namespace, old | flags, extra);
}

/** Gives the element's name a namespace, and if `name` is given another spelling. */
export function setNamespace(element: Element, namespace: Namespace | null, name = element._name): void {
  element._traits = traitsFor(name, namespace, element._flags, element._extra);
}

/** Whether a piece of content is an element. */
export function isElement(value: unknown): value is Element {
  return typeof value === "object" && (value as Element | null)?._traits !== undefined;
}

/** The first link of the content. An element that holds a single string has none. */
export function firstLink(element: Element): Link | null {
  return typeof element._content === "string" ? null : element._content;
}

/** All content, in order. */
export function itemsOf(element: Element): Item[] {
  const items: Item[] = typeof element._content === "string" ? [element._content] : [];
  for (let link = firstLink(element); link; link = link._next) items.push(link._name ? link : link.value);
  return items;
}

/** Calls `enter` on `top` and its descendants in document order, skipping what is below one that returns `false`. */
export function visit(top: Element, enter: (element: Element) => boolean): void {
  if (!enter(top)) return;
  const rest = [firstLink(top)];
  while (rest.length) {
    const link = rest.pop();
    if (!link) continue;
    rest.push(link._next);
    if (link._name && enter(link)) rest.push(firstLink(link));
  }
}
