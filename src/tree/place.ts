import type { Position } from "../base/errors.js";
import { MaXMLError, withPath } from "../base/errors.js";
import { FEW } from "../base/limits.js";
import { type Child, isElement, itemsOf, lineage, type StoredElement, shortcutsOf } from "./storage.js";

/** The last step of an element's path: its name, with a position if siblings share that. */
function stepOf(element: StoredElement): string {
  const parent = element._parent;
  const known = parent?._header.cache?.steps?.get(element);
  if (known || !parent) return known ?? element._header.name.text;
  const siblings = itemsOf(parent).filter(isElement);
  // An element that is still being made is not among its siblings yet.
  const isHeld = siblings.includes(element);
  if (!isHeld) siblings.push(element);
  const counts = new Map<string, number>();
  const steps = new Map<Child, string>();
  for (const sibling of siblings) {
    const { text } = sibling._header.name;
    const count = (counts.get(text) ?? 0) + 1;
    counts.set(text, count);
    steps.set(sibling, `${text}[${count}]`);
  }
  for (const sibling of siblings) {
    const { text } = sibling._header.name;
    if (counts.get(text) === 1) steps.set(sibling, text);
  }
  if (isHeld && siblings.length > FEW) shortcutsOf(parent).steps = steps;
  return steps.get(element) as string;
}

/** The path from the root, such as `/order/item[2]`. */
export function pathOf(element: StoredElement): string {
  return lineage(element).reduce((path, each) => `${path}/${stepOf(each)}`, "");
}

/** Notes where the element was read. The property is not enumerable, so that comparisons pass over it. */
export function setPosition(element: StoredElement, value: Position): void {
  Object.defineProperty(element, "_position", { value });
}

/** Where the element was read, if that was noted. */
export function positionOf(element: StoredElement & { _position?: Position }): Position | null {
  return element._position ?? null;
}

/** `error` with the path of `element`, or of its attribute, unless it has a path or is not ours. */
export function placed(error: unknown, element: StoredElement | null, attribute?: string): unknown {
  if (!(error instanceof MaXMLError) || error.path || !element) return error;
  return withPath(error, pathOf(element) + (attribute ? `/@${attribute}` : ""));
}

/** Runs `action`, and gives its error the path of `element`. */
export function at<T>(element: StoredElement | null, action: () => T, attribute?: string): T {
  try {
    return action();
  } catch (error) {
    throw placed(error, element, attribute);
  }
}
