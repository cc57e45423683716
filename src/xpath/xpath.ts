import { type Document, expectSource } from "../api/document.js";
import { asPublic, type Element } from "../api/element.js";
import { expectString } from "../base/arguments.js";
import { interned, remember } from "../base/caches.js";
import { show } from "../base/errors.js";
import { urisFor } from "../path/name-test.js";
import { toText, type Value } from "../syntax/values.js";
import { isElement } from "../tree/storage.js";
import { asBoolean, asNumber, asString, type Evaluation, type Result } from "./expression.js";
import { type Compiled, Grammar, invalidExpression } from "./grammar.js";
import { Model } from "./model.js";
import { Order } from "./order.js";

/** The values of the `$variables` in an expression, and the URIs of its prefixes. The key `""` is for names without one. */
export type XPathVariables = { readonly [name: string]: Value | Element | readonly Element[] };

/** What an expression gave. Each member converts it when it is read. */
export interface XPathResult {
  /** The elements, in document order. If the result is anything else, it throws a `TypeError`. */
  readonly elements: Element[];
  /** The first of `elements`, or `null`. */
  readonly element: Element | null;
  /** The string-value of each node. For a result that is no node-set, its one string. */
  readonly strings: string[];
  /** The result as XPath's `string()` converts it: for nodes, the text of the first, or `""`. */
  readonly string: string;
  /** The result as XPath's `number()` converts it. */
  readonly number: number;
  /** The result as XPath's `boolean()` converts it: for nodes, whether there are any. */
  readonly boolean: boolean;
}

class Outcome implements XPathResult {
  readonly #result: Result;
  readonly #model: Model;

  constructor(result: Result, model: Model) {
    this.#result = result;
    this.#model = model;
  }

  get elements(): Element[] {
    const result = this.#result;
    if (typeof result === "object" && result.every(isElement)) return asPublic(result.slice());
    const what = typeof result === "object" ? "holds nodes that are no elements" : `is a ${typeof result}`;
    throw new TypeError(`The result ${what}; read it with strings, string, number or boolean`);
  }

  get element(): Element | null {
    return this.elements[0] ?? null;
  }

  get strings(): string[] {
    const result = this.#result;
    return typeof result === "object" ? result.map((node) => this.#model.stringValue(node)) : [this.string];
  }

  get string(): string {
    return asString(this.#result, this.#model);
  }

  get number(): number {
    return asNumber(this.#result, this.#model);
  }

  get boolean(): boolean {
    return asBoolean(this.#result);
  }
}

const known = new Map<string, Compiled>();

function compile(text: string): Compiled {
  let compiled = known.get(text);
  if (!compiled) {
    expectString("An expression", text);
    const own = interned(text);
    compiled = new Grammar(own).compile();
    remember(known, own, compiled, 256, 16_000);
  }
  return compiled;
}

function variablesFor(
  text: string,
  compiled: Compiled,
  given: XPathVariables | undefined,
  order: Order,
): Map<string, Result> {
  const variables = new Map<string, Result>();
  for (const [name, offset] of compiled.variables) {
    if (!given || !Object.hasOwn(given, name))
      invalidExpression(text, offset, `expected ${name} among the variables`);
    const value: unknown = given[name];
    const nodes = isElement(value)
      ? [value]
      : Array.isArray(value) && value.every(isElement)
        ? value.slice()
        : undefined;
    const needed = compiled.nodeSets.get(name);
    if (!nodes && needed !== undefined)
      invalidExpression(text, needed, `expected elements as ${name}, not ${show(value)}`);
    variables.set(
      name,
      nodes
        ? order.sorted(nodes)
        : typeof value === "number" || typeof value === "boolean"
          ? value
          : toText(value),
    );
  }
  return variables;
}

/**
 * Evaluates XPath 1.0 with `source` as the context node: `xpath(document, "//book[price > $least]/title", { least: 35 }).strings`.
 * Names match as in `find`, so a prefix needs no binding, and a name without one matches in any default namespace.
 */
export function xpath(
  source: Element | Document,
  expression: string,
  variables?: XPathVariables,
): XPathResult {
  expectSource(source);
  const compiled = compile(expression);
  const model = new Model(isElement(source) ? undefined : source);
  const order = new Order(model);
  const evaluation: Evaluation = {
    model,
    order,
    uris: urisFor(compiled.prefixes, variables),
    variables: compiled.variables.size ? variablesFor(expression, compiled, variables, order) : undefined,
    memory: undefined,
  };
  const node = isElement(source) ? source : model.documentOf(source.root);
  return new Outcome(compiled.expression.run({ evaluation, node, position: 1, size: 1 }), model);
}
