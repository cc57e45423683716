import { asBoolean, asNumber, type Expression, type Result } from "./expression.js";
import type { Model, XPathNode } from "./model.js";

const ARITHMETIC: Record<string, (left: number, right: number) => number> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  div: (left, right) => left / right,
  mod: (left, right) => left % right,
};

/** A [comparison](https://www.w3.org/TR/xpath-10/#booleans). With a node-set, it holds if it does for any node. */
function compare(operator: string, left: Result, right: Result, model: Model): boolean {
  const isEquality = operator === "=" || operator === "!=";
  const hasType = (type: string): boolean => typeof left === type || typeof right === type;
  const valuesOf = (result: Result): (string | number)[] => {
    if (hasType("boolean") && (isEquality || typeof result === "object")) return [Number(asBoolean(result))];
    const values = typeof result === "object" ? result.map((node) => model.stringValue(node)) : [result];
    return values.map((value) => (isEquality && !hasType("number") ? `${value}` : asNumber(value, model)));
  };
  const lefts = valuesOf(left);
  const rights = valuesOf(right);
  const [first] = rights;
  if (first === undefined) return false;
  if (operator === "=") {
    const wanted = rights.length > 1 ? new Set(rights) : undefined;
    return lefts.some((value) => wanted?.has(value) ?? value === first);
  }
  if (operator === "!=")
    return (
      lefts.some((value) => value !== first) || (lefts.length > 0 && rights.some((value) => value !== first))
    );
  const isLess = operator[0] === "<";
  // The value on the right that is easiest to satisfy. NaN satisfies nothing.
  const best = rights.reduce((a, b) => (Number.isNaN(a) || (isLess ? b > a : b < a) ? b : a));
  return lefts.some(
    (value) => (isLess ? value < best : value > best) || (value === best && operator.length > 1),
  );
}

/** Operands with operators of one precedence between them. They are a list, so that a long chain takes no recursion. */
export function chainOf(first: Expression, rest: [operator: string, operand: Expression][]): Expression {
  const [operator, second] = rest[0] ?? [];
  if (operator === undefined) return first;
  const operands = [first, ...rest.map(([, operand]) => operand)];
  if (operator === "or" || operator === "and") {
    const decisive = operator === "or";
    return {
      type: "boolean",
      run: (focus) => operands.some((each) => asBoolean(each.run(focus, true)) === decisive) === decisive,
    };
  }
  if (operator === "|") {
    return {
      type: "node-set",
      run: (focus, anyNode) =>
        focus.evaluation.order.sorted(operands.flatMap((each) => each.run(focus, anyNode) as XPathNode[])),
    };
  }
  const isBounded =
    first.name === "position" && rest.length === 1 && /^(=|<=?)$/.test(operator) && second?.type === "number";
  return {
    type: ARITHMETIC[operator] ? "number" : "boolean",
    bound: isBounded ? second.bound : undefined,
    run(focus) {
      const { model } = focus.evaluation;
      let result = first.run(focus);
      for (const [each, operand] of rest) {
        const right = operand.run(focus);
        result =
          ARITHMETIC[each]?.(asNumber(result, model), asNumber(right, model)) ??
          compare(each, result, right, model);
      }
      return result;
    },
  };
}
