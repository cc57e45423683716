import { fail } from "../../base/errors.js";

/** For each counted repeat round a leaf, outermost first, two numbers: the fewest and the most rounds that may still follow. */
export type Counts = readonly number[];

/** The most ways of counting that one leaf may be reached by at once. Only counts that leave open where a round ends need several. */
const MOST_WAYS = 64;

/** Adds a way of counting to `ways`. Where two allow together just what one wider way does, that takes their place. */
export function addWay(ways: Counts[], added: Counts): void {
  for (let i = ways.length - 1; i >= 0; i--) {
    const wider = unite(ways[i] as Counts, added);
    if (wider === ways[i]) return;
    if (!wider) continue;
    ways.splice(i, 1);
    added = wider;
    i = ways.length;
  }
  if (ways.push(added) > MOST_WAYS)
    fail(
      "TOO_LARGE",
      `The schema's counts can be matched in more than ${MOST_WAYS} ways at once here; take one of its nested counts out, or make it unbounded`,
    );
}

/** The counts that allow exactly what `left` or `right` does, if there are such. */
function unite(left: Counts, right: Counts): Counts | undefined {
  let leftCovers = true;
  let rightCovers = true;
  let differences = 0;
  let touch = true;
  for (let i = 0; i < left.length; i += 2) {
    const fewest = (left[i] as number) - (right[i] as number);
    const leftMost = left[i + 1] as number;
    const rightMost = right[i + 1] as number;
    if (fewest === 0 && leftMost === rightMost) continue;
    differences++;
    leftCovers &&= fewest <= 0 && leftMost >= rightMost;
    rightCovers &&= fewest >= 0 && leftMost <= rightMost;
    touch = (left[i] as number) <= rightMost + 1 && (right[i] as number) <= leftMost + 1;
  }
  if (leftCovers || rightCovers) return leftCovers ? left : right;
  if (differences > 1 || !touch) return undefined;
  return left.map((each, i) => (i % 2 ? Math.max : Math.min)(each, right[i] as number));
}
