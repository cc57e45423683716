import { MaXMLError } from "../errors.js";
import { firstChild, lineage, type StoredElement } from "./storage.js";

/** The path from the root, with a position wherever siblings share a name. */
function pathOf(element: StoredElement): string {
  let path = "";
  for (const step of lineage(element)) {
    const name = step._header.name.text;
    let count = 0;
    let position = 0;
    for (let child = step._parent && firstChild(step._parent); child; child = child._next) {
      if (child._header?.name.text === name) count++;
      if (child === step) position = count;
    }
    // An element that is still being made is not among its siblings yet.
    position ||= ++count;
    path += count > 1 ? `/${name}[${position}]` : `/${name}`;
  }
  return path;
}

/** `error` with the path of `element`, or of its attribute, unless it has a path or is not ours. */
export function placed(error: unknown, element: StoredElement | null, attribute?: string): unknown {
  if (!(error instanceof MaXMLError) || error.path || !element) return error;
  return new MaXMLError(error.code, error.message, pathOf(element) + (attribute ? `/@${attribute}` : ""));
}

/** Runs `action`, and gives its error the path of `element`. */
export function at<T>(element: StoredElement | null, action: () => T, attribute?: string): T {
  try {
    return action();
  } catch (error) {
    throw placed(error, element, attribute);
  }
}
