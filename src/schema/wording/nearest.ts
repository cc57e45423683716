/** Longer names are compared by their start, so that the work for a message stays small. */
const LONGEST_COMPARED = 60;

/** How many letters must be added, dropped, changed or swapped to get from one text to the other. Another case counts a little. */
export function distance(from: string, to: string): number {
  if (from === to) return 0;
  const left = from.slice(0, LONGEST_COMPARED).toLowerCase();
  const right = to.slice(0, LONGEST_COMPARED).toLowerCase();
  let before: number[] = [];
  let last = Array.from({ length: right.length + 1 }, (_, j) => j);
  for (let i = 0; i < left.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < right.length; j++) {
      const isSwap = left[i] === right[j - 1] && left[i - 1] === right[j];
      row.push(
        Math.min(
          (last[j] as number) + (left[i] === right[j] ? 0 : 1),
          (last[j + 1] as number) + 1,
          (row[j] as number) + 1,
          isSwap ? (before[j - 1] as number) + 1 : Infinity,
        ),
      );
    }
    before = last;
    last = row;
  }
  return last[right.length] || 0.5;
}

/** Whether `given` is near enough to `meant` to be a slip. */
export function isNear(given: string, meant: string): boolean {
  const allowed = Math.min(3, Math.max(1, meant.length / 3));
  return (
    Math.abs(given.length - meant.length) <= allowed &&
    distance(given, meant) <= Math.min(allowed, meant.length - 0.5, given.length)
  );
}

/** `candidates` from the nearest to `given` to the farthest. */
export function byNearness<T>(
  given: string,
  candidates: readonly T[],
  textOf: (candidate: T) => string,
): T[] {
  return candidates
    .map((candidate) => ({ candidate, apart: distance(given, textOf(candidate)) }))
    .sort((a, b) => a.apart - b.apart)
    .map(({ candidate }) => candidate);
}

/** The candidate that `given` is most likely a slip for. */
export function likelyMeant<T>(
  given: string,
  candidates: readonly T[],
  textOf: (candidate: T) => string,
): T | undefined {
  return byNearness(
    given,
    candidates.filter((each) => isNear(given, textOf(each))),
    textOf,
  )[0];
}

/** `candidates` with the required ones that are lacking first, and those that are there last. Of two that are equally near, a slip is for the earlier. */
export function lackingFirst<T extends { readonly isRequired: boolean }>(
  candidates: readonly T[],
  isPresent: (candidate: T) => boolean,
): T[] {
  const rank = (each: T): number => (isPresent(each) ? 2 : each.isRequired ? 0 : 1);
  return [...candidates].sort((a, b) => rank(a) - rank(b));
}
