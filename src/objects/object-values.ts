import { isIterable, isThenable } from "../base/arguments.js";
import { tagOf } from "../base/errors.js";
import { optionalText, textFor, toText } from "../syntax/values.js";
import { isNode } from "../tree/node.js";
import { type Item, isElement } from "../tree/storage.js";

/** What a piece of data stands for: nothing, text, a node or an element, or an object that is still to be read. */
export type Judged = string | object | null | undefined;

/** Judges a piece of data. An object with `toJSON` stands for the result, whose own `toJSON` is not asked again. */
export function judge(value: unknown, mayConvert = true): Judged {
  if (typeof value !== "object" || value === null) return value === undefined ? value : optionalText(value);
  const { constructor: type, toJSON, toString: ownText, then }: Record<string, unknown> = Object(value);
  const converts = mayConvert && typeof toJSON === "function";
  // Nearly all data is plain objects and arrays.
  if (
    !converts &&
    typeof then !== "function" &&
    (type === Array || (type === Object && ownText === Object.prototype.toString))
  )
    return value;
  if (isElement(value) || isNode(value)) return value;
  const isOpaque =
    ArrayBuffer.isView(value) || /^\[object (Date|(Shared)?ArrayBuffer|Blob)\]$/.test(tagOf(value));
  // Of these only a valid date has a text, and the others are refused.
  if (
    isOpaque ||
    isThenable(value) ||
    Symbol.asyncIterator in value ||
    typeof Object(value)._origin === "symbol"
  )
    return optionalText(value);
  return converts ? judge(toJSON.call(value), false) : (textFor(value) ?? value);
}

/** Whether judged data is a `Map`. */
export function isMap(value: object): value is Map<unknown, unknown> {
  return tagOf(value) === "[object Map]";
}

/** Whether judged data is a list of entries. */
export function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || (isIterable(value) && !isMap(value));
}

/** Whether judged data is content by itself. */
export function isItem(value: unknown): value is Item {
  return typeof value === "string" || isNode(value) || isElement(value);
}

/** The text of data that must be a value, or `null` for nothing. */
export function textOf(value: unknown): string | null {
  return typeof value === "string" ? value : optionalText(judge(value));
}

/** The keys and values of an object or a `Map`. */
export function entriesOf(object: object): [key: string, value: unknown][] {
  return isMap(object) ? Array.from(object, ([key, value]) => [toText(key), value]) : Object.entries(object);
}

/** The entries of a list, or else the one value. */
export function listOf(value: unknown): Iterable<unknown> {
  const judged = judge(value);
  return isList(judged) ? judged : [judged];
}

/** Sets an own key, even `__proto__`, and returns the object. */
export function define<T extends Record<string, unknown>>(object: T, key: string, value: unknown): T {
  if (key !== "__proto__") (object as Record<string, unknown>)[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  return object;
}
