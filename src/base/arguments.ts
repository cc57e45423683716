import { fail, show, tagOf } from "./errors.js";

/** Says whether a value is allowed, and in words what is. */
export type Rule = readonly [test: (value: unknown) => boolean, expected: string];

/** The rule for a flag. */
export const BOOLEAN: Rule = [(value) => typeof value === "boolean", "true or false"];

/** The rule for a string. */
export const STRING: Rule = [(value) => typeof value === "string", "a string"];

/** The rule for a function. */
export const FUNCTION: Rule = [(value) => typeof value === "function", "a function"];

/** The rule for an option with these few values. */
export function oneOf(...choices: unknown[]): Rule {
  return [(value) => choices.includes(value), `one of ${JSON.stringify(choices)}`];
}

/** Whether `value` is `null` or `undefined`. */
export function isNothing(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

/** Throws the `TypeError` for an argument of the wrong JavaScript type. */
export function wrongType(what: string, expected: string, value: unknown): never {
  throw new TypeError(`${what} must be ${expected}, not ${show(value)}`);
}

/** Throws a `TypeError` unless `value` is a string. */
export function expectString(what: string, value: unknown): asserts value is string {
  if (typeof value !== "string") wrongType(what, "a string", value);
}

/** Whether `value` is an object that holds only named fields: no array, `Map`, `Date` or the like. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return (value as object | null | undefined)?.constructor === Object || tagOf(value) === "[object Object]";
}

/** Whether `value` is an object that `for...of` accepts. */
export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

/** Whether `value` is a promise or acts as one. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}

/** Refuses one option's value. */
export function invalidOption(key: string, expected: string, value: unknown): never {
  fail("INVALID_OPTION", `Option ${key} must be ${expected}, not ${show(value)}`);
}

/** Refuses unknown keys, and values that break their rule. An `undefined` value counts as absent. */
export function checkOptions(options: unknown, rules: Record<string, Rule>, hint = ""): void {
  if (options === undefined) return;
  if (!isRecord(options)) wrongType("Options", "an object", options);
  for (const key of Object.keys(options)) {
    if (!Object.hasOwn(rules, key)) {
      fail(
        "INVALID_OPTION",
        `Unknown option ${show(key)}; ${hint}the options are ${Object.keys(rules).join(", ")}`,
      );
    }
    const value = options[key];
    const rule = rules[key] as Rule;
    if (value !== undefined && !rule[0](value)) invalidOption(key, rule[1], value);
  }
}
