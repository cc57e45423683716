import { checkDepth } from "../limits.js";
import { Flag } from "../tree/header.js";
import { firstChild, headerOf, isLeaf, nextSibling, type StoredElement } from "../tree/storage.js";
import { isNamed, meets, type Values } from "./conditions.js";
import type { Run, Step } from "./steps.js";

const BATCH = 4096;

/** Whether only one step can apply to any element: there are no positions, and `//` comes only before the last. */
export function isDirect(run: Run): boolean {
  return (
    Boolean(run.at(-1)) && run.every((step, index) => (step ? !step.position : index === run.length - 2))
  );
}

/** A search in progress. One long array would be copied to fresh memory each time it grows, so matches come in batches. */
interface Search {
  readonly run: Run;
  readonly values: Values;
  readonly full: StoredElement[][];
  batch: StoredElement[];
  count: number;
}

/** All matches of a direct run. Most paths are such, and plain recursion serves them 1.5 to 2 times as fast as a cursor. */
export function gather(top: StoredElement, run: Run, values: Values): StoredElement[] {
  const search: Search = { run, values, full: [], batch: [], count: 0 };
  searchBelow(top, search, 0, 1);
  const { full, batch, count } = search;
  return full.length ? ([] as StoredElement[]).concat(...full, batch.slice(0, count)) : batch;
}

function searchBelow(parent: StoredElement, search: Search, index: number, depth: number): void {
  checkDepth(depth);
  const { run } = search;
  const deep = run[index] === null;
  const { name, before } = run[deep ? index + 1 : index] as Step;
  const last = deep || index === run.length - 1;
  for (let each = firstChild(parent); each !== null; each = nextSibling(each)) {
    if (isLeaf(each)) continue;
    const matched = isNamed(each, name) && (before.length === 0 || meets(each, before, search.values));
    if (matched && last) keep(search, each);
    if (headerOf(each).flags & Flag.ChildElement && (deep || (matched && !last))) {
      searchBelow(each, search, deep ? index : index + 1, depth + 1);
    }
  }
}

function keep(search: Search, match: StoredElement): void {
  if (search.count === BATCH) {
    search.full.push(search.batch);
    search.batch = new Array(BATCH);
    search.count = 0;
  }
  search.batch[search.count++] = match;
}
