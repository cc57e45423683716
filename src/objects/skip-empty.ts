import { collapse, unlink } from "../tree/children.js";
import { isTextNode } from "../tree/node.js";
import type { Item, StoredElement } from "../tree/storage.js";
import { firstAttribute, isElement, itemsOf } from "../tree/storage.js";

/** Takes out the elements below `parent` that hold nothing once the same has been done to them. Those in `kept` stay as they are. */
export function removeEmpty(parent: StoredElement, kept: ReadonlySet<StoredElement>): void {
  for (const child of itemsOf(parent)) {
    if (!isElement(child) || kept.has(child)) continue;
    removeEmpty(child, kept);
    if (firstAttribute(child) === null && itemsOf(child).every(isEmptyText)) unlink(parent, child);
  }
  collapse(parent);
}

function isEmptyText(item: Item): boolean {
  return item === "" || (isTextNode(item) && item.text === "");
}
