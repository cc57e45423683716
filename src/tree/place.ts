import { MaXMLError } from "../errors.js";
import { lineage } from "../namespaces/scope.js";
import type { Element } from "./element.js";
import { firstLink } from "./storage.js";

/** The path from the root, with a position wherever siblings share a name. */
function pathOf(element: Element): string {
  let path = "";
  for (const step of lineage(element)) {
    const name = step._name.text;
    let count = 0;
    let position = 0;
    for (let link = step._parent && firstLink(step._parent); link; link = link._next) {
      if (link._name?.text === name) count++;
      if (link === step) position = count;
    }
    // An element that is still being made is not among its siblings yet.
    position ||= ++count;
    path += count > 1 ? `/${name}[${position}]` : `/${name}`;
  }
  return path;
}

/** `error` with the path of `element`, or of its attribute, unless it has a path or is not ours. */
export function placed(error: unknown, element: Element | null, attribute?: string): unknown {
  if (!(error instanceof MaXMLError) || error.path || !element) return error;
  return new MaXMLError(error.code, error.message, pathOf(element) + (attribute ? `/@${attribute}` : ""));
}
