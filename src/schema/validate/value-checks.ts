import { show } from "../../base/errors.js";
import { placed } from "../../tree/place.js";
import { plainContent } from "../../tree/plain-content.js";
import type { StoredElement } from "../../tree/storage.js";
import { isElement } from "../../tree/storage.js";
import type { ValueConstraint } from "../components/components.js";
import type { SimpleType } from "../datatypes/simple-type.js";
import type { Fault, SimpleValue } from "../datatypes/simple-values.js";
import { isSurelyValid, keyOf, readValue } from "../datatypes/simple-values.js";
import { demandOf } from "../datatypes/value-advice.js";
import { badValue, holderName } from "./messages.js";
import type { Validation } from "./validation.js";
import { tagName } from "./written-names.js";

/** Checks the content of an element that may hold only text. */
export function checkText(
  run: Validation,
  element: StoredElement,
  type: SimpleType,
  constraint: ValueConstraint | undefined,
  isWanted: boolean,
): SimpleValue | undefined {
  const content = plainContent(element);
  if (typeof content !== "string") {
    const child = content.find(isElement) as StoredElement;
    run.passOver(
      child,
      "unknown",
      () =>
        `${tagName(child)} has no place in ${tagName(element)}, which holds only text; remove it, or escape it as text`,
    );
  } else if (content === "" && constraint) {
    return checkValue(run, element, undefined, type, constraint.text, undefined, isWanted, constraint.uriOf);
  } else {
    return checkValue(run, element, undefined, type, content, constraint, isWanted);
  }
}

/** Checks the text of `element` or the value of its `attribute`. The result may be left out unless it `isWanted`. */
export function checkValue(
  run: Validation,
  element: StoredElement,
  attribute: string | undefined,
  type: SimpleType,
  text: string,
  constraint: ValueConstraint | undefined,
  isWanted: boolean,
  uriOf = run.uriOf,
): SimpleValue | undefined {
  if (!isWanted && constraint === undefined && isSurelyValid(type, text)) return undefined;
  let read: SimpleValue | Fault;
  try {
    read = readValue(type, text, uriOf);
  } catch (error) {
    throw placed(error, element, attribute);
  }
  if (read.broken || (constraint?.isFixed && !equalsFixed(type, read, constraint))) {
    refuseValue(run, element, attribute, type, text, read, constraint);
    return undefined;
  }
  if (type.hasIds) run.ids.add(read, { element, attribute, order: run.order });
  return read;
}

function refuseValue(
  run: Validation,
  element: StoredElement,
  attribute: string | undefined,
  type: SimpleType,
  text: string,
  read: SimpleValue | Fault,
  constraint: ValueConstraint | undefined,
): void {
  const demand = (): string =>
    read.broken && !constraint?.isFixed ? demandOf(read) : `be ${show(constraint?.text)}`;
  const item = type.item && read.broken && read.type !== type ? read.text : undefined;
  run.add("value", element, () => badValue(holderName(element, attribute), text, demand(), item), attribute);
}

function equalsFixed(type: SimpleType, value: SimpleValue, { text, uriOf }: ValueConstraint): boolean {
  const fixed = readValue(type, text, uriOf);
  return !fixed.broken && keyOf(fixed) === keyOf(value);
}
