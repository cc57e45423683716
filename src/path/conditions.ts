import type { Name } from "../syntax/names.js";
import { textContent } from "../tree/content.js";
import { attributeUri, uriOf } from "../tree/scope.js";
import {
  firstAttribute,
  firstChild,
  isLeaf,
  nameOf,
  nextSibling,
  type StoredElement,
} from "../tree/storage.js";
import type { Condition, NameTest } from "./steps.js";

/** The text of each variable that a path uses. */
export type Values = Map<string, string> | undefined;

function isWritten(name: Name, { prefix, local }: NameTest): boolean {
  return (local === undefined || local === name.local) && (prefix === undefined || prefix === name.prefix);
}

/** Whether the name of `element` passes `test`. */
export function isNamed(element: StoredElement, test: NameTest): boolean {
  return isWritten(nameOf(element), test) && (test.uri === undefined || test.uri === uriOf(element));
}

/** Whether `element` meets all `conditions`. */
export function meets(element: StoredElement, conditions: Condition[], values: Values): boolean {
  for (let i = 0; i < conditions.length; i++)
    if (!meetsOne(element, conditions[i] as Condition, values)) return false;
  return true;
}

/** As in XPath, a comparison holds if it does for any node, so `!=` fails where there is none. */
function meetsOne(element: StoredElement, condition: Condition, values: Values): boolean {
  const { name, negated, variable } = condition;
  const wanted = variable ? values?.get(variable) : condition.literal;
  if (!name) return (textContent(element) === wanted) !== negated;
  if (condition.attribute) {
    for (let each = firstAttribute(element); each; each = each.next) {
      if (!isWritten(each.name, name) || (name.uri !== undefined && name.uri !== attributeUri(element, each)))
        continue;
      if (wanted === undefined || (each.value === wanted) !== negated) return true;
    }
  } else {
    for (let each = firstChild(element); each; each = nextSibling(each)) {
      if (isLeaf(each) || !isNamed(each, name)) continue;
      if (wanted === undefined || (textContent(each) === wanted) !== negated) return true;
    }
  }
  return false;
}
