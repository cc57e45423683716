import { type Child, isLeaf, nextSibling, type StoredElement } from "../tree/storage.js";
import { type Given, meets } from "./conditions.js";
import { isNamed } from "./name-test.js";
import type { Step, StepList } from "./steps.js";

/**
 * How far a run of steps has come at one element: which steps its children may match. Every element is tried once
 * against all of them, which gives document order without sorting or duplicates.
 */
export class Level {
  steps: StepList | null = null;
  /** The last step after a `//` that has been reached. It applies at any depth, and makes earlier ones needless. */
  #deep: Step | null = null;
  /** For each step with a position such as `[3]`, how many more siblings must match before that position is reached. */
  #countdown: number[] | null = null;

  /** Makes `step` one that the children are tried against. Returns whether the element itself is a result, which it is if no step is left. */
  reach(step: Step | null): boolean {
    if (step === null) return true;
    if (step.deep && step.index <= (this.#deep?.index ?? -1)) return false;
    if (step.deep) this.#deep = step;
    this.steps = this.steps === null ? step.alone : { step, rest: this.steps };
    return step.orSelf;
  }

  /** Makes this the level of `element`, a child at the level `outer`. Says whether `element` is a match. */
  enter(outer: Level, element: StoredElement, given: Given): boolean {
    const deep = outer.#deep;
    this.#deep = deep;
    this.steps = deep === null ? null : deep.alone;
    this.#countdown = null;
    let isMatch = false;
    for (let each = outer.steps; each !== null; each = each.rest) {
      const { step } = each;
      if (passes(element, step, given) && (step.position === 0 || outer.#isAtPosition(element, step, given)))
        isMatch = this.reach(step.next) || isMatch;
    }
    return isMatch;
  }

  /** Counts `element` toward a step's position among its siblings, and says whether it is there. */
  #isAtPosition(element: StoredElement, step: Step, given: Given): boolean {
    this.#countdown ??= [];
    const known = this.#countdown[step.index];
    let left = known ?? step.position;
    if (known === undefined && left < 0) {
      left++;
      for (let each: Child | null = element; each; each = nextSibling(each))
        if (!isLeaf(each) && passes(each, step, given)) left++;
    }
    this.#countdown[step.index] = left - 1;
    return left === 1 && meets(element, step.after, given);
  }
}

function passes(element: StoredElement, { name, before }: Step, given: Given): boolean {
  return isNamed(element, null, name, given.uris) && (before.length === 0 || meets(element, before, given));
}
