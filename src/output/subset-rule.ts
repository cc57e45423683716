// What a subset would change on reading. `tostring`, `stream`, `Writer` and `edit` all go by this.

import { fail, show } from "../base/errors.js";
import { type AttributeLists, collapseSpaces } from "../syntax/attribute-lists.js";
import { parseDeclaration, XML_URI } from "../syntax/declarations.js";
import { declaredPrefix, ExpandedNames, parseName } from "../syntax/names.js";
import { getAttribute } from "../tree/attributes.js";
import { Flag } from "../tree/header.js";
import type { XmlNode } from "../tree/node.js";
import { at } from "../tree/place.js";
import { hasFlag, nameOf, type StoredElement } from "../tree/storage.js";
import { type DeclarationPlanner, valuesOf } from "./declaration-planner.js";

/** What a subset's attribute lists mean for writing an element. */
export interface SubsetRule {
  /** Refuses a tag that a parser would read otherwise. */
  check(element: StoredElement, planner: DeclarationPlanner): void;
  /** Whether a parser would give the element `xml:space="preserve"` as a default. */
  preserves(element: StoredElement): boolean;
}

/** What is known of a subset that was read. Nothing is known of one that the program gave as `raw()`. */
export interface KnownSubset {
  /** It is missing if the subset declares no attributes. */
  readonly rule: SubsetRule | undefined;
  /** Whether its text has a fault that `repair` passed over. */
  readonly isBroken: boolean;
}

/** By the `raw()` node that holds the subset's text, so that it follows the doctype into other documents. */
export const knownSubsets = /* @__PURE__ */ new WeakMap<XmlNode, KnownSubset>();

/** Notes what the subset in `node` declares. */
export function noteSubset(node: XmlNode, lists: AttributeLists | undefined, isBroken: boolean): void {
  knownSubsets.set(node, {
    rule: lists && {
      check: (element, planner) => checkAgainstSubset(element, planner, lists, false),
      preserves: (element) => preservesByDefault(element, lists),
    },
    isBroken,
  });
}

/** Whether `element` has no `xml:space` of its own, and gets `"preserve"` from the subset. */
export function preservesByDefault(element: StoredElement, lists: AttributeLists | undefined): boolean {
  return (
    lists?.get(nameOf(element).text)?.defaults.get("xml:space") === "preserve" &&
    getAttribute(element, parseName("xml:space")) === undefined
  );
}

/**
 * Refuses the tag that `planner` has just entered if the subset would undo a change or give a name another meaning. A new
 * element may take the subset's other defaults, as one that a person types would, unless the result must be `exact`.
 */
export function checkAgainstSubset(
  element: StoredElement,
  planner: DeclarationPlanner,
  lists: AttributeLists,
  exact: boolean,
): void {
  const list = lists.get(nameOf(element).text);
  if (!list) return;
  const { tokenized, defaults } = list;
  const values = valuesOf(planner.declarations, planner.attributes);
  const refuse = (name: string, message: string): never =>
    at(element, () => fail("INVALID_CONTENT", message), name);
  for (const [name, value] of values) {
    if (tokenized.get(name) && collapseSpaces(value) !== value)
      refuse(name, `The subset has a parser collapse the spaces of ${show(value)}; give it without them`);
  }
  const uriOf = (prefix: string): string | undefined =>
    prefix === "xml" ? XML_URI : (planner.uriOf(prefix) ?? defaults.get(`xmlns:${prefix}`));
  const taken = new ExpandedNames<boolean>();
  for (let each = planner.attributes; each; each = each.next)
    if (each.name.prefix) taken.set(uriOf(each.name.prefix) ?? "", each.name.local, true);
  for (const [text, value] of defaults) {
    if (values.has(text)) continue;
    const name = parseName(text);
    const declares = declaredPrefix(name);
    let isHarmless = !exact && !hasFlag(element, Flag.LostAttribute);
    if (declares !== undefined) {
      const uri = planner.uriOf(declares) ?? (declares ? undefined : "");
      isHarmless = uri === value || (isHarmless && uri === undefined && mayBind(declares, value));
    } else if (name.prefix) {
      const uri = uriOf(name.prefix);
      // An attribute of this name that had to take another prefix would come back as a second one.
      isHarmless &&=
        uri !== undefined && !taken.get(uri, name.local) && getAttribute(element, name) === undefined;
      taken.set(uri ?? "", name.local, true);
    }
    if (!isHarmless)
      refuse(text, `The subset gives this attribute the default ${show(value)}; set it to a value`);
  }
}

function mayBind(prefix: string, uri: string): boolean {
  try {
    return Boolean(parseDeclaration(prefix, uri));
  } catch {
    return false;
  }
}
