import { isIndentation } from "../syntax/characters.js";
import { replaceChildren } from "../tree/content.js";
import { isTextNode } from "../tree/node.js";
import { preservesSpace } from "../tree/scope.js";
import { firstChild, type Item, isElement, itemsOf, type StoredElement } from "../tree/storage.js";

/** Drops the indentation in and below `top`. White space that `referring` elements spell as references is text. */
export function dropBlanks(top: Item[], referring: Set<StoredElement | null>, isPreserved: boolean): void {
  const markupOf = (parent: StoredElement | null, items: Item[], preserves: boolean): Item[] | undefined => {
    // Nothing is dropped at any depth in mixed content, where `pretty` could not put it back.
    if (items.some((item) => (typeof item === "string" ? !isIndentation(item) : isTextNode(item)))) return;
    const markup = items.filter((item) => typeof item !== "string");
    if (markup.length < items.length && referring.has(parent)) return;
    for (const element of markup.filter(isElement)) {
      const kept =
        firstChild(element) && markupOf(element, itemsOf(element), preservesSpace(element, preserves));
      if (kept) replaceChildren(element, kept);
    }
    return markup.length && markup.length < items.length && !preserves ? markup : undefined;
  };
  const kept = markupOf(null, top, isPreserved);
  if (!kept) return;
  top.length = 0;
  for (const item of kept) top.push(item);
}
