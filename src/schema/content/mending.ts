// Finds the smallest change that makes an element's children valid. It runs only for children that are not.

import type { ElementDeclaration, Term } from "../components/components.js";
import { withSubstitutes } from "../components/derivation.js";
import { distance, isNear } from "../wording/nearest.js";
import type { ChildName, ContentModel, Survey } from "./content-model.js";
import type { ContentState, Matcher } from "./matcher.js";
import { stepByTerm } from "./matcher.js";

/** How many children before and after the first bad one are looked at to decide on a change. */
const LOOK_BACK = 8;
const LOOK_AHEAD = 16;

/** How many candidates one decision may try. After the first `MOST_CHANGES` it is far fewer, so that time stays linear. */
const EFFORT = 10_000;
const LATE_EFFORT = 40;
const MOST_CHANGES = 150;

/** What each change costs. They differ a little, so that of two small changes the likelier mistake wins. */
enum Cost {
  NearName = 15,
  RemoveCopy = 18,
  Swap = 19,
  Insert = 20,
  Remove = 21,
  RemoveEarlier = 22,
  OtherName = 30,
}

/** A change at the child with the index `at`, where the match is in `state`. An insertion goes before that child. */
export type Mend = { readonly at: number; readonly state: ContentState } & (
  | { readonly kind: "remove" | "swap" }
  | { readonly kind: "insert"; readonly term: Term | undefined }
  | { readonly kind: "rename"; readonly term: Term; readonly meant: ElementDeclaration | undefined }
);

/** The match of all children before `at`, with the changes that it took. */
interface Attempt {
  readonly at: number;
  readonly state: ContentState;
  readonly mend: Mend | undefined;
  readonly previous: Attempt | undefined;
}

/** The changes that make `children` valid, in order, up to `limit`. `isCopy` says whether a child equals the one before it. */
export function mend(
  model: ContentModel,
  children: readonly ChildName[],
  isCopy: (index: number) => boolean,
  limit: number,
): Mend[] {
  const mends: Mend[] = [];
  let at = 0;
  let state = startForMending(model.matcher, children);
  /** The states before the last few children that needed no change. */
  let recent: ContentState[] = [];
  while (mends.length < limit) {
    const child = children[at];
    const next = child && state.step(child.uri, child.local);
    if (next) {
      if (recent.push(state) > LOOK_BACK) recent.shift();
      state = next.state;
      at++;
      continue;
    }
    if (!child && state.mayEnd) break;
    const isLate = mends.length >= MOST_CHANGES;
    const back = isLate ? 0 : recent.length;
    const start = {
      at: at - back,
      state: (back > 0 && recent[0]) || state,
      mend: undefined,
      previous: undefined,
    };
    const steps = pathOfAttempt(
      new MendSearch(model, children, isCopy, at).run(start, isLate ? LATE_EFFORT : EFFORT),
    );
    // Only the changes up to the bad child are kept. Those after it are decided when more of what follows is in sight.
    const end = steps.findIndex((each) => each.at > at);
    for (const { mend } of end < 0 ? steps : steps.slice(0, end + 1)) if (mend) mends.push(mend);
    if (steps.length === 0)
      mends.push(child ? { kind: "remove", at, state } : { kind: "insert", at, state, term: undefined });
    if (!child) break;
    ({ at, state } = steps[end] ?? { at: at + 1, state });
    recent = [];
  }
  return mends;
}

/** The first state, with room for the children that may be inserted. */
export function startForMending(matcher: Matcher, children: readonly ChildName[]): ContentState {
  return matcher.start(children.length + LOOK_AHEAD);
}

function pathOfAttempt(last: Attempt | undefined): Attempt[] {
  const steps: Attempt[] = [];
  for (let each = last; each; each = each.previous) steps.push(each);
  return steps.reverse();
}

/** Tries changes round one bad child, the cheapest first, until some let the match go on. */
class MendSearch {
  readonly #survey: Survey;
  readonly #children: readonly ChildName[];
  readonly #isCopy: (index: number) => boolean;
  readonly #bad: number;
  /** The attempts to go on from, by their cost. */
  readonly #waiting: Attempt[][] = [];
  /** For each child, the lowest cost at which each state has been reached before it. */
  readonly #costs = new Map<number, Map<ContentState, number>>();
  #tries = 0;

  constructor(
    { survey }: ContentModel,
    children: readonly ChildName[],
    isCopy: (index: number) => boolean,
    bad: number,
  ) {
    this.#survey = survey;
    this.#children = children;
    this.#isCopy = isCopy;
    this.#bad = bad;
  }

  /** The cheapest attempt that gets well past the bad child or to a valid end, or else the one that got furthest past it. */
  run(start: Attempt, effort: number): Attempt | undefined {
    let furthest: Attempt | undefined;
    this.#add(0, start);
    for (let cost = 0; cost < this.#waiting.length; cost++) {
      const attempts = this.#waiting[cost] ?? [];
      for (let attempt = attempts.pop(); attempt; attempt = attempts.pop()) {
        const { at, state } = attempt;
        if (at > this.#bad + LOOK_AHEAD || (at === this.#children.length && state.mayEnd)) return attempt;
        if (at > (furthest?.at ?? this.#bad)) furthest = attempt;
        if (this.#costs.get(at)?.get(state) === cost) this.#goOn(attempt, cost, this.#tries < effort);
      }
    }
    return furthest;
  }

  #goOn(previous: Attempt, cost: number, mayChange: boolean): void {
    const { at, state } = previous;
    const { [at]: child, [at + 1]: sibling } = this.#children;
    const add = (more: number, consumed: number, next: ContentState | undefined, mend?: Mend): void => {
      if (next) this.#add(cost + more, { at: at + consumed, state: next, mend, previous });
    };
    const matched = child && state.step(child.uri, child.local)?.state;
    add(0, 1, matched);
    if (!mayChange) return;
    // Of equally cheap attempts the last comes first, so the terms are added backward.
    const terms = [...state.next()].reverse();
    if (!matched)
      for (const term of terms)
        add(Cost.Insert, 0, stepByTerm(state, term), { kind: "insert", at, state, term });
    if (!child) return;
    add(at < this.#bad ? Cost.RemoveEarlier : this.#isCopy(at) ? Cost.RemoveCopy : Cost.Remove, 1, state, {
      kind: "remove",
      at,
      state,
    });
    const swapped =
      sibling && state.step(sibling.uri, sibling.local)?.state.step(child.uri, child.local)?.state;
    add(Cost.Swap, 2, swapped, { kind: "swap", at, state });
    if (this.#survey.member(child.uri, child.local)) return;
    for (const term of terms.flatMap((each): Term[] =>
      each.kind === "element" ? withSubstitutes(each) : [each],
    )) {
      const meant = term.kind === "element" && isNear(child.local, term.name) ? term : undefined;
      const more = meant ? Cost.NearName + Math.ceil(distance(child.local, meant.name)) : Cost.OtherName;
      if (meant || !matched)
        add(more, 1, stepByTerm(state, term), { kind: "rename", at, state, term, meant });
    }
  }

  #add(cost: number, attempt: Attempt): void {
    const costs = this.#costs.get(attempt.at) ?? new Map<ContentState, number>();
    this.#tries++;
    if ((costs.get(attempt.state) ?? Infinity) <= cost) return;
    this.#costs.set(attempt.at, costs.set(attempt.state, cost));
    this.#waiting[cost] ??= [];
    this.#waiting[cost].push(attempt);
  }
}
