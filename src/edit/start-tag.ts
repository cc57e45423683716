import { valuesOf } from "../output/layout.js";
import { ATTRIBUTE } from "../syntax/entities.js";
import { declaredPrefix, parseName } from "../syntax/names.js";
import { NO_NAMESPACE } from "../tree/namespace.js";
import { at } from "../tree/place.js";
import type { StoredElement } from "../tree/storage.js";
import { indentOf } from "./lines.js";
import type { Revision } from "./revision.js";
import type { ElementSpan } from "./spans.js";

/** The values that the tag had when it was read. */
export function formerValues({ bindings = [], attributes = [] }: ElementSpan): Map<string, string> {
  const values = valuesOf(
    bindings.filter((namespace) => namespace !== NO_NAMESPACE),
    null,
  );
  for (let i = 0; i < attributes.length; i += 2) values.set(attributes[i] ?? "", attributes[i + 1] ?? "");
  return values;
}

/** Writes the attributes of a start tag, keeping what `span` spells where that has not changed. Returns where they end there. */
export function writeAttributes(
  out: Revision,
  element: StoredElement,
  values: Map<string, string>,
  old: Map<string, string> | undefined,
  defaults: Map<string, string> | undefined,
  span: ElementSpan | undefined,
): number {
  let end = span ? span.start + 1 + span.name.text.length : 0;
  let space = " ";
  let quote = '"';
  const order = Array.from(values.keys()).filter((name) => !isDeclaration(name));
  let next = 0;
  while (span) {
    ATTRIBUTE.lastIndex = end;
    const match = ATTRIBUTE.exec(span.source.text);
    if (!match) break;
    const [whole, before = "", name = "", , quoted = ""] = match;
    const value = values.get(name);
    const start = end;
    end += whole.length;
    quote = quoted.charAt(0);
    const indent = indentOf(before);
    space = indent === null ? " " : out.newline + indent;
    // One that was unset and set again has moved to the end.
    if (value === undefined || !(isDeclaration(name) || order[next] === name)) continue;
    if (order[next] === name) next++;
    values.delete(name);
    const isSame = value === old?.get(name);
    out.copy(span.source, start, isSame ? end : end - quoted.length);
    if (!isSame) at(element, () => out.value(value, quote), name);
  }
  for (const [name, value] of values) {
    // A default stays unwritten.
    if (value === defaults?.get(name) && value === old?.get(name)) continue;
    at(
      element,
      () => {
        out.add(space);
        out.name(parseName(name));
        out.add("=");
        out.value(value, quote);
      },
      name,
    );
  }
  return end;
}

function isDeclaration(name: string): boolean {
  return declaredPrefix(parseName(name)) !== undefined;
}
