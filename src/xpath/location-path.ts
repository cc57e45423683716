import { isNamed, type NameTest, type Uris } from "../path/name-test.js";
import { firstAttribute, type StoredElement } from "../tree/storage.js";
import { AXES, type Axis } from "./axes.js";
import { asBoolean, type Evaluation, type Expression, type Focus, oncePerDocument } from "./expression.js";
import { attributeNode, type Kind, OtherNode, type XPathNode } from "./model.js";

/** A [node test](https://www.w3.org/TR/xpath-10/#node-tests). */
export interface NodeTest {
  passes(node: XPathNode, uris: Uris): boolean;
  readonly onlyElements: boolean;
  readonly name?: NameTest;
}

/** A [predicate](https://www.w3.org/TR/xpath-10/#predicates). */
export interface Predicate {
  readonly expression: Expression;
  /** Whether it may go by the position or the size, and so by which context node a step started from. */
  readonly counts: boolean;
}

/** A [location step](https://www.w3.org/TR/xpath-10/#section-Location-Steps). */
export interface LocationStep {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: Predicate[];
}

/** The test `node()`. */
export const ANY_NODE: NodeTest = { passes: () => true, onlyElements: false };

/** The test for a name on `axis`, which decides what kind of node it is for. */
export function testOfName(test: NameTest, axis: Axis): NodeTest {
  const { prefix, local } = test;
  const passes: NodeTest["passes"] =
    axis === AXES.attribute
      ? (node, uris) =>
          isNamed(
            (node as OtherNode).parent as StoredElement,
            (node as OtherNode).attribute ?? null,
            test,
            uris,
          )
      : axis === AXES.namespace
        ? (node) => !prefix && (local === undefined || local === (node as OtherNode).local)
        : (node, uris) => !(node instanceof OtherNode) && isNamed(node, null, test, uris);
  return { passes, onlyElements: true, name: test };
}

/** The test for a kind of node, and for an instruction perhaps its target. */
export function testOfKind(kind: Kind, target: string | undefined): NodeTest {
  return {
    passes: (node) =>
      node instanceof OtherNode && node.kind === kind && (target === undefined || target === node.local),
    onlyElements: false,
  };
}

function holds({ expression }: Predicate, focus: Focus): boolean {
  const result = expression.run(focus, true);
  return typeof result === "number" ? result === focus.position : asBoolean(result);
}

/** Whether `node` passes predicates that do not go by its position. */
function holdAll(predicates: Predicate[], node: XPathNode, evaluation: Evaluation): boolean {
  for (const predicate of predicates)
    if (!holds(predicate, { evaluation, node, position: 0, size: 0 })) return false;
  return true;
}

/** The nodes that pass each of `predicates` in turn. Positions go by the order of `nodes`. */
export function filtered(
  nodes: XPathNode[],
  predicates: readonly Predicate[],
  evaluation: Evaluation,
): XPathNode[] {
  for (const predicate of predicates) {
    const size = nodes.length;
    nodes = nodes.filter((node, index) => holds(predicate, { evaluation, node, position: index + 1, size }));
  }
  return nodes;
}

/** Takes a node-set one step on. It may stop once it has found `enough` nodes, which need not be the first ones. */
type Stepper = (contexts: XPathNode[], evaluation: Evaluation, enough: number) => XPathNode[];

/** The stepper for `@name`, the most frequent step in a predicate. It makes a node only for an attribute that passes. */
function attributeStepper(name: NameTest): Stepper {
  return (contexts, { uris }) => {
    const found: XPathNode[] = [];
    for (const node of contexts) {
      let each = node instanceof OtherNode ? null : firstAttribute(node);
      for (let index = 0; each !== null; each = each.next, index++)
        if (isNamed(node as StoredElement, each, name, uris)) found.push(attributeNode(node, each, index));
    }
    return found;
  };
}

function stepperFor({ axis, test, predicates }: LocationStep): Stepper {
  if (axis === AXES.attribute && test.name && predicates.length === 0) return attributeStepper(test.name);
  // The predicates before the first that counts are tried on the way, so that the walk can end at the position asked for.
  const index = predicates.findIndex(({ counts }) => counts);
  const early = index < 0 ? predicates : predicates.slice(0, index);
  const late = index < 0 ? [] : predicates.slice(index);
  const counted = late[0]?.expression;
  const fromEnd = axis.walkBack && counted?.fromEnd;
  return (contexts, evaluation, enough) => {
    const { model, order, uris, variables } = evaluation;
    const given = counted?.type === "variable" ? variables?.get(counted.name ?? "") : counted?.bound;
    const fromStart = typeof given === "number" ? given : counted ? Infinity : enough;
    let most = fromStart;
    const starts =
      counted || contexts.length < 2 ? contexts : (axis.prune?.(contexts, evaluation) ?? contexts);
    // Where the axes overlap, each element is kept once, so that the result does not grow with their product.
    const seen =
      starts.length > 1 && axis !== AXES.child && (counted || !axis.keepsOrder)
        ? new Set<XPathNode>()
        : undefined;
    const all: XPathNode[] = [];
    let found: XPathNode[] = [];
    const visit = (node: XPathNode): boolean =>
      test.passes(node, uris) && holdAll(early, node, evaluation) && found.push(node) >= most;
    for (const start of starts) {
      const isBackward = fromEnd !== undefined && !(start instanceof OtherNode);
      most = isBackward ? fromEnd : fromStart;
      (isBackward ? axis.walkBack : axis.walk)?.(start, model, test.onlyElements, visit);
      if (found.length === 0) continue;
      if (isBackward) found.reverse();
      found = filtered(found, late, evaluation);
      if (axis.isReverse) found.reverse();
      if (starts.length === 1 || found.length >= enough) return found;
      for (const node of found) if (!seen || seen.size < seen.add(node).size) all.push(node);
      if (all.length >= enough) break;
      found = [];
    }
    return starts.length < 2 || (axis.keepsOrder && !counted) ? all : order.sorted(all);
  };
}

/** The step that `//` stands for. */
export const BELOW: LocationStep = /* @__PURE__ */ (() => ({
  axis: AXES["descendant-or-self"],
  test: ANY_NODE,
  predicates: [],
}))();

/** `steps` with each `//` joined to a step to the children where positions allow, or else kept to what can have children. */
function simplified(steps: LocationStep[]): LocationStep[] {
  const joins = (step: LocationStep | undefined): boolean =>
    step?.axis === AXES.child && !step.predicates.some(({ counts }) => counts);
  return steps.flatMap((step, index): LocationStep | [] => {
    const next = steps[index + 1];
    if (steps[index - 1] === BELOW && joins(step)) return { ...step, axis: AXES.descendant };
    if (step !== BELOW || (next?.axis !== AXES.child && next?.axis !== AXES.attribute)) return step;
    return joins(next) ? [] : { ...step, test: { ...ANY_NODE, onlyElements: true } };
  });
}

const FIRST_TRY = 8;

/** The path of `steps` from what `start` gives, or without that from the document. */
export function pathFrom(start: Expression | undefined, steps: LocationStep[]): Expression {
  const steppers = simplified(steps).map(stepperFor);
  const follow = (starts: XPathNode[], evaluation: Evaluation, anyNode = false): XPathNode[] => {
    // Where any node will do, a few nodes of each step are tried first, and more only if those lead nowhere.
    for (let enough = anyNode ? FIRST_TRY : Infinity; ; enough *= FIRST_TRY) {
      let nodes = starts;
      let wasCut = false;
      for (let i = 0; i < steppers.length; i++) {
        nodes = (steppers[i] as Stepper)(
          nodes,
          evaluation,
          anyNode && i === steppers.length - 1 ? 1 : enough,
        );
        wasCut ||= nodes.length >= enough;
      }
      if (nodes.length > 0 || !wasCut) return nodes;
    }
  };
  return {
    type: "node-set",
    run: start
      ? (focus, anyNode) => follow(start.run(focus) as XPathNode[], focus.evaluation, anyNode)
      : // In a predicate it would give the same for every node.
        (focus) => oncePerDocument(focus, steppers, (document) => follow([document], focus.evaluation)),
  };
}
