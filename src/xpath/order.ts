import { FEW } from "../base/limits.js";
import { type Child, firstChild, nextSibling, type StoredElement } from "../tree/storage.js";
import { Kind, type Model, OtherNode, type XPathNode } from "./model.js";

/** Puts nodes in [document order](https://www.w3.org/TR/xpath-10/#dt-document-order). It serves one evaluation, in which no tree changes. */
export class Order {
  readonly #model: Model;
  /** The positions of the children of those parents where a short walk did not tell. */
  #indexes: Map<Child, number> | undefined;

  constructor(model: Model) {
    this.#model = model;
  }

  /** `nodes` in order, each once. */
  sorted(nodes: XPathNode[]): XPathNode[] {
    const isAhead = (node: XPathNode, i: number): boolean =>
      i === 0 || this.#compare(nodes[i - 1] as XPathNode, node) < 0;
    return nodes.every(isAhead) ? nodes : nodes.sort((a, b) => this.#compare(a, b)).filter(isAhead);
  }

  /** Whether `outer` is `node` or one of its ancestors. */
  holds(outer: XPathNode, node: XPathNode | null): boolean {
    while (node !== null && node !== outer) node = this.#model.parent(node);
    return node !== null;
  }

  #depth(node: XPathNode): number {
    let depth = 0;
    for (let each = this.#model.parent(node); each !== null; each = this.#model.parent(each)) depth++;
    return depth;
  }

  #compare(left: XPathNode, right: XPathNode): number {
    const model = this.#model;
    const up = (node: XPathNode): XPathNode => model.parent(node) as XPathNode;
    const deeper = up(left) === up(right) ? 0 : this.#depth(left) - this.#depth(right);
    for (let i = 0; i < deeper; i++) left = up(left);
    for (let i = 0; i > deeper; i--) right = up(right);
    while (up(left) !== up(right)) {
      left = up(left);
      right = up(right);
    }
    return left === right ? deeper : this.#compareSiblings(left, right, model.parent(left));
  }

  #compareSiblings(left: XPathNode, right: XPathNode, parent: XPathNode | null): number {
    const rank = (node: XPathNode): number =>
      node instanceof OtherNode ? Math.min(node.kind, Kind.Text) : Kind.Text;
    const placeOf = (node: XPathNode): Child | number =>
      node instanceof OtherNode
        ? node.place
        : parent instanceof OtherNode
          ? (parent.children?.indexOf(node) ?? 0)
          : node;
    const a = placeOf(left);
    const b = placeOf(right);
    if (typeof a === "number" || typeof b === "number")
      return rank(left) - rank(right) || Number(a) - Number(b);
    if (a === b) return 0;
    if (!this.#indexes?.has(a)) {
      let fromA: Child | null = a;
      let fromB: Child | null = b;
      for (let i = 0; i < FEW; i++) {
        fromA = nextSibling(fromA);
        fromB = nextSibling(fromB);
        if (fromA === b || fromB === null) return -1;
        if (fromB === a || fromA === null) return 1;
      }
      this.#indexes ??= new Map();
      for (let each = firstChild(parent as StoredElement); each; each = nextSibling(each))
        this.#indexes.set(each, this.#indexes.size);
    }
    return (this.#indexes.get(a) ?? 0) - (this.#indexes.get(b) ?? 0);
  }
}
