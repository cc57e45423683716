import type { Document } from "../api/document.js";
import { FEW } from "../base/limits.js";
import { TextBuilder } from "../base/text-builder.js";
import { childBefore, endOfRun } from "../tree/children.js";
import { characterData } from "../tree/content.js";
import type { XmlNode } from "../tree/node.js";
import {
  type Attribute,
  type Child,
  contentOf,
  firstChild,
  isElement,
  isLeaf,
  nextSibling,
  parentOf,
  type StoredElement,
} from "../tree/storage.js";

/** The kinds of node that are no elements. Those of one parent come in this order, with elements among the last three. */
export enum Kind {
  Document,
  Namespace,
  Attribute,
  Text,
  Comment,
  Instruction,
}

/** A node of the [data model](https://www.w3.org/TR/xpath-10/#data-model) that is no element. It is made when it is reached. */
export class OtherNode {
  readonly kind: Kind;
  readonly parent: XPathNode | null;
  /** Its string-value, unless it is a document. */
  readonly text: string;
  /** An instruction's target, or a namespace's prefix. */
  readonly local: string;
  /** Where it stands: its first leaf among an element's children, or else its index among the like. */
  readonly place: Child | number;
  attribute: Attribute | undefined = undefined;
  /** The children of a document. */
  children: XPathNode[] | undefined = undefined;

  constructor(kind: Kind, parent: XPathNode | null, place: Child | number, text: string, local = "") {
    this.kind = kind;
    this.parent = parent;
    this.place = place;
    this.text = text;
    this.local = local;
  }
}

/** Any node. */
export type XPathNode = StoredElement | OtherNode;

/** The node for the attribute at `index` of `parent`. */
export function attributeNode(parent: XPathNode, attribute: Attribute, index: number): OtherNode {
  const node = new OtherNode(Kind.Attribute, parent, index, attribute.value);
  node.attribute = attribute;
  return node;
}

function miscNode({ text, target }: XmlNode, parent: XPathNode, place: Child | number): OtherNode {
  return new OtherNode(target ? Kind.Instruction : Kind.Comment, parent, place, text, target ?? "");
}

/** The text of a child that is text or CDATA, else `undefined`. */
function textIn(child: Child | null, parent: StoredElement): string | undefined {
  return child !== null && isLeaf(child) ? characterData(child.value, parent) : undefined;
}

/** Calls `visit` for each child element of `top`, or with `isDeep` each element below it, until that returns `true`. Says whether it did. */
export function elementsBelow(
  top: StoredElement,
  visit: (node: XPathNode) => unknown,
  isDeep: boolean,
): boolean {
  let leaves = 0;
  for (let parent = top, child = firstChild(top); child !== null || parent !== top; ) {
    leaves = child !== null && isLeaf(child) ? leaves + 1 : 0;
    if (child === null) {
      child = nextSibling(parent);
      parent = parentOf(parent) as StoredElement;
    } else if (isLeaf(child)) {
      // Elements may hide in raw markup, which this refuses.
      textIn(child, parent);
      child = nextSibling(leaves % FEW ? child : endOfRun(parent, child));
    } else if (visit(child)) {
      return true;
    } else if (isDeep && firstChild(child) !== null) {
      parent = child;
      child = firstChild(child);
    } else {
      child = nextSibling(child);
    }
  }
  return false;
}

/** Finds its way round the trees of one evaluation. With `onlyElements`, a method passes over all other nodes. */
export class Model {
  /** The document of each root that has been reached. */
  #documents: Map<StoredElement, OtherNode> | undefined;
  /** The source, if it is a document. Its root may have a parent, which does not count. */
  readonly #source: Document | undefined;

  constructor(source: Document | undefined) {
    this.#source = source;
  }

  parent(node: XPathNode): XPathNode | null {
    if (node instanceof OtherNode) return node.parent;
    const parent = parentOf(node);
    return parent === null || node === this.#source?.root ? this.documentOf(node) : parent;
  }

  /** The document that holds the root `root`. */
  documentOf(root: StoredElement): OtherNode {
    this.#documents ??= new Map();
    const known = this.#documents.get(root);
    if (known) return known;
    const { prolog = [], epilog = [] } = root === this.#source?.root ? this.#source : {};
    const document = new OtherNode(Kind.Document, null, this.#documents.size, "");
    document.children = [...prolog, root, ...epilog].map((each, index) =>
      isElement(each) ? each : miscNode(each, document, index),
    );
    this.#documents.set(root, document);
    return document;
  }

  /** The document that `node` is in. */
  top(node: XPathNode): XPathNode {
    for (let parent = this.parent(node); parent; parent = this.parent(node)) node = parent;
    return node;
  }

  firstChild(node: XPathNode, onlyElements: boolean): XPathNode | null {
    if (node instanceof OtherNode)
      return (onlyElements ? node.children?.find(isElement) : node.children?.[0]) ?? null;
    const content = contentOf(node);
    if (typeof content !== "string") return this.#from(content, node, onlyElements, false);
    return content && !onlyElements ? new OtherNode(Kind.Text, node, 0, content) : null;
  }

  lastChild(node: XPathNode, onlyElements: boolean): XPathNode | null {
    if (!(node instanceof OtherNode) && firstChild(node))
      return this.#from(childBefore(node, null), node, onlyElements, true);
    return (
      (node instanceof OtherNode && !onlyElements && node.children?.at(-1)) ||
      this.firstChild(node, onlyElements)
    );
  }

  /** The sibling after `node`, or with `backward` the one before. */
  sibling(node: XPathNode, onlyElements: boolean, backward: boolean): XPathNode | null {
    const parent = this.parent(node);
    const place = node instanceof OtherNode ? node.place : node;
    if (parent instanceof OtherNode) {
      const children = parent.children ?? [];
      const step = backward ? -1 : 1;
      let index = (typeof place === "number" ? place : children.indexOf(node)) + step;
      while (onlyElements && children[index] instanceof OtherNode) index += step;
      return children[index] ?? null;
    }
    if (parent === null || typeof place === "number") return null;
    if (backward) return this.#from(childBefore(parent, place), parent, onlyElements, true);
    let next = nextSibling(place);
    if (node instanceof OtherNode && node.kind === Kind.Text)
      while (next && textIn(next, parent) !== undefined) next = nextSibling(next);
    return this.#from(next, parent, onlyElements, false);
  }

  /** The first node from `child` on, in either direction. Adjacent text is one node, and empty text none. */
  #from(
    child: Child | null,
    parent: StoredElement,
    onlyElements: boolean,
    backward: boolean,
  ): XPathNode | null {
    while (child !== null && isLeaf(child)) {
      let first: Child = child;
      let text = textIn(child, parent);
      if (text === undefined && !onlyElements) return miscNode(child.value as XmlNode, parent, child);
      for (;;) {
        child = backward ? childBefore(parent, child) : nextSibling(child);
        const more = onlyElements ? undefined : textIn(child, parent);
        if (child === null || more === undefined) break;
        text = backward ? more + text : text + more;
        if (backward) first = child;
      }
      if (text && !onlyElements) return new OtherNode(Kind.Text, parent, first, text);
    }
    return child;
  }

  /** Calls `visit` for each node below `top` in document order, until that returns `true`. Says whether it did. */
  descendants(top: XPathNode, onlyElements: boolean, visit: (node: XPathNode) => unknown): boolean {
    if (onlyElements) {
      const root = top instanceof OtherNode ? top.children?.find(isElement) : top;
      return root !== undefined && Boolean((root !== top && visit(root)) || elementsBelow(root, visit, true));
    }
    const open: XPathNode[] = [];
    for (let node = this.firstChild(top, false); node !== null; ) {
      if (visit(node)) return true;
      let next = this.firstChild(node, false);
      if (next !== null) open.push(node);
      else next = this.sibling(node, false, false);
      while (next === null && open.length > 0) next = this.sibling(open.pop() as XPathNode, false, false);
      node = next;
    }
    return false;
  }

  stringValue(node: XPathNode): string {
    if (node instanceof OtherNode && node.kind !== Kind.Document) return node.text;
    const content = node instanceof OtherNode ? null : contentOf(node);
    if (typeof content === "string") return content;
    const text = new TextBuilder();
    this.descendants(
      node,
      false,
      (each) => each instanceof OtherNode && each.kind === Kind.Text && text.add(each.text),
    );
    return text.take();
  }
}
