import { Flag } from "../tree/header.js";
import {
  type Child,
  firstChild,
  headerOf,
  isLeaf,
  nextSibling,
  parentOf,
  type StoredElement,
} from "../tree/storage.js";
import { isNamed, meets, type Values } from "./conditions.js";
import type { Run, Step } from "./steps.js";

/** Gives the next match each time it is called, and then `null`. */
export type Cursor = () => StoredElement | null;

/** The children of one element that are still to be tried. One serves each depth, so a search allocates little. */
interface Level {
  next: Child | null;
  /** The steps of the run that they may match, as ascending indexes. */
  readonly steps: number[];
  /** How many of `steps` count. */
  count: number;
  /** For each of those with a position, how many more matches it takes to reach it. */
  countdown: number[] | null;
  readonly outer: Level | null;
  inner: Level | null;
}

/**
 * Matches a run of steps in one pass below `top`, starting there or else at each of `starts`. Every element is
 * tried once against all the steps that can apply to it, which gives document order without sorting or duplicates.
 */
export function descend(top: StoredElement, run: Run, values: Values, starts?: Set<StoredElement>): Cursor {
  const leadsToStart = starts && new Set<StoredElement>();
  for (const start of starts ?? []) {
    for (let each = parentOf(start); each && !leadsToStart?.has(each); each = parentOf(each))
      leadsToStart?.add(each);
  }
  const outermost = levelIn(null);
  let level: Level | null = null;
  if (!starts || starts.has(top)) reach(outermost, run, 0);
  let first = isComplete(outermost, run) ? top : null;
  if (outermost.count || starts) {
    outermost.next = firstChild(top);
    level = outermost;
  }

  return () => {
    let match = first;
    let at = level;
    first = null;
    while (at && !match) {
      const element: Child | null = at.next;
      if (!element) {
        at = at.outer;
        continue;
      }
      // Read ahead, so that the caller may remove a match.
      at.next = nextSibling(element);
      if (isLeaf(element)) continue;
      at.inner ??= levelIn(at);
      const inner: Level = at.inner;
      inner.count = 0;
      if (starts?.has(element)) reach(inner, run, 0);
      for (let i = 0; i < at.count; i++) {
        const index = at.steps[i] as number;
        const step = run[index];
        if (!step) reach(inner, run, index);
        else if (!isNamed(element, step.name) || !meets(element, step.before, values)) continue;
        else if (!step.position || isAtPosition(at, index, element, step, values))
          reach(inner, run, index + 1);
      }
      if (isComplete(inner, run)) match = element;
      // The flag spares a look at each leaf's text, which lies elsewhere in memory.
      if (headerOf(element).flags & Flag.ChildElement && (inner.count || leadsToStart?.has(element))) {
        inner.next = firstChild(element);
        inner.countdown = null;
        at = inner;
      }
    }
    level = at;
    return match;
  };
}

function levelIn(outer: Level | null): Level {
  return { next: null, steps: [], count: 0, countdown: null, outer, inner: null };
}

/** Adds the step at `index` to those that apply at `level`. Reaching a `//` reaches the step after it too. */
function reach(level: Level, run: Run, index: number): void {
  const { steps, count } = level;
  if (count && (steps[count - 1] as number) >= index) return;
  steps[level.count++] = index;
  if (index < run.length && run[index] === null) steps[level.count++] = index + 1;
}

/** Whether the parent of `level` has matched the whole run. That is no step, and is taken off the list. */
function isComplete(level: Level, run: Run): boolean {
  const complete = level.count > 0 && level.steps[level.count - 1] === run.length;
  if (complete) level.count--;
  return complete;
}

/** Counts `element` toward a step's position among its siblings, and says whether it is there. */
function isAtPosition(at: Level, index: number, element: StoredElement, step: Step, values: Values): boolean {
  at.countdown ??= [];
  let left = at.countdown[index] ?? step.position;
  if (at.countdown[index] === undefined && left < 0) {
    left++;
    for (let each: Child | null = element; each; each = nextSibling(each)) {
      if (!isLeaf(each) && isNamed(each, step.name) && meets(each, step.before, values)) left++;
    }
  }
  at.countdown[index] = left - 1;
  return left === 1 && meets(element, step.after, values);
}
