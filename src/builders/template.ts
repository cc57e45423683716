import type { Content, Element } from "../api/element.js";
import { MaXMLError, withPath } from "../base/errors.js";
import type { Attributes } from "../tree/construct.js";
import { TemplateFiller } from "./template-filler.js";
import { type PlannedElement, SHOWN_HOLE, TemplatePlanner, templateError } from "./template-planner.js";

const plans = /* @__PURE__ */ new WeakMap<TemplateStringsArray, PlannedElement>();

/**
 * Makes an element from a template of XML: xml`<a href=${url}>${title}</a>`. What is in a hole is always data. The
 * template's own indentation is dropped, and a prefix that it does not declare is left to where the element is put.
 */
export function xml(strings: TemplateStringsArray, ...values: (Content | Attributes)[]): Element {
  const planned = plans.get(strings) ?? prepare(strings);
  const filler = new TemplateFiller(values);
  try {
    const root = filler.element(planned, null, false);
    filler.finish();
    return root;
  } catch (error) {
    filler.undo();
    throw inHole(error, strings, filler.hole);
  }
}

function prepare(strings: TemplateStringsArray): PlannedElement {
  const isTemplate: boolean = Array.isArray(strings?.raw);
  if (!isTemplate)
    throw new TypeError(
      "xml is a tag for a template, xml`<a/>`; to read a string, use parse() or parseFragment()",
    );
  let offset = 0;
  for (const [index, text] of strings.raw.entries()) {
    // The last group catches an escape that is invalid, or that only loses its backslash.
    const escapes =
      /\\(?:[\\`bfnrtv\n\u2028\u2029]|0(?!\d)|x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{[\da-fA-F]+\}|\$(?=\{|$)|(?<=\$.)\{|())/g;
    const bad = Array.from(text.matchAll(escapes)).find((match) => match[1] === "");
    if (bad || strings[index] === undefined)
      throw templateError(
        strings.raw,
        offset + (bad?.index ?? 0),
        "MALFORMED",
        "This is no escape of JavaScript's; write \\\\ for a backslash",
      );
    offset += text.length + SHOWN_HOLE.length;
  }
  const planned = new TemplatePlanner(strings).plan();
  plans.set(strings, planned);
  return planned;
}

/** `error` with the line and the column of the hole that caused it. */
function inHole(error: unknown, strings: readonly string[], hole: number): unknown {
  if (!(error instanceof MaXMLError) || error.line) return error;
  const offset = strings.slice(0, hole + 1).join(SHOWN_HOLE).length;
  const message = `${error._reason}, in hole ${hole + 1} of the template`;
  return withPath(templateError(strings, offset, error.code, message), error.path);
}
