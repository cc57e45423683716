import { type ExpandedNames, type Name, parseName } from "../syntax/names.js";
import { Flag, Header, STORAGE_FORMAT } from "./header.js";
import type { Bindings, Namespace } from "./namespace.js";
import type { XmlNode } from "./node.js";
import type { Snapshots } from "./snapshots.js";

/** The fields of an `Element`. Only this folder touches them; the others use the functions below. */
export interface StoredElement {
  _header: ElementHeader;
  _parent: StoredElement | null;
  _next: Child | null;
  /** The first child, or the text itself when that is all there is. */
  _content: Child | string | null;
  _attributes: Attribute | null;
}

/** Holds text or a node in a list of children. */
export interface Leaf {
  readonly _header: null;
  readonly value: string | XmlNode;
  _next: Child | null;
}

/** An entry in an element's list of children. */
export type Child = StoredElement | Leaf;

/** One piece of content, as users see it. */
export type Item = StoredElement | XmlNode | string;

/** One of an element's attributes. */
export interface Attribute {
  name: Name;
  value: string;
  /** Missing for an unprefixed name, and for a prefix that is still open. */
  namespace?: Namespace | undefined;
  next: Attribute | null;
}

/** Finds one among many attributes. */
export interface AttributeIndex {
  readonly byName: Map<string, Attribute>;
  /** Those that were given by URI. */
  readonly byUri: ExpandedNames<Attribute | undefined>;
  /** The other prefixed ones, whose URIs can change. */
  readonly byLocal: Map<string, Set<Attribute>>;
  /** The one before each, and under `null` the last. */
  readonly previous: Map<Attribute | null, Attribute | undefined>;
}

/** What keeps work on a wide element linear. Any of it can be dropped and built again. */
export interface Shortcuts {
  attributes: AttributeIndex | null;
  lastChild: Child | null;
  /** The child before each. */
  previous: Map<Child, Child | null> | null;
  children: Snapshots<StoredElement> | null;
  nodes: Snapshots<Item> | null;
  /** The last step of each child's path. */
  steps: Map<Child, string> | null;
  /** From a leaf in a long run of leaves to a later one of that run. */
  skips: Map<Child, Child> | null;
}

/** An element's name, namespace, flags and bindings. */
export type ElementHeader = Header<Shortcuts>;

/** Checks a name, and gives its `bareHeader`. */
export function headerFor(name: string): ElementHeader {
  return bareHeader(parseName(name));
}

/** The header of an element that has nothing but this name. */
export function bareHeader(name: Name): ElementHeader {
  return name.header(newHeader);
}

function newHeader(name: Name): ElementHeader {
  return new Header<Shortcuts>(name, null, 0, null, null, []);
}

/** Gives a new element its fields. It sees the namespaces of `parent`, which does not hold it yet. */
export function setUp(element: StoredElement, header: ElementHeader, parent: StoredElement | null): void {
  element._header = header;
  element._parent = parent;
  element._next = null;
  element._content = null;
  element._attributes = null;
}

/** Whether a value from a user is an element. */
export function isElement(value: unknown): value is StoredElement {
  return typeof value === "object" && (value as StoredElement | null)?._header?.format === STORAGE_FORMAT;
}

/** Whether a child is text or a node. */
export function isLeaf(child: Child): child is Leaf {
  return child._header === null;
}

/** Whether a child is text. */
export function isText(child: Child | null): child is Leaf & { value: string } {
  return child?._header === null && typeof child.value === "string";
}

/** The child as users see it. */
export function itemOf(child: Child): Item {
  return isLeaf(child) ? child.value : child;
}

/** The element's header. It is replaced when any part of it changes. */
export function headerOf(element: StoredElement): ElementHeader {
  return element._header;
}

/** The element's name. */
export function nameOf(element: StoredElement): Name {
  return element._header.name;
}

/** Whether the element has any of `flags`. */
export function hasFlag(element: StoredElement, flags: number): boolean {
  return (element._header.flags & flags) !== 0;
}

/** The element's parent. */
export function parentOf(element: StoredElement): StoredElement | null {
  return element._parent;
}

/** The element's first child, its text if that is all it holds, or `null` if it is empty. */
export function contentOf(element: StoredElement): Child | string | null {
  return element._content;
}

/** The first child. An element that holds a single string has none. */
export function firstChild({ _content: content }: StoredElement): Child | null {
  return typeof content === "string" ? null : content;
}

/** The child after this one. */
export function nextSibling(child: Child): Child | null {
  return child._next;
}

/** The first of the element's attributes. */
export function firstAttribute(element: StoredElement): Attribute | null {
  return element._attributes;
}

/** All content, in order. */
export function itemsOf(element: StoredElement): Item[] {
  const items: Item[] = typeof element._content === "string" ? [element._content] : [];
  for (let child = firstChild(element); child; child = child._next) items.push(itemOf(child));
  return items;
}

/** `element` and its ancestors, outermost first. */
export function lineage(element: StoredElement | null): StoredElement[] {
  const elements: StoredElement[] = [];
  for (; element; element = element._parent) elements.push(element);
  return elements.reverse();
}

/** The top of the element's tree. */
export function rootOf(element: StoredElement): StoredElement {
  while (element._parent) element = element._parent;
  return element;
}

const DOCUMENT = headerFor("_").with(null, Flag.ChildElement, null, newShortcuts());

/** Stands for XPath's document node, which holds `root` without being its parent. */
export function documentNode(root: StoredElement): StoredElement {
  const node: StoredElement = Object.create(Object.getPrototypeOf(root));
  setUp(node, DOCUMENT, null);
  node._content = root;
  return node;
}

/** Whether `documentNode` made it. */
export function isDocumentNode(element: StoredElement): boolean {
  return element._header === DOCUMENT;
}

/** Calls `enter` on `top` and its descendants in document order, skipping what is below one that returns `false`. */
export function visit(top: StoredElement, enter: (element: StoredElement) => boolean): void {
  const rest = enter(top) ? [firstChild(top)] : [];
  while (rest.length) {
    const child = rest.pop();
    if (!child) continue;
    rest.push(child._next);
    if (!isLeaf(child) && enter(child)) rest.push(firstChild(child));
  }
}

/** Sets `flags` on the element, or with `on` false clears them. */
export function mark(element: StoredElement, flags: number, on = true): void {
  const header = element._header;
  const changed = on ? header.flags | flags : header.flags & ~flags;
  if (changed !== header.flags)
    element._header = header.with(header.namespace, changed, header.bindings, header.cache);
}

/** Gives the element's name a namespace, and with `name` another spelling. */
export function setNamespace(element: StoredElement, namespace: Namespace | null, name?: Name): void {
  const header = element._header;
  element._header = (name ? bareHeader(name) : header).with(
    namespace,
    header.flags,
    header.bindings,
    header.cache,
  );
}

/** Gives the element its bindings. */
export function setBindings(element: StoredElement, bindings: Bindings | null): void {
  const header = element._header;
  element._header = header.with(header.namespace, header.flags, bindings, header.cache);
}

/** Shortcuts that know nothing yet. */
export function newShortcuts(): Shortcuts {
  return {
    attributes: null,
    lastChild: null,
    previous: null,
    children: null,
    nodes: null,
    steps: null,
    skips: null,
  };
}

/** The element's shortcuts, made on first use. */
export function shortcutsOf(element: StoredElement): Shortcuts {
  const header = element._header;
  if (header.cache) return header.cache;
  const shortcuts = newShortcuts();
  element._header = header.with(header.namespace, header.flags, header.bindings, shortcuts);
  return shortcuts;
}
