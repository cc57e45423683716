import { characterData } from "./content.js";
import type { StoredElement } from "./storage.js";
import { contentOf, isLeaf, nextSibling } from "./storage.js";

/** An element's text if it has no children, and otherwise its children and the runs of text between them. */
export type PlainContent = string | (string | StoredElement)[];

/** The content of `element` without comments and instructions, and with CDATA as text. Refuses `raw()`. */
export function plainContent(element: StoredElement): PlainContent {
  const content = contentOf(element);
  if (typeof content === "string") return content;
  const items: (string | StoredElement)[] = [];
  let text = "";
  for (let child = content; child !== null; child = nextSibling(child)) {
    if (isLeaf(child)) {
      text += characterData(child.value, element) ?? "";
      continue;
    }
    if (text !== "") items.push(text);
    items.push(child);
    text = "";
  }
  if (items.length === 0) return text;
  if (text !== "") items.push(text);
  return items;
}
