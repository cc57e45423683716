import { textContent } from "../tree/content.js";
import { firstAttribute, firstChild, isLeaf, nextSibling, type StoredElement } from "../tree/storage.js";
import { isNamed, type Uris } from "./name-test.js";
import type { Condition } from "./steps.js";

/** What one call gives to a path. */
export interface Given {
  readonly uris: Uris;
  /** The text of each variable that the path uses. */
  readonly values: ReadonlyMap<string, string> | undefined;
}

/** Whether `element` meets all `conditions`. */
export function meets(element: StoredElement, conditions: Condition[], given: Given): boolean {
  for (let i = 0; i < conditions.length; i++)
    if (!meetsOne(element, conditions[i] as Condition, given)) return false;
  return true;
}

/** As in XPath, a comparison holds if it does for any node, so `!=` fails where there is none. */
function meetsOne(element: StoredElement, condition: Condition, { uris, values }: Given): boolean {
  const { name, negated, variable } = condition;
  const wanted = variable ? values?.get(variable) : condition.literal;
  if (!name) return (textContent(element) === wanted) !== negated;
  if (condition.attribute) {
    for (let each = firstAttribute(element); each; each = each.next) {
      if (!isNamed(element, each, name, uris)) continue;
      if (wanted === undefined || (each.value === wanted) !== negated) return true;
    }
  } else {
    for (let each = firstChild(element); each; each = nextSibling(each)) {
      if (isLeaf(each) || !isNamed(each, null, name, uris)) continue;
      if (wanted === undefined || (textContent(each) === wanted) !== negated) return true;
    }
  }
  return false;
}
