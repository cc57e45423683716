// What the names of a tree mean once it is written, and how to spell a name in a message about it.

import { DeclarationPlanner } from "../../output/declaration-planner.js";
import { XML_URI } from "../../syntax/declarations.js";
import { qualify } from "../../syntax/names.js";
import { at } from "../../tree/place.js";
import { resolveInTree, resolveUri, unknownPrefix, uriOf } from "../../tree/scope.js";
import type { StoredElement } from "../../tree/storage.js";
import {
  firstChild,
  headerOf,
  isElement,
  isLeaf,
  itemsOf,
  lineage,
  nameOf,
  nextSibling,
  parentOf,
} from "../../tree/storage.js";
import type { Named } from "../components/components.js";
import type { ChildName } from "../content/content-model.js";
import { expandedName } from "../datatypes/primitives.js";

/** A child element, with its name. */
export interface NamedChild extends ChildName {
  readonly element: StoredElement;
}

/** The URI of an element's name. Refuses a prefix that has no meaning, as writing would. */
export function writtenUri(element: StoredElement): string {
  return uriOf(element) ?? at(element, () => unknownPrefix(nameOf(element).prefix));
}

/** The default namespace inside `element`, given the one `outside`. Handing it down spares a walk up for each name. */
export function defaultInside(element: StoredElement, outside: string): string {
  const { namespace, bindings } = headerOf(element);
  if (namespace !== null && namespace.prefix === "") return namespace.uri;
  return bindings === null ? outside : (bindings.get("")?.namespace.uri ?? outside);
}

/** As `writtenUri`, for an element in whose parent the default namespace is `outside`. */
export function uriBelow(element: StoredElement, outside: string): string {
  const { name, namespace } = headerOf(element);
  return namespace !== null
    ? namespace.uri
    : name.prefix === ""
      ? defaultInside(element, outside)
      : writtenUri(element);
}

/** The default namespace round `element`. */
export function defaultOutside(element: StoredElement): string {
  return lineage(parentOf(element)).reduce((outside, each) => defaultInside(each, outside), "");
}

/** The child elements of `parent`, inside which the default namespace is `inside`. */
export function namedChildren(parent: StoredElement, inside: string): NamedChild[] {
  return itemsOf(parent)
    .filter(isElement)
    .map((element) => ({ element, uri: uriBelow(element, inside), local: nameOf(element).local }));
}

/** Says what the prefix in a value means. Registered prefixes count only where the written form declares them. */
export class WrittenScope {
  readonly #planner = new DeclarationPlanner();
  /** The elements that the planner has entered. */
  readonly #open: StoredElement[] = [];

  uriOf(element: StoredElement, prefix: string): string | undefined {
    return prefix === "xml"
      ? XML_URI
      : (resolveInTree(element, prefix)?.uri ?? (prefix ? this.#planned(element, prefix) : ""));
  }

  #planned(element: StoredElement, prefix: string): string | undefined {
    const open = this.#open;
    const path = lineage(element);
    let shared = 0;
    while (shared < open.length && open[shared] === path[shared]) shared++;
    open.length = shared;
    this.#planner.leave(shared);
    for (const each of path.slice(shared)) {
      this.#planner.enter(each);
      open.push(each);
    }
    return this.#planner.uriOf(prefix);
  }
}

/** A name as the document would spell it at `element`, or as `{uri}name` if it has no prefix for that there. */
export function spell(element: StoredElement, { uri, name }: Named, isAttribute = false): string {
  if (!uri) return name;
  const usable = (prefix: string): boolean => prefix !== "" || !isAttribute;
  let prefix = resolveUri(element, uri, usable)?.prefix;
  // A tree that was built may have the prefix only on the children.
  for (
    let child = firstChild(element), count = 0;
    prefix === undefined && child && count < 100;
    child = nextSibling(child), count++
  )
    if (!isLeaf(child) && uriOf(child) === uri && usable(nameOf(child).prefix)) prefix = nameOf(child).prefix;
  return prefix === undefined ? expandedName(uri, name) : qualify(prefix, name).text;
}

/** An element's name in angle brackets. */
export function tagName(element: StoredElement): string {
  return `<${nameOf(element).text}>`;
}
