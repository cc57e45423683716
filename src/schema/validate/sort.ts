import { checkDepth } from "../../base/limits.js";
import { isBlank } from "../../syntax/characters.js";
import { replaceChildren } from "../../tree/content.js";
import { Flag } from "../../tree/header.js";
import type { XmlNode } from "../../tree/node.js";
import { isNode, isTextNode } from "../../tree/node.js";
import { at } from "../../tree/place.js";
import type { Item, StoredElement } from "../../tree/storage.js";
import { firstChild, hasFlag, isElement, itemsOf, mark } from "../../tree/storage.js";
import type { Components, ElementDeclaration } from "../components/components.js";
import { arrange, withRanks } from "../content/arrangement.js";
import type { ContentModel } from "../content/content-model.js";
import { accepts, modelOf } from "../content/content-model.js";
import { diagnose } from "../content/diagnosis.js";
import { declarationBy, declarationInPlace, termBelow, typeOfElement } from "./assessment.js";
import type { NamedChild } from "./written-names.js";
import { defaultInside, defaultOutside, namedChildren, WrittenScope } from "./written-names.js";

/** A child element, with the comments and instructions that stand before it. */
interface Unit extends NamedChild {
  readonly nodes: XmlNode[];
}

/** Puts the children of `top`, and of all elements below it, in the order of the schema. */
export function sortTree(schema: Components, top: StoredElement): void {
  const scope = new WrittenScope();
  // All orders are found before any is used, so that a refusal changes nothing.
  const changes: [StoredElement, Item[]][] = [];
  const plan = (
    element: StoredElement,
    declaration: ElementDeclaration | undefined,
    outside: string,
    depth: number,
  ): void => {
    at(element, () => checkDepth(depth));
    const type = typeOfElement(schema, scope, element, declaration);
    const inside = defaultInside(element, outside);
    const children = namedChildren(element, inside);
    const sorted =
      type && children.length > 1 && at(element, () => sortedContent(element, modelOf(type), children));
    if (sorted) changes.push([element, sorted]);
    for (const { element: child, uri, local } of children) {
      const term = termBelow(type, uri, local);
      if (firstChild(child) && (term?.kind !== "wildcard" || term.process !== "skip"))
        plan(child, declarationBy(schema, term, uri, local), inside, depth + 1);
    }
  };
  plan(top, declarationInPlace(schema, scope, top), defaultOutside(top), 0);
  for (const [element, items] of changes) {
    // The white space is still the file's own, which `edit` needs to know.
    const wasRead = hasFlag(element, Flag.ReadSpace);
    replaceChildren(element, items);
    mark(element, Flag.ReadSpace, wasRead);
  }
}

/** The content of `element` in order, or `undefined` if it is to stay. White space stays in its places. */
function sortedContent(
  element: StoredElement,
  model: ContentModel,
  children: NamedChild[],
): Item[] | undefined {
  const items = itemsOf(element);
  if (
    items.some((item) => (typeof item === "string" ? !isBlank(item) : isTextNode(item))) ||
    accepts(model, children)
  )
    return undefined;
  const units: Unit[] = [];
  let nodes: XmlNode[] = [];
  for (const item of items) {
    if (isNode(item)) nodes.push(item);
    if (!isElement(item)) continue;
    units.push({ ...(children[units.length] as NamedChild), nodes });
    nodes = [];
  }
  const arranged = arrange(model, withRanks(model, units));
  if (arranged.every(({ element }, index) => element === units[index]?.element)) return undefined;
  // Content that is not valid for another reason may be in order all the same.
  if (
    !accepts(model, arranged) &&
    !diagnose(model, children, () => false, 1000).some(({ kind }) => kind === "order")
  )
    return undefined;
  const markup = [...arranged.flatMap((unit) => [...unit.nodes, unit.element]), ...nodes].reverse();
  return items.map((item) => (typeof item === "string" ? item : (markup.pop() as Item)));
}
