/**
 * A regular expression over leaves of any kind: classes of characters in a pattern, or elements in a content model. A part
 * belongs to one place in one expression, since it knows its parent.
 */
export interface Part<Leaf> {
  readonly kind: "leaf" | "sequence" | "choice" | "repeat";
  readonly leaf: Leaf | undefined;
  readonly parts: readonly Part<Leaf>[];
  readonly min: number;
  readonly max: number;
  /** Whether it matches where there is nothing. */
  readonly mayBeEmpty: boolean;
  parent: Part<Leaf> | null;
  /** The part after it in a sequence. */
  next: Part<Leaf> | null;
}

function part<Leaf>(
  kind: Part<Leaf>["kind"],
  leaf: Leaf | undefined,
  parts: Part<Leaf>[],
  mayBeEmpty: boolean,
  min = 1,
  max = 1,
): Part<Leaf> {
  const made: Part<Leaf> = { kind, leaf, parts, min, max, mayBeEmpty, parent: null, next: null };
  parts.forEach((each, index) => {
    each.parent = made;
    each.next = (kind === "sequence" && parts[index + 1]) || null;
  });
  return made;
}

/** One symbol that `leaf` stands for. */
export function single<Leaf>(leaf: Leaf): Part<Leaf> {
  return part("leaf", leaf, [], false);
}

/** Each of `parts`, in order. */
export function sequence<Leaf>(parts: Part<Leaf>[]): Part<Leaf> {
  const mayBeEmpty = parts.every((each) => each.mayBeEmpty);
  return (parts.length === 1 && parts[0]) || part("sequence", undefined, parts, mayBeEmpty);
}

/** One of `parts`. */
export function choice<Leaf>(parts: Part<Leaf>[]): Part<Leaf> {
  const mayBeEmpty = parts.some((each) => each.mayBeEmpty);
  return (parts.length === 1 && parts[0]) || part("choice", undefined, parts, mayBeEmpty);
}

/** `body` from `min` to `max` times. */
export function repeat<Leaf>(body: Part<Leaf>, min: number, max: number): Part<Leaf> {
  if (max === 0) return sequence([]);
  if (min === 1 && max === 1) return body;
  // Rounds that match nothing make up for any that are missing.
  const least = body.mayBeEmpty ? 0 : min;
  return part("repeat", undefined, [body], least === 0, least, max);
}

/** Whether a repeat needs a counter. `?`, `*` and `+` do without. */
export function isCounted({ min, max }: Part<unknown>): boolean {
  return min > 1 || (max > 1 && max < Infinity);
}
