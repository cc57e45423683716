/** Below this length, building a list again is cheaper than keeping it up. */
const SHORT = 64;

/** The list of an element that has no such content. */
export const NOTHING: readonly never[] = Object.freeze([]);

/**
 * The list behind `children` or `nodes`. Each array that it hands out is a snapshot, so removing while iterating
 * skips nothing. A change at either end of a long list only moves a bound, so that loops such as
 * `while (e.children.length) e.children[0].remove()` do not copy the list on every turn.
 */
export class Listing<T> {
  private readonly items: T[];
  private start = 0;
  private end: number;
  private snapshot: readonly T[] | null;

  constructor(items: T[]) {
    this.items = items;
    this.end = items.length;
    this.snapshot = Object.freeze(items.slice());
  }

  read(): readonly T[] {
    this.snapshot ??= lazySlice(this.items, this.start, this.end);
    return this.snapshot;
  }

  /** The list with `item` at its end, or `null` if it has to be built again. */
  appended(item: T): this | null {
    // Earlier snapshots share `items`, so no slot is ever overwritten.
    if (this.end < this.items.length) return null;
    this.end = this.items.push(item);
    return this.changed();
  }

  /** The list without `item`, or `null` if it has to be built again. */
  removed(item: T): this | null {
    if (this.items[this.start] === item) this.start++;
    else if (this.items[this.end - 1] === item) this.end--;
    else return null;
    return this.changed();
  }

  private changed(): this | null {
    this.snapshot = null;
    // Letting go at half length keeps removed elements from piling up.
    return this.end - this.start > Math.max(SHORT, this.items.length / 2) ? this : null;
  }
}

/** A frozen `items.slice(start, end)` that copies nothing as long as it is only read by index. */
function lazySlice<T>(items: T[], start: number, end: number): readonly T[] {
  const copy: T[] = [];
  const filled = (): readonly T[] =>
    copy.length ? copy : Object.freeze(Object.assign(copy, items.slice(start, end)));
  const traps: Record<string, unknown> = {
    get(_: T[], key: string | symbol): unknown {
      if (key === "length") return end - start;
      const index = typeof key === "string" ? start + Number(key) : -1;
      return index >= start && index < end ? items[index] : Reflect.get(key === "at" ? copy : filled(), key);
    },
  };
  for (const trap of Object.getOwnPropertyNames(Reflect) as "has"[]) {
    traps[trap] ??= (_: T[], ...rest: [string]): unknown => Reflect[trap](filled(), ...rest);
  }
  // Node prints a proxy's target without going through the traps.
  Object.defineProperty(copy, Symbol.for("nodejs.util.inspect.custom"), { value: () => [...filled()] });
  return new Proxy(copy, traps);
}
