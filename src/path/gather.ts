import { checkDepth } from "../limits.js";
import type { Element } from "../tree/element.js";
import { Flag, firstLink } from "../tree/storage.js";
import { isNamed, meets, type Values } from "./conditions.js";
import type { Run, Step } from "./parse.js";

const BATCH = 4096;

/** Whether only one step can apply to any element: there are no positions, and `//` comes only before the last. */
export function isDirect(run: Run): boolean {
  return (
    Boolean(run.at(-1)) && run.every((step, index) => (step ? !step.position : index === run.length - 2))
  );
}

/** All matches of a direct run. Most paths are such, and plain recursion serves them in half the time of a cursor. */
export function gather(top: Element, run: Run, values: Values): Element[] {
  // One long array would be copied to fresh memory each time it grows, which costs more than the search.
  const batches: Element[][] = [];
  let matches: Element[] = [];
  let count = 0;
  const search = (parent: Element, index: number, depth: number): void => {
    checkDepth(depth);
    const deep = !run[index];
    const { name, before } = run[deep ? index + 1 : index] as Step;
    const last = deep || index === run.length - 1;
    for (let each = firstLink(parent); each; each = each._next) {
      if (!each._name) continue;
      const matched = isNamed(each, name) && (!before.length || meets(each, before, values));
      if (matched && last) {
        if (count === BATCH) {
          batches.push(matches);
          matches = new Array(BATCH);
          count = 0;
        }
        matches[count++] = each;
      }
      if (each._flags & Flag.Children && (deep || (matched && !last)))
        search(each, deep ? index : index + 1, depth + 1);
    }
  };
  search(top, 0, 1);
  return batches.length ? ([] as Element[]).concat(...batches, matches.slice(0, count)) : matches;
}
