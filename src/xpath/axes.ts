import { XML_NAMESPACE } from "../tree/namespace.js";
import { namespacesAt } from "../tree/scope.js";
import { firstAttribute, isElement } from "../tree/storage.js";
import type { Evaluation } from "./expression.js";
import { attributeNode, elementsBelow, Kind, type Model, OtherNode, type XPathNode } from "./model.js";

/** Gets each node of an axis, and returns `true` when it needs no more. */
type Visit = (node: XPathNode) => boolean;

/** One of the 13 [axes](https://www.w3.org/TR/xpath-10/#axes). */
export interface Axis {
  /** Visits the axis from `node`, nearest first. With `onlyElements`, it may pass over other nodes. */
  walk(node: XPathNode, model: Model, onlyElements: boolean, visit: Visit): unknown;
  /** As `walk` from an element, but farthest first. It says whether `visit` needed no more. */
  walkBack?: Axis["walk"];
  readonly isReverse?: boolean;
  /** Of context nodes in document order, those whose axes hold the axes of all the others. */
  prune?(nodes: XPathNode[], evaluation: Evaluation): XPathNode[];
  /** Whether the axes of those that `prune` leaves follow each other in document order. */
  readonly keepsOrder?: boolean;
}

/** Whether `node` is an attribute or a namespace, which has a parent without being its child. */
function isInTag(node: XPathNode): boolean {
  return node instanceof OtherNode && (node.kind === Kind.Attribute || node.kind === Kind.Namespace);
}

function siblings(backward: boolean): Axis {
  return {
    walk(node, model, onlyElements, visit) {
      let each = model.sibling(node, onlyElements, backward);
      while (each !== null && !visit(each)) each = model.sibling(each, onlyElements, backward);
    },
    walkBack(node, model, onlyElements, visit) {
      const parent = model.parent(node) as XPathNode;
      let each = backward ? model.firstChild(parent, onlyElements) : model.lastChild(parent, onlyElements);
      while (each !== null && each !== node && !visit(each))
        each = model.sibling(each, onlyElements, !backward);
      return each !== null && each !== node;
    },
    isReverse: backward,
    prune(nodes, { model }) {
      const byParent = new Map<XPathNode | null, XPathNode>();
      for (const node of nodes)
        if (!isInTag(node) && (backward || !byParent.has(model.parent(node))))
          byParent.set(model.parent(node), node);
      return [...byParent.values()];
    },
  };
}

/** Visits the children of `node` from the last, and says whether `visit` needed no more. */
function childrenBackward(node: XPathNode, model: Model, onlyElements: boolean, visit: Visit): boolean {
  let each = model.lastChild(node, onlyElements);
  while (each !== null && !visit(each)) each = model.sibling(each, onlyElements, true);
  return each !== null;
}

/** The elements from the root down to `node`. */
function pathTo(node: XPathNode, model: Model): XPathNode[] {
  const path: XPathNode[] = [];
  for (let each: XPathNode | null = node; isElement(each); each = model.parent(each)) path.push(each);
  return path.reverse();
}

function ancestors(orSelf: boolean): Axis {
  return {
    walk(node, model, _, visit) {
      for (let each = orSelf ? node : model.parent(node); each !== null && !visit(each); )
        each = model.parent(each);
    },
    isReverse: true,
  };
}

function descendants(orSelf: boolean): Axis {
  return {
    walk: (node, model, onlyElements, visit) =>
      (orSelf && visit(node)) || model.descendants(node, onlyElements, visit),
    prune(nodes, { order }) {
      const outermost: XPathNode[] = [];
      let last: XPathNode | undefined;
      for (const node of nodes) {
        if (last && order.holds(last, node) && !(orSelf && isInTag(node))) continue;
        outermost.push(node);
        if (!isInTag(node)) last = node;
      }
      return outermost;
    },
    keepsOrder: !orSelf,
  };
}

/** For each document the node that `prefers` leaves, when it is asked about each in turn. */
function bestInEachDocument(
  nodes: XPathNode[],
  model: Model,
  prefers: (best: XPathNode, node: XPathNode) => boolean,
): XPathNode[] {
  const byDocument = new Map<XPathNode, XPathNode>();
  for (const node of nodes) {
    const document = model.top(node);
    const best = byDocument.get(document);
    if (!best || prefers(best, node)) byDocument.set(document, node);
  }
  return [...byDocument.values()];
}

/** The axes by name. */
export const AXES = {
  self: { walk: (node, _model, _onlyElements, visit) => visit(node), keepsOrder: true },
  child: {
    walk(node, model, onlyElements, visit) {
      if (onlyElements && !(node instanceof OtherNode)) return elementsBelow(node, visit, false);
      let each = model.firstChild(node, onlyElements);
      while (each !== null && !visit(each)) each = model.sibling(each, onlyElements, false);
    },
    walkBack: childrenBackward,
  },
  parent: {
    walk(node, model, _, visit) {
      const parent = model.parent(node);
      return parent && visit(parent);
    },
  },
  attribute: {
    walk(node, _model, _onlyElements, visit) {
      let each = node instanceof OtherNode ? null : firstAttribute(node);
      for (let index = 0; each !== null && !visit(attributeNode(node, each, index)); index++)
        each = each.next;
    },
    keepsOrder: true,
  },
  namespace: {
    walk: (node, _model, _onlyElements, visit) =>
      isElement(node) &&
      [XML_NAMESPACE, ...namespacesAt(node)].some(({ prefix, uri }, i) =>
        visit(new OtherNode(Kind.Namespace, node, i, uri, prefix)),
      ),
    keepsOrder: true,
  },
  descendant: /* @__PURE__ */ descendants(false),
  "descendant-or-self": /* @__PURE__ */ descendants(true),
  ancestor: /* @__PURE__ */ ancestors(false),
  "ancestor-or-self": /* @__PURE__ */ ancestors(true),
  "following-sibling": /* @__PURE__ */ siblings(false),
  "preceding-sibling": /* @__PURE__ */ siblings(true),
  following: {
    walk(node, model, onlyElements, visit) {
      // The children of an element follow its attributes.
      if (isInTag(node) && model.descendants(model.parent(node) as XPathNode, onlyElements, visit)) return;
      for (let from: XPathNode | null = node; from !== null; ) {
        const next = model.sibling(from, onlyElements, false);
        if (next && (visit(next) || model.descendants(next, onlyElements, visit))) return;
        from = next ?? model.parent(from);
      }
    },
    walkBack(node, model, onlyElements, visit) {
      const { walkBack } = siblings(false);
      const backward = (each: XPathNode): boolean =>
        childrenBackward(each, model, onlyElements, backward) || visit(each);
      return pathTo(node, model).some((each) => walkBack?.(each, model, onlyElements, backward));
    },
    prune: (nodes, { model, order }) =>
      bestInEachDocument(nodes, model, (best, node) => order.holds(best, node)),
    keepsOrder: true,
  },
  preceding: {
    walk(node, model, onlyElements, visit) {
      let ancestor = model.parent(node);
      for (let from: XPathNode | null = node; from !== null; ) {
        let next = model.sibling(from, onlyElements, true);
        for (let inner = next; inner !== null; inner = model.lastChild(inner, onlyElements)) next = inner;
        from = next ?? model.parent(from);
        if (from === ancestor) ancestor = from && model.parent(from);
        else if (from && visit(from)) return;
      }
    },
    walkBack(node, model, onlyElements, visit) {
      const { walkBack } = siblings(true);
      const forward = (each: XPathNode): boolean =>
        visit(each) || model.descendants(each, onlyElements, visit);
      return pathTo(node, model).some((each) => walkBack?.(each, model, onlyElements, forward));
    },
    isReverse: true,
    prune: (nodes, { model }) => bestInEachDocument(nodes, model, () => true),
    keepsOrder: true,
  },
} satisfies Record<string, Axis>;
