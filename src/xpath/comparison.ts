import { FEW } from "../base/limits.js";
import { asBoolean, asNumber, asString, type Result } from "./expression.js";
import type { Model, XPathNode } from "./model.js";

type Atom = string | number;

const RELATIONS: Record<string, (left: Atom, right: Atom) => boolean> = {
  "=": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

/** What a large node-set is compared by. */
interface Digest {
  readonly distinct: Set<Atom>;
  /** The few values that decide every comparison but `=`. */
  readonly extremes: Atom[];
}

/** In `//a[@ref = //b/@id]` the same node-set meets every `a`, so it is read once as strings and once as numbers. */
const digests = /* @__PURE__ */ new WeakMap<XPathNode[], Digest[]>();

function isSingle(result: Result): boolean {
  return typeof result !== "object" || result.length === 1;
}

function atomsOf(result: Result, isNumeric: boolean, model: Model): Atom[] {
  if (typeof result !== "object") return [isNumeric ? asNumber(result, model) : `${result}`];
  return result.map((node) =>
    isNumeric ? asNumber(model.stringValue(node), model) : model.stringValue(node),
  );
}

function digestOf(result: Result, isNumeric: boolean, model: Model): Digest | undefined {
  if (typeof result !== "object" || result.length <= FEW) return undefined;
  const known = digests.get(result) ?? [];
  digests.set(result, known);
  if (!known[+isNumeric]) {
    const distinct = new Set(atomsOf(result, isNumeric, model));
    const extremes: Atom[] = distinct.delete(Number.NaN) ? [Number.NaN] : [];
    const values = [...distinct].sort((a, b) => (a < b ? -1 : 1));
    extremes.push(...values.slice(0, 1), ...values.slice(-1));
    known[+isNumeric] = { distinct, extremes };
  }
  return known[+isNumeric];
}

/** A [comparison](https://www.w3.org/TR/xpath-10/#booleans). With a node-set, it holds if it does for any node. */
export function compare(operator: string, left: Result, right: Result, model: Model): boolean {
  const holds = RELATIONS[operator] as (left: Atom, right: Atom) => boolean;
  const isEquality = operator === "=" || operator === "!=";
  if (typeof left === "boolean" || typeof right === "boolean") {
    const atomOf = (result: Result): number =>
      asNumber(isEquality || typeof result === "object" ? asBoolean(result) : result, model);
    return holds(atomOf(left), atomOf(right));
  }
  const isNumeric = !isEquality || typeof left === "number" || typeof right === "number";
  if (isSingle(left) && isSingle(right))
    return isNumeric
      ? holds(asNumber(left, model), asNumber(right, model))
      : holds(asString(left, model), asString(right, model));
  const ofLeft = digestOf(left, isNumeric, model);
  const ofRight = digestOf(right, isNumeric, model);
  if (operator === "=" && (ofLeft || ofRight)) {
    const isLeftLarger = (ofLeft?.distinct.size ?? -1) > (ofRight?.distinct.size ?? -1);
    const [large, small, other] = isLeftLarger ? [ofLeft, ofRight, right] : [ofRight, ofLeft, left];
    for (const atom of small?.distinct ?? atomsOf(other, isNumeric, model))
      if (large?.distinct.has(atom)) return true;
    return false;
  }
  const rights = ofRight?.extremes ?? atomsOf(right, isNumeric, model);
  for (const atom of ofLeft?.extremes ?? atomsOf(left, isNumeric, model))
    for (const other of rights) if (holds(atom, other)) return true;
  return false;
}
