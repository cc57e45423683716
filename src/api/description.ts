import { show } from "../base/errors.js";
import { attributesOf } from "../tree/attributes.js";
import { childrenOf } from "../tree/children.js";
import { getText } from "../tree/content.js";
import { nameOf, type StoredElement } from "../tree/storage.js";

/** One short line about an element, for logs. `label` is the class that holds it. */
export function describe(label: string, element: StoredElement): string {
  const attributes = Object.entries(attributesOf(element));
  const first = attributes.slice(0, 6).map(([name, value]) => ` ${name.slice(0, 40)}=${show(value)}`);
  const text = getText(element);
  const { length } = childrenOf(element);
  const tag = `<${nameOf(element).text}${first.join("")}${attributes.length > 6 ? " ..." : ""}>`;
  return `${label} ${tag}${text === null ? "" : ` ${show(text)}`}${length ? ` (children: ${length})` : ""}`;
}

/** The XML of `source`, or if it cannot be written the description of its `element`. */
export function xmlOrDescription(
  source: { tostring(): string },
  label: string,
  element: StoredElement,
): string {
  try {
    return source.tostring();
  } catch {
    return describe(label, element);
  }
}

/** Shows a description in Node's logs. A bundler never drops a class with a computed key, so the key stands here. */
export abstract class Described {
  /** @internal */
  abstract _describe(): string;

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this._describe();
  }
}
