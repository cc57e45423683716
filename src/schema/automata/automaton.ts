import { addWay, type Counts } from "./counts.js";
import { isCounted, type Part } from "./expression.js";

/** A count above this is ignored for an input that is too short to reach it. That spares a state for each round. */
const LARGE_COUNT = 64;

/** How many states and leaves an automaton keeps in all. Further states are made anew at each step. */
const CACHE_SIZE = 20_000;

const NO_COUNTS: Counts = [];

/** Where a match stands. It finds out what may follow from the leaves that have just matched. */
export class Frontier<Leaf> {
  /** The leaves that may match next, each with its ways of counting. Those that go on with the innermost part come first. */
  readonly leaves = new Map<Part<Leaf>, Counts[]>();
  mayEnd = false;
  readonly ignoresLargeCounts: boolean;
  /** The counts with which each part was last entered and left. Doing so again would find nothing new. */
  #entered: Map<Part<Leaf>, Counts> | undefined = new Map();
  #left: Map<Part<Leaf>, Counts> | undefined = new Map();

  constructor(ignoresLargeCounts: boolean) {
    this.ignoresLargeCounts = ignoresLargeCounts;
  }

  /** Adds the leaves that `part` can start with. */
  enter(part: Part<Leaf>, counts: Counts): void {
    if (isRepeated(this.#entered, part, counts)) return;
    if (part.kind === "leaf") {
      const ways = this.leaves.get(part);
      if (ways) addWay(ways, counts);
      else this.leaves.set(part, [counts]);
      return;
    }
    const most = this.ignoresLargeCounts && part.max > LARGE_COUNT ? Infinity : part.max - 1;
    const inner = isCounted(part) ? [...counts, Math.max(0, part.min - 1), most] : counts;
    for (const each of part.parts) {
      this.enter(each, inner);
      if (part.kind === "sequence" && !each.mayBeEmpty) return;
    }
  }

  /** Adds what may follow once `part` has matched. */
  leave(part: Part<Leaf>, counts: Counts): void {
    while (!isRepeated(this.#left, part, counts)) {
      const { parent, next } = part;
      if (!parent) {
        this.mayEnd = true;
        return;
      }
      if (next) {
        this.enter(next, counts);
        if (!next.mayBeEmpty) return;
      } else if (isCounted(parent)) {
        const [fewest = 0, most = 0] = counts.slice(-2);
        counts = counts.length > 2 ? counts.slice(0, -2) : NO_COUNTS;
        if (most > 0) this.enter(part, [...counts, Math.max(0, fewest - 1), most - 1]);
        if (fewest > 0) return;
      } else if (parent.max > 1) {
        this.enter(part, counts);
      }
      part = next ?? parent;
    }
  }

  /** Lets go of what was needed only to find the leaves. */
  finish(): void {
    this.#entered = this.#left = undefined;
  }
}

function isRepeated<Key>(seen: Map<Key, Counts> | undefined, key: Key, counts: Counts): boolean {
  const last = seen?.get(key);
  seen?.set(key, counts);
  return last !== undefined && (last === counts || last.every((each, i) => each === counts[i]));
}

/**
 * Matches an expression in linear time, without backtracking. Its states are made as the input reaches them. `wrap` makes
 * the caller's own state, which may remember its steps if it `isKept`.
 */
export class Automaton<Leaf, State> {
  readonly #expression: Part<Leaf>;
  readonly #wrap: (frontier: Frontier<Leaf>, isKept: boolean) => State;
  readonly #numbers = new Map<Part<Leaf>, number>();
  readonly #states = new Map<string, State>();
  /** The smallest count above `LARGE_COUNT`. */
  #largeCount = Infinity;
  #room = CACHE_SIZE;
  #exactStart: State | undefined;
  #shortStart: State | undefined;

  constructor(expression: Part<Leaf>, wrap: (frontier: Frontier<Leaf>, isKept: boolean) => State) {
    this.#expression = expression;
    this.#wrap = wrap;
    const parts = [expression];
    for (const part of parts) {
      this.#numbers.set(part, this.#numbers.size);
      if (part.max > LARGE_COUNT) this.#largeCount = Math.min(this.#largeCount, part.max);
      for (const each of part.parts) parts.push(each);
    }
    this.#room += 100 * parts.length;
  }

  /** Whether `start` cares about the length of the input. */
  get hasLargeCount(): boolean {
    return this.#largeCount < Infinity;
  }

  /** The state before an input of at most `length` symbols. */
  start(length: number): State {
    if (length <= this.#largeCount) {
      this.#shortStart ??= this.#first(true);
      return this.#shortStart;
    }
    this.#exactStart ??= this.#first(false);
    return this.#exactStart;
  }

  /** The state after a symbol that the leaves accept for which `accepts` holds, or `null` if there is none. */
  advance(from: Frontier<Leaf>, accepts: (leaf: Leaf) => unknown): State | null {
    let to: Frontier<Leaf> | undefined;
    for (const [part, ways] of from.leaves) {
      if (!accepts(part.leaf as Leaf)) continue;
      to ??= new Frontier(from.ignoresLargeCounts);
      for (const counts of ways) to.leave(part, counts);
    }
    return to ? this.#stateFor(to) : null;
  }

  #first(ignoresLargeCounts: boolean): State {
    const frontier = new Frontier<Leaf>(ignoresLargeCounts);
    frontier.enter(this.#expression, NO_COUNTS);
    frontier.mayEnd = this.#expression.mayBeEmpty;
    return this.#stateFor(frontier);
  }

  #stateFor(frontier: Frontier<Leaf>): State {
    frontier.finish();
    let key = `${+frontier.mayEnd}${+frontier.ignoresLargeCounts}`;
    for (const [part, ways] of frontier.leaves) key += ` ${this.#numbers.get(part)}:${ways.join(";")}`;
    let state = this.#states.get(key);
    if (state) return state;
    const isKept = this.#room > 0;
    state = this.#wrap(frontier, isKept);
    if (isKept) {
      this.#states.set(key, state);
      this.#room -= 8 + frontier.leaves.size;
    }
    return state;
  }
}
