/** Below this length, copying a list again is cheaper than keeping it up. */
const SHORT = 64;

/**
 * Hands out the frozen arrays of `children` or `nodes`. A change at either end of a long list only moves a bound, and
 * the next array is a view. With plain copies, `while (e.children.length) e.children[0].remove()` would be quadratic:
 * the benchmark of growth has two such loops.
 */
export class Snapshots<T> {
  readonly #items: T[];
  #start = 0;
  #end: number;
  #latest: readonly T[] | null;

  constructor(items: T[]) {
    this.#items = items;
    this.#end = items.length;
    this.#latest = Object.freeze(items.slice());
  }

  read(): readonly T[] {
    this.#latest ??= view(this.#items, this.#start, this.#end);
    return this.#latest;
  }

  /** The list with `item` at its end, or `null` if it has to be built again. */
  appended(item: T): this | null {
    // Earlier views share the items, so no slot is ever overwritten.
    if (this.#end < this.#items.length) return null;
    this.#end = this.#items.push(item);
    return this.#changed();
  }

  /** The list without `item`, or `null` if it has to be built again. */
  removed(item: T): this | null {
    if (this.#items[this.#start] === item) this.#start++;
    else if (this.#items[this.#end - 1] === item) this.#end--;
    else return null;
    return this.#changed();
  }

  #changed(): this | null {
    this.#latest = null;
    // Letting go at half length keeps removed elements from piling up.
    return this.#end - this.#start > Math.max(SHORT, this.#items.length / 2) ? this : null;
  }
}

/** A frozen `items.slice(start, end)` that is made only when more than its length or an index is asked for. */
function view<T>(items: T[], start: number, end: number): readonly T[] {
  const copy: T[] = [];
  const filled = (): readonly T[] =>
    copy.length ? copy : Object.freeze(Object.assign(copy, items.slice(start, end)));
  const get = (_: T[], key: string | symbol): unknown => {
    if (key === "length") return end - start;
    if (typeof key === "string" && /^(0|[1-9]\d*)$/.test(key))
      return +key < end - start ? items[start + +key] : undefined;
    return Reflect.get(key === "at" ? copy : filled(), key);
  };
  // Node prints a proxy's target without going through the traps.
  Object.defineProperty(copy, Symbol.for("nodejs.util.inspect.custom"), { value: () => [...filled()] });
  // Any other trap is looked up just before the target is used, which is the time to fill it.
  return new Proxy(copy, new Proxy({}, { get: (_, trap) => (trap === "get" ? get : void filled()) }));
}
