import { interned } from "../base/caches.js";
import { fail, show } from "../base/errors.js";
import { nameTestFor } from "../path/name-test.js";
import { isSpace } from "../syntax/characters.js";
import { NAME_REST, NCNAME } from "../syntax/names.js";
import { AXES, type Axis } from "./axes.js";
import { asNumber, type Expression } from "./expression.js";
import { CONTEXT_NODE, callOf, FUNCTIONS } from "./functions.js";
import {
  ANY_NODE,
  BELOW,
  filtered,
  type LocationStep,
  type NodeTest,
  type Predicate,
  pathFrom,
  testOfKind,
  testOfName,
} from "./location-path.js";
import { Kind, type XPathNode } from "./model.js";
import { chainOf } from "./operators.js";

/** A compiled expression, with what a call has to give it. */
export interface Compiled {
  readonly expression: Expression;
  /** Where each variable is first used, and where one must be a node-set. */
  readonly variables: Map<string, number>;
  readonly nodeSets: Map<string, number>;
  readonly prefixes: string[];
}

const MAX_NESTING = 200;

/** The binary operators, from the loosest to the tightest but `|`. A word ends where a name would. */
const OPERATORS = /* @__PURE__ */ (() =>
  ["or#", "and#", "!?=(?!>)", "<(?!<)=?|>(?!>)=?", "[+-]", "\\*|(?:div|mod)#"].map(
    (source) => new RegExp(source.replace("#", `(?![${NAME_REST}])`), "y"),
  ))();
const NAME = /* @__PURE__ */ (() => new RegExp(`(?:(${NCNAME}):)?(\\*|${NCNAME})`, "y"))();
const VARIABLE = /* @__PURE__ */ (() => new RegExp(`\\$((?:${NCNAME}:)?${NCNAME})`, "y"))();
const AXIS = /* @__PURE__ */ (() => new RegExp(`(${NCNAME})[ \\t\\r\\n]*::`, "y"))();
const NODE_TYPE = /(node|text|comment|processing-instruction)[ \t\r\n]*\(/y;
const CALL = /* @__PURE__ */ (() =>
  new RegExp(`(?!${NODE_TYPE.source})((?:${NCNAME}:)?${NCNAME})[ \\t\\r\\n]*\\(`, "y"))();
const LITERAL = /"([^"]*)"|'([^']*)'/y;

/** What only later versions have, from a little before the place of an error to there, and from there on. */
const LATER_BEFORE = /(\b(for|let|some|every|map|array|Q)\s*|[(*|]|\/\s*\w*)$/;
const LATER_AFTER =
  /^((eq|ne|[lg][te]|to|idiv|intersect|except|union|is|instance|cast|castable|treat|then|return|satisfies)\b|<<|>>|=>|[,!?[]|[eE][+-]?\d)/;
const LATER_FUNCTIONS =
  /^(if|matches|replace|tokenize|exists|empty|abs|avg|min|max|data|doc|root|reverse|head|tail|compare|element|attribute|item|document-node|index-of|subsequence|unparsed-text|distinct-values|string-join|base-uri|deep-equal|(fn|xs|map|array|math):.*|.*(date|time|codepoints|QName|-uri).*|(remove|insert-before|normalize-unicode|round-half-to-even|node-name))$/i;

/** Refuses an expression. */
export function invalidExpression(text: string, offset: number, cause: string): never {
  fail("INVALID_PATH", `Invalid XPath ${show(text)} at offset ${offset}; ${cause}`);
}

/** Compiles an expression of [XPath 1.0](https://www.w3.org/TR/xpath-10/). Each method reads one production. */
export class Grammar {
  readonly #text: string;
  readonly #variables = new Map<string, number>();
  readonly #nodeSets = new Map<string, number>();
  readonly #prefixes = new Set<string>();
  #at = 0;
  #nesting = -1;
  /** Whether the innermost predicate has called `position()` or `last()`. */
  #counts = false;

  constructor(text: string) {
    this.#text = text;
  }

  compile(): Compiled {
    const expression = this.#expression();
    this.#expect(/$/y, "an operator or the end");
    const prefixes = [...this.#prefixes].filter((prefix) => !this.#variables.has(prefix));
    return { expression, variables: this.#variables, nodeSets: this.#nodeSets, prefixes };
  }

  /** Passes white space, and returns where the next token starts. */
  #start(): number {
    while (isSpace(this.#text.charCodeAt(this.#at))) this.#at++;
    return this.#at;
  }

  #read(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#start();
    const match = pattern.exec(this.#text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #peek(pattern: RegExp): boolean {
    pattern.lastIndex = this.#start();
    return pattern.test(this.#text);
  }

  #expect(pattern: RegExp, expected: string): RegExpExecArray {
    const match = this.#read(pattern);
    if (match) return match;
    const text = this.#text;
    const at = this.#at;
    const after = text.slice(at, at + 20);
    const isLater =
      LATER_AFTER.test(after) ||
      (/^[$({:)|]/.test(after) && LATER_BEFORE.test(text.slice(Math.max(0, at - 20), at)));
    return this.#fail(
      `expected ${expected}${isLater ? "; this is the syntax of XPath 2.0 or later, and only 1.0 is built in" : ""}`,
    );
  }

  #fail(cause: string, at = this.#at): never {
    invalidExpression(this.#text, at, cause);
  }

  /** Returns `expression`, which began at `at`, unless it cannot be a node-set. */
  #nodeSet(expression: Expression, at: number): Expression {
    if (expression.type === "variable") this.#nodeSets.set(expression.name ?? "", at);
    else if (expression.type !== "node-set") this.#fail(`expected nodes, not a ${expression.type}`, at);
    return expression;
  }

  /** An [Expr](https://www.w3.org/TR/xpath-10/#NT-Expr). */
  #expression(): Expression {
    if (++this.#nesting > MAX_NESTING) this.#fail("nesting is deeper than 200 levels, so simplify it");
    const expression = this.#binary(0);
    this.#nesting--;
    return expression;
  }

  #binary(level: number): Expression {
    const pattern = OPERATORS[level];
    if (!pattern) return this.#unary();
    const first = this.#binary(level + 1);
    const rest: [string, Expression][] = [];
    for (let match = this.#read(pattern); match; match = this.#read(pattern))
      rest.push([match[0], this.#binary(level + 1)]);
    return chainOf(first, rest);
  }

  /** A [UnaryExpr](https://www.w3.org/TR/xpath-10/#NT-UnaryExpr), with the union in it. */
  #unary(): Expression {
    let sign = 0;
    while (this.#read(/-/y)) sign = -sign || -1;
    const start = this.#start();
    const first = this.#path();
    const rest: [string, Expression][] = [];
    while (this.#read(/\|(?!\|)/y)) {
      const at = this.#start();
      rest.push(["|", this.#nodeSet(this.#path(), at)]);
    }
    if (this.#peek(/\|\|/y)) this.#fail("|| belongs to XPath 2.0 or later, so use concat()");
    const union = chainOf(rest.length ? this.#nodeSet(first, start) : first, rest);
    return sign
      ? { type: "number", run: (focus) => sign * asNumber(union.run(focus), focus.evaluation.model) }
      : union;
  }

  /** A [PathExpr](https://www.w3.org/TR/xpath-10/#NT-PathExpr). */
  #path(): Expression {
    const at = this.#start();
    const primary = this.#primary();
    if (!primary) {
      const slash = this.#read(/\/\/?/y)?.[0];
      if (slash === "/" && !this.#peek(/[.@]/y) && !this.#peek(NAME)) return pathFrom(undefined, []);
      return pathFrom(slash ? undefined : CONTEXT_NODE, this.#steps(slash));
    }
    const predicates = this.#predicates();
    const slash = this.#read(/\/\/?/y)?.[0];
    if (slash || predicates.length) this.#nodeSet(primary, at);
    const start: Expression = predicates.length
      ? {
          type: "node-set",
          run: (focus) => filtered(primary.run(focus) as XPathNode[], predicates, focus.evaluation),
        }
      : primary;
    return slash ? pathFrom(start, this.#steps(slash)) : start;
  }

  /** A [RelativeLocationPath](https://www.w3.org/TR/xpath-10/#NT-RelativeLocationPath), after `slash`. */
  #steps(slash: string | undefined): LocationStep[] {
    const steps: LocationStep[] = [];
    do {
      if (slash === "//") steps.push(BELOW);
      steps.push(this.#step());
      slash = this.#read(/\/\/?/y)?.[0];
    } while (slash);
    return steps;
  }

  /** A [Step](https://www.w3.org/TR/xpath-10/#NT-Step). */
  #step(): LocationStep {
    const at = this.#start();
    const dots = this.#read(/\.\.?/y)?.[0];
    if (dots) return { axis: dots === "." ? AXES.self : AXES.parent, test: ANY_NODE, predicates: [] };
    const name = this.#read(/@/y) ? "attribute" : (this.#read(AXIS)?.[1] ?? "child");
    if (!Object.hasOwn(AXES, name))
      this.#fail(`${show(name)} is no axis; the axes are ${Object.keys(AXES).join(", ")}`, at);
    const axis: Axis = AXES[name as keyof typeof AXES];
    return { axis, test: this.#nodeTest(axis), predicates: this.#predicates() };
  }

  /** A [NodeTest](https://www.w3.org/TR/xpath-10/#NT-NodeTest). */
  #nodeTest(axis: Axis): NodeTest {
    if (this.#peek(CALL))
      this.#fail("a function as a step belongs to XPath 2.0 or later, so put the path inside its brackets");
    const type = this.#read(NODE_TYPE)?.[1];
    if (type) {
      const literal = type[0] === "p" ? this.#read(LITERAL) : null;
      this.#expect(/\)/y, ")");
      if (type === "node") return ANY_NODE;
      return testOfKind(
        type === "text" ? Kind.Text : type === "comment" ? Kind.Comment : Kind.Instruction,
        literal?.[1] ?? literal?.[2],
      );
    }
    const [, prefix, local = ""] = this.#expect(NAME, "a name, a value or a step");
    const test = nameTestFor(prefix && interned(prefix), interned(local), axis === AXES.attribute);
    if (test.prefix !== undefined) this.#prefixes.add(test.prefix);
    return testOfName(test, axis);
  }

  #predicates(): Predicate[] {
    const outer = this.#counts;
    const predicates: Predicate[] = [];
    while (this.#read(/\[/y)) {
      this.#counts = false;
      const expression = this.#expression();
      this.#expect(/\]/y, "]");
      predicates.push({
        expression,
        counts: this.#counts || expression.type === "number" || expression.type === "variable",
      });
    }
    this.#counts = outer;
    return predicates;
  }

  /** A [PrimaryExpr](https://www.w3.org/TR/xpath-10/#NT-PrimaryExpr), if one comes. */
  #primary(): Expression | undefined {
    const at = this.#start();
    const literal = this.#read(LITERAL);
    if (literal) {
      const text = literal[1] ?? literal[2] ?? "";
      return { type: "string", run: () => text };
    }
    if (this.#peek(/["']/y))
      this.#fail("the string is not closed; end it with the same quote, or pass it as a $variable");
    const digits = this.#read(/\d+(?:\.\d*)?|\.\d+/y)?.[0];
    const bound = Number(digits);
    if (digits) return { type: "number", bound, run: () => bound };
    const name = this.#read(VARIABLE)?.[1];
    if (name) {
      if (!this.#variables.has(name)) this.#variables.set(name, at);
      return { type: "variable", name, run: ({ evaluation }) => evaluation.variables?.get(name) ?? "" };
    }
    const called = this.#read(CALL)?.[2];
    if (called) return this.#call(called, at);
    if (!this.#read(/\(/y)) return undefined;
    const inner = this.#expression();
    this.#expect(/\)/y, ")");
    return inner;
  }

  /** The rest of a [FunctionCall](https://www.w3.org/TR/xpath-10/#NT-FunctionCall) that began at `at`. */
  #call(name: string, at: number): Expression {
    const definition = Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined;
    if (!definition) {
      const cause = LATER_FUNCTIONS.test(name)
        ? "belongs to XPath 2.0 or later"
        : "is no function of XPath 1.0";
      this.#fail(`${show(`${name}()`)} ${cause}; do that part in JavaScript, and pass it as a $variable`, at);
    }
    const [, letters = "", mark] = /(\w*)(.?)/.exec(definition[1]) ?? [];
    const args: Expression[] = [];
    while (!this.#read(/\)/y)) {
      if (args.length) this.#expect(/,/y, ", or )");
      const start = this.#start();
      const argument = this.#expression();
      args.push(letters[args.length] === "l" ? this.#nodeSet(argument, start) : argument);
    }
    if (mark === "." && !args.length) args.push(CONTEXT_NODE);
    const least = letters.length - (mark === "?" ? 1 : 0);
    if (args.length < least || (args.length > letters.length && mark !== "*"))
      this.#fail(
        `${name}() takes ${args.length < least ? `at least ${least}` : `at most ${letters.length}`} arguments`,
        at,
      );
    if (name === "position" || name === "last") this.#counts = true;
    return callOf(name, definition, letters.padEnd(args.length, "s"), args);
  }
}
