import { compare } from "./comparison.js";
import { asBoolean, asNumber, type Expression } from "./expression.js";
import type { XPathNode } from "./model.js";

const ARITHMETIC: Record<string, (left: number, right: number) => number> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  div: (left, right) => left / right,
  mod: (left, right) => left % right,
};

function fromEndOf(left: Expression, operator: string, right: Expression): number | undefined {
  if (right.type !== "number") return undefined;
  if (left.name === "position" && operator === "=") return right.fromEnd;
  return left.name === "last" && operator === "-" && right.bound !== undefined ? right.bound + 1 : undefined;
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
    fromEnd: rest.length === 1 && second ? fromEndOf(first, operator, second) : undefined,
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
