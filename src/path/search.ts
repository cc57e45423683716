import { elementFrom } from "../tree/children.js";
import { Flag } from "../tree/header.js";
import {
  type Child,
  firstChild,
  hasFlag,
  isDocumentNode,
  nextSibling,
  parentOf,
  type StoredElement,
} from "../tree/storage.js";
import type { Given } from "./conditions.js";
import { Level } from "./level.js";
import { Remaining } from "./remaining.js";
import type { Step } from "./steps.js";

/** The children of one element that are still to be tried. One serves each depth, so a search allocates little. */
interface Frame {
  readonly level: Level;
  parent: StoredElement;
  next: Child | null;
  /** Takes the place of `next` once the program has had a chance to change the tree. */
  rest: Remaining | null;
  readonly outer: Frame | null;
  inner: Frame | null;
}

function frameIn(outer: Frame | null, parent: StoredElement): Frame {
  return { level: new Level(), parent, next: null, rest: null, outer, inner: null };
}

/** A search for the matches of a run of steps, in one pass and without recursion. */
export class Search {
  readonly #run: Step | null;
  readonly #given: Given;
  readonly #starts: Set<StoredElement> | null;
  /** The ancestors of the starts. */
  readonly #ways: Set<StoredElement> | null;
  #first: StoredElement | null = null;
  #frame: Frame | null;

  /** The search is below `top`, and starts there or else at each of `starts`. */
  constructor(top: StoredElement, run: Step | null, given: Given, starts: Set<StoredElement> | null = null) {
    const ways = starts && new Set<StoredElement>();
    for (const start of starts ?? [])
      for (let each = parentOf(start); each && !ways?.has(each); each = parentOf(each)) ways?.add(each);
    const frame = frameIn(null, top);
    if ((!starts || starts.has(top)) && frame.level.reach(run) && !isDocumentNode(top)) this.#first = top;
    frame.next = firstChild(top);
    this.#run = run;
    this.#given = given;
    this.#starts = starts;
    this.#ways = ways;
    this.#frame = run || starts ? frame : null;
  }

  /** The next match, or `null` at the end. */
  next(): StoredElement | null {
    const given = this.#given;
    const starts = this.#starts;
    let match = this.#first;
    let frame = this.#frame;
    this.#first = null;
    while (frame !== null && match === null) {
      const element: StoredElement | null =
        frame.rest === null ? elementFrom(frame.parent, frame.next) : frame.rest.take();
      if (element === null) {
        frame = frame.outer;
        continue;
      }
      frame.next = nextSibling(element);
      frame.inner ??= frameIn(frame, element);
      const inner: Frame = frame.inner;
      if (inner.level.enter(frame.level, element, given)) match = element;
      if (starts?.has(element) && inner.level.reach(this.#run)) match = element;
      // Testing the flag avoids loading the content of elements that hold only text, which is slow.
      if ((inner.level.steps !== null || this.#ways?.has(element)) && hasFlag(element, Flag.ChildElement)) {
        inner.parent = element;
        inner.next = firstChild(element);
        inner.rest = null;
        frame = inner;
      }
    }
    this.#frame = frame;
    return match;
  }

  /** Notes what is still to be tried, so that the search can go on however the tree changes. */
  pause(): void {
    for (let frame = this.#frame; frame && !frame.rest; frame = frame.outer)
      frame.rest = new Remaining(frame.parent, frame.next);
  }
}
