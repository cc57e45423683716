import type { Uris } from "../path/name-test.js";
import { textFor } from "../syntax/values.js";
import type { Model, XPathNode } from "./model.js";
import type { Order } from "./order.js";

/** What an expression gives. A node-set is in document order, and is never changed once it has been given. */
export type Result = XPathNode[] | string | number | boolean;

/** What one evaluation knows. */
export interface Evaluation {
  readonly model: Model;
  readonly order: Order;
  readonly uris: Uris;
  readonly variables: ReadonlyMap<string, Result> | undefined;
  /** For each document, what has been worked out for it as a whole. */
  memory: Map<XPathNode, Map<unknown, unknown>> | undefined;
}

/** The [context](https://www.w3.org/TR/xpath-10/#section-Introduction) of an expression. */
export interface Focus {
  readonly evaluation: Evaluation;
  node: XPathNode;
  position: number;
  size: number;
}

/** The type of a result. That of a variable is known only at the call. */
export type ResultType = "node-set" | "string" | "number" | "boolean" | "variable";

/** A compiled expression. */
export interface Expression {
  readonly type: ResultType;
  /** With `anyNode`, a node-set may be cut short, since all that counts is whether it is empty. */
  run(focus: Focus, anyNode?: boolean): Result;
  /** For a number as it stands, that number, and for a comparison of `position()` with one, the last position that can pass. */
  readonly bound?: number | undefined;
  /** For `last()`, `last() - 2` and `position() = last()`, how far from the end the position is that passes: 1 for the last. */
  readonly fromEnd?: number | undefined;
  /** For a variable or a function, its name. */
  readonly name?: string;
}

/** What `work` gives for the document of the context node. It runs once for each `key`. */
export function oncePerDocument<T>(
  { evaluation, node }: Focus,
  key: unknown,
  work: (document: XPathNode) => T,
): T {
  const document = evaluation.model.top(node);
  evaluation.memory ??= new Map();
  const memory = evaluation.memory.get(document) ?? new Map<unknown, unknown>();
  evaluation.memory.set(document, memory);
  if (!memory.has(key)) memory.set(key, work(document));
  return memory.get(key) as T;
}

/** XPath's [string()](https://www.w3.org/TR/xpath-10/#function-string). */
export function asString(result: Result, model: Model): string {
  if (typeof result === "object") return result[0] ? model.stringValue(result[0]) : "";
  return textFor(result) ?? `${result}`;
}

/** XPath's [number()](https://www.w3.org/TR/xpath-10/#function-number), which knows no exponent and no plus sign. */
export function asNumber(result: Result, model: Model): number {
  if (typeof result === "number" || typeof result === "boolean") return Number(result);
  const text = asString(result, model);
  return /^[ \t\r\n]*-?(\d+(\.\d*)?|\.\d+)[ \t\r\n]*$/.test(text) ? Number(text) : Number.NaN;
}

/** XPath's [boolean()](https://www.w3.org/TR/xpath-10/#function-boolean). */
export function asBoolean(result: Result): boolean {
  return typeof result === "object" ? result.length > 0 : Boolean(result);
}
