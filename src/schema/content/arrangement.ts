// Puts children in an order that their content model accepts. `sort` and `fromObject` both go by this.

import { allows } from "../components/wildcards.js";
import type { ChildName, ContentModel } from "./content-model.js";
import type { ContentState, Transition } from "./matcher.js";
import { stepByTerm } from "./matcher.js";

/** How many steps a search with backtracking may take, besides some for each child. */
const EFFORT = 20_000;

/** Children that keep their order: those of one name, or those that only the same wildcards match. */
interface Queue<T> {
  readonly children: T[];
  taken: number;
}

/** A queue whose first child can come next. */
interface Move<T> {
  readonly queue: Queue<T>;
  readonly transition: Transition;
}

/** A child, with where the model first allows its name. For one that has no place, the caller chooses. */
export interface RankedChild extends ChildName {
  readonly rank: number;
}

/** `children` with their ranks. One that has no place in the model goes with the one before it. */
export function withRanks<T extends ChildName>(
  { survey }: ContentModel,
  children: readonly T[],
): (T & RankedChild)[] {
  let rank = -1;
  return children.map((child) => {
    rank = survey.rankOf(child.uri, child.local) ?? rank;
    return { ...child, rank };
  });
}

function byRank<T extends RankedChild>(children: T[]): T[] {
  let i = 1;
  while (i < children.length && (children[i - 1] as T).rank <= (children[i] as T).rank) i++;
  return i < children.length ? [...children].sort((a, b) => a.rank - b.rank) : children;
}

/**
 * `children` in a valid order, or if there is none, in the order that comes nearest. Children of one name keep their order.
 * The result does not depend on how those of different names were ordered, unless only wildcards match them.
 */
export function arrange<T extends RankedChild>({ survey, matcher }: ContentModel, children: T[]): T[] {
  if (survey.isRanked || children.length < 2) return byRank(children);
  const queues = new Map<unknown, Queue<T>>();
  const strays: T[] = [];
  for (const child of byRank(children)) {
    const { uri, local } = child;
    const key =
      survey.member(uri, local) ?? survey.wildcards.map(({ wildcard }) => +allows(wildcard, uri)).join("");
    if (!survey.termFor(uri, local)) strays.push(child);
    else if (!queues.get(key)?.children.push(child)) queues.set(key, { children: [child], taken: 0 });
  }
  const search = new OrderSearch(matcher.start(children.length), [...queues.values()]);
  const placed =
    search.greedy(inModelOrder) ??
    search.greedy(longestFirst) ??
    search.withBacktracking() ??
    search.withGaps();
  const rest = byRank([...strays, ...search.left()]).reverse();
  const result: T[] = [];
  for (const child of placed) {
    while ((rest.at(-1)?.rank ?? Infinity) < child.rank) result.push(rest.pop() as T);
    result.push(child);
  }
  return result.concat(rest.reverse());
}

function inModelOrder<T>(a: Move<T>, b: Move<T>): number {
  return a.transition.rank - b.transition.rank;
}

/** Using up the longest queue first leaves each of the others something to pair with. */
function longestFirst<T>(a: Move<T>, b: Move<T>): number {
  const left = ({ queue }: Move<T>): number => queue.children.length - queue.taken;
  return left(b) - left(a) || inModelOrder(a, b);
}

/** The ways to search for an order, from the quickest on. Each starts anew. */
class OrderSearch<T extends ChildName> {
  readonly #start: ContentState;
  readonly #queues: Queue<T>[];
  readonly #count: number;

  constructor(start: ContentState, queues: Queue<T>[]) {
    this.#start = start;
    this.#queues = queues;
    this.#count = queues.reduce((count, { children }) => count + children.length, 0);
  }

  /** The children that the last search has not placed. */
  left(): T[] {
    return this.#queues.flatMap(({ children, taken }) => children.slice(taken));
  }

  /** Always takes the move that `prefer` puts first. */
  greedy(prefer: (a: Move<T>, b: Move<T>) => number): T[] | undefined {
    const placed = this.#restart();
    let state = this.#start;
    while (placed.length < this.#count) {
      const [move] = this.#moves(state).sort(prefer);
      if (!move) return undefined;
      state = this.#take(move, placed);
    }
    return state.mayEnd ? placed : undefined;
  }

  /** Tries all orders, as far as `EFFORT` allows. */
  withBacktracking(): T[] | undefined {
    const placed = this.#restart();
    const tried = new Map<ContentState, Set<string>>();
    const untried = (state: ContentState): Move<T>[] => {
      const seen = tried.get(state) ?? new Set<string>();
      tried.set(state, seen);
      return seen.size === seen.add(`${this.#queues.map(({ taken }) => taken)}`).size
        ? []
        : this.#moves(state).sort(inModelOrder).reverse();
    };
    const levels: { moves: Move<T>[]; from?: Queue<T> }[] = [{ moves: untried(this.#start) }];
    for (
      let effort = EFFORT + 20 * this.#count;
      levels.length > 0 && effort > 0;
      effort -= this.#queues.length
    ) {
      const move = levels.at(-1)?.moves.pop();
      if (move) {
        const state = this.#take(move, placed);
        if (placed.length === this.#count && state.mayEnd) return placed;
        levels.push({ moves: untried(state), from: move.queue });
      } else {
        const from = levels.pop()?.from;
        if (from) from.taken--;
        placed.pop();
      }
    }
  }

  /** For children that are valid in no order: passes over what is missing, and leaves what has no place. */
  withGaps(): T[] {
    const placed = this.#restart();
    let state = this.#start;
    for (let effort = EFFORT + 20 * this.#count; placed.length < this.#count; ) {
      const reached = new Set([state]);
      let move: Move<T> | undefined;
      for (const each of reached) {
        [move] = this.#moves(each).sort(inModelOrder);
        if (move || effort < 0) break;
        for (const term of each.next()) reached.add(stepByTerm(each, term) ?? each);
        effort -= each.next().length;
      }
      if (!move) break;
      state = this.#take(move, placed);
    }
    return placed;
  }

  #restart(): T[] {
    for (const queue of this.#queues) queue.taken = 0;
    return [];
  }

  #moves(state: ContentState): Move<T>[] {
    const moves: Move<T>[] = [];
    for (const queue of this.#queues) {
      const child = queue.children[queue.taken];
      const transition = child && state.step(child.uri, child.local);
      if (transition) moves.push({ queue, transition });
    }
    return moves;
  }

  #take({ queue, transition }: Move<T>, placed: T[]): ContentState {
    placed.push(queue.children[queue.taken++] as T);
    return transition.state;
  }
}
