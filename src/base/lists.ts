/** Adds `value` to the list under `key`. */
export function addTo<K, T>(lists: Map<K, T[]>, key: K, value: T): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** How many of a sorted list pass `isBelow`. */
export function countBelow<T>(sorted: readonly T[], isBelow: (each: T) => boolean): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (isBelow(sorted[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many entries two lists of these lengths share at their start, and of the rest at their end. */
export function commonEnds(
  left: number,
  right: number,
  areSame: (i: number, j: number) => boolean,
): [head: number, tail: number] {
  const most = Math.min(left, right);
  let head = 0;
  let tail = 0;
  while (head < most && areSame(head, head)) head++;
  while (head + tail < most && areSame(left - 1 - tail, right - 1 - tail)) tail++;
  return [head, tail];
}

/** Up to `count` of the ascending `list`, going outward from where `isBefore` turns false. */
export function outward<T>(list: readonly T[], isBefore: (each: T) => boolean, count: number): T[] {
  const middle = countBelow(list, isBefore);
  const found: T[] = [];
  for (let i = 0; found.length < count && (i < middle || middle + i < list.length); i++) {
    if (i < middle) found.push(list[middle - 1 - i] as T);
    if (middle + i < list.length) found.push(list[middle + i] as T);
  }
  return found;
}
