import { show } from "../../base/errors.js";
import { isBlank, trimSpace } from "../../syntax/characters.js";
import { characterData, textContent } from "../../tree/content.js";
import { placed } from "../../tree/place.js";
import { plainContent } from "../../tree/plain-content.js";
import type { StoredElement } from "../../tree/storage.js";
import { contentOf, firstChild, isLeaf, nameOf, nextSibling } from "../../tree/storage.js";
import type { ComplexType, Term, ValueConstraint } from "../components/components.js";
import { modelOf } from "../content/content-model.js";
import type { ContentState, Transition } from "../content/matcher.js";
import { badValue } from "./messages.js";
import type { Validation } from "./validation.js";
import { tagName, uriBelow } from "./written-names.js";

/**
 * Checks the content of an element that may hold elements, or nothing. Returns whether its children fit their model, and
 * then has pushed the term for each onto `terms`. `inside` is the default namespace in `element`.
 */
export function matchContent(
  run: Validation,
  element: StoredElement,
  type: ComplexType,
  constraint: ValueConstraint | undefined,
  inside: string,
  terms: Term[],
): boolean {
  const { matcher } = modelOf(type);
  const content = contentOf(element);
  const isBare = type.particle === undefined;
  let text = typeof content === "string" && (isBare || !isBlank(content)) ? content : "";
  let state: ContentState | null = matcher.start(matcher.hasLargeCount ? countChildren(element) : 0);
  for (let child = firstChild(element); child !== null; child = nextSibling(child)) {
    if (isLeaf(child)) {
      const data = characterData(child.value, element);
      if (data !== undefined && text === "" && (isBare || !isBlank(data))) text = data;
    } else if (state !== null) {
      const transition = stepAt(state, child, inside);
      if (transition !== null) terms.push(transition.term);
      state = transition === null ? null : transition.state;
    }
  }
  if (type.isMixed ? constraint?.isFixed : text !== "") checkOwnText(run, element, type, text, constraint);
  return state?.mayEnd === true;
}

function checkOwnText(
  run: Validation,
  element: StoredElement,
  { isMixed, particle }: ComplexType,
  text: string,
  constraint: ValueConstraint | undefined,
): void {
  const content = plainContent(element);
  if (isMixed) {
    if (content !== "" && content !== constraint?.text)
      run.add("value", element, () =>
        badValue(tagName(element), textContent(element), `be the text ${show(constraint?.text)} alone`),
      );
  } else if (typeof content === "string" || !isBlank(text)) {
    run.add(
      "unknown",
      element,
      () =>
        `The text ${show(trimSpace(text) || text)} has no place in ${tagName(element)}, which ${particle ? "holds only elements" : "must be empty"}; remove it`,
    );
  }
}

function stepAt(state: ContentState, child: StoredElement, inside: string): Transition | null {
  try {
    return state.step(uriBelow(child, inside), nameOf(child).local);
  } catch (error) {
    throw placed(error, child);
  }
}

function countChildren(parent: StoredElement): number {
  let count = 0;
  for (let child = firstChild(parent); child !== null; child = nextSibling(child))
    if (!isLeaf(child)) count++;
  return count;
}
