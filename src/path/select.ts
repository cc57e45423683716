import { isRecord, wrongType } from "../arguments.js";
import { lineage } from "../namespaces/scope.js";
import { toText, type Value } from "../syntax/values.js";
import type { Element } from "../tree/element.js";
import { firstLink, type Link } from "../tree/storage.js";
import { isNamed, meets, type Values } from "./conditions.js";
import { invalidPath, parsePath, type Step } from "./parse.js";

/** The values of the `$variables` in a path. */
export type PathVariables = { readonly [name: string]: Value };

/** Gives the next match each time it is called, and then `null`. */
type Cursor = () => Element | null;

/** The children of one element that are still to be tried. */
interface Level {
  next: Link | null;
  /** The steps of the run that they may match, as ascending indexes. */
  readonly steps: number[];
  /** For each of those with a position, how many more matches it takes to reach it. */
  countdown: number[] | null;
  readonly outer: Level | null;
}

/** Starts looking for the matches of `text` from `context`. */
export function select(context: Element, text: string, variables: PathVariables | undefined): Cursor {
  const path = parsePath(text);
  if (variables !== undefined && !isRecord(variables)) wrongType("Variables", "an object", variables);
  let values: Values;
  for (const [name, offset] of path.variables) {
    if (!variables || !Object.hasOwn(variables, name))
      invalidPath(text, offset, `${name} among the variables`);
    values ??= new Map();
    values.set(name, toText(variables[name]));
  }
  if (path.from === "self" && path.runs.length === 1) return descend(context, path.runs[0] as Step[], values);

  const root = lineage(context)[0] as Element;
  // Stands for XPath's document node: the root's parent, which is never a result.
  const top = { _content: root } as Element;
  let starts = new Set([path.from === "top" ? top : path.from === "root" ? root : context]);
  let next: Cursor = () => null;
  path.runs.forEach((run, index) => {
    if (index) {
      starts = new Set();
      for (let match = next(); match; match = next()) {
        if (match !== top) starts.add(match._parent ?? top);
        // `//` reaches text too, whose parent this is.
        if (path.runs[index - 1]?.at(-1) === null && match._content) starts.add(match);
      }
    }
    if (starts.size)
      next =
        starts.size > 1 ? descend(top, run, values, starts) : descend([...starts][0] as Element, run, values);
  });
  return () => {
    const match = next();
    return match === top ? next() : match;
  };
}

/**
 * Matches a run of steps in one pass below `top`, starting there or else at each of `starts`. Every element is
 * tried once against all the steps that can apply to it, which gives document order without sorting or duplicates.
 */
function descend(top: Element, run: (Step | null)[], values: Values, starts?: Set<Element>): Cursor {
  const leadsToStart = new Set<Element | null>();
  for (const start of starts ?? []) {
    for (let each = start._parent; each && !leadsToStart.has(each); each = each._parent)
      leadsToStart.add(each);
  }
  let level: Level | null = null;
  // The steps reached at the element at hand. One array serves all elements, and only parents get a copy.
  const reached: number[] = [];
  let count = 0;

  const reach = (index: number): void => {
    if (count && (reached[count - 1] as number) >= index) return;
    reached[count++] = index;
    if (run[index] === null) reached[count++] = index + 1;
  };

  /** Queues the children of `element` if steps remain for them. Returns whether it has matched the whole run. */
  const arrive = (element: Element): boolean => {
    const matched = count > 0 && reached[count - 1] === run.length;
    if (matched) count--;
    const next =
      count || (starts && (element === top || leadsToStart.has(element))) ? firstLink(element) : null;
    if (next) level = { next, steps: reached.slice(0, count), countdown: null, outer: level };
    count = 0;
    return matched;
  };

  /** Counts `element` toward a step's position among its siblings, and says whether it is there. */
  const isAtPosition = (at: Level, index: number, element: Element, step: Step): boolean => {
    at.countdown ??= [];
    let left = at.countdown[index] ?? step.position;
    if (at.countdown[index] === undefined && left < 0) {
      left++;
      for (let each: Link | null = element; each; each = each._next) {
        if (each._name && isNamed(each, step.name) && meets(each, step.before, values)) left++;
      }
    }
    at.countdown[index] = left - 1;
    return left === 1 && meets(element, step.after, values);
  };

  if (!starts || starts.has(top)) reach(0);
  let first = arrive(top) ? top : null;

  return () => {
    const match = first;
    first = null;
    if (match) return match;
    while (level) {
      const at: Level = level;
      const element = at.next;
      if (!element) {
        level = at.outer;
        continue;
      }
      // Read ahead, so that the caller may remove a match.
      at.next = element._next;
      if (!element._name) continue;
      if (starts?.has(element)) reach(0);
      for (const index of at.steps) {
        const step = run[index];
        if (!step) reach(index);
        else if (!isNamed(element, step.name) || !meets(element, step.before, values)) continue;
        else if (!step.position || isAtPosition(at, index, element, step)) reach(index + 1);
      }
      if (arrive(element)) return element;
    }
    return null;
  };
}
