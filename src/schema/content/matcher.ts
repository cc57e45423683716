import { Automaton, type Frontier } from "../automata/automaton.js";
import type { Part } from "../automata/expression.js";
import { choice, repeat, sequence, single } from "../automata/expression.js";
import type { ModelGroup, Particle, Term } from "../components/components.js";
import { isGroup } from "../components/derivation.js";
import { allows } from "../components/wildcards.js";
import { expandedName } from "../datatypes/primitives.js";

/** Matches an element's children against a content model. */
export interface Matcher {
  /** Whether `start` needs the number of children. If not, it may be given 0. */
  readonly hasLargeCount: boolean;
  /** The state before at most `length` children. */
  start(length: number): ContentState;
}

/** How far a match has come. */
export interface ContentState {
  readonly mayEnd: boolean;
  /** What a child of this name leads to, or `null` if it cannot come next. */
  step(uri: string, local: string): Transition | null;
  /** What may come next, with what goes on with the innermost group first. */
  next(): readonly Term[];
}

/** One step of a match. */
export interface Transition {
  readonly state: ContentState;
  /** The declaration of that very name, or the wildcard that allows it. */
  readonly term: Term;
  /** Where the term stands in `next`. */
  readonly rank: number;
}

/** A state remembers up to this many steps. A wildcard allows any number of names. */
const MOST_STEPS = 2000;

/** An `all` group keeps up to this many states. */
const MOST_STATES = 2000;

/** A step that has been taken before. Those of one local name form a list. */
interface KnownStep {
  readonly uri: string;
  readonly transition: Transition | null;
  readonly other: KnownStep | undefined;
}

/** What `term` makes of a child of this name, if it matches it. */
export function matchTerm(term: Term, uri: string, local: string): Term | undefined {
  if (term.kind === "wildcard") return allows(term, uri) ? term : undefined;
  return term.name === local && term.uri === uri ? term : term.substitutes?.get(expandedName(uri, local));
}

/** A state that remembers its steps. `advance` gives the state after a child that some of `terms` match. */
class State implements ContentState {
  readonly mayEnd: boolean;
  readonly #terms: readonly Term[];
  readonly #isKept: boolean;
  readonly #advance: (matches: (term: Term) => unknown) => State | null;
  #steps: Map<string, KnownStep> | undefined = undefined;
  #lastLocal = "";
  #lastStep: KnownStep | undefined = undefined;

  constructor(
    terms: readonly Term[],
    mayEnd: boolean,
    isKept: boolean,
    advance: (matches: (term: Term) => unknown) => State | null,
  ) {
    this.mayEnd = mayEnd;
    this.#terms = terms;
    this.#isKept = isKept;
    this.#advance = advance;
  }

  next(): readonly Term[] {
    return this.#terms;
  }

  step(uri: string, local: string): Transition | null {
    if (local !== this.#lastLocal) {
      this.#lastStep = this.#steps?.get(local);
      this.#lastLocal = local;
    }
    let known = this.#lastStep;
    while (known !== undefined && known.uri !== uri) known = known.other;
    return known === undefined ? this.#learn(uri, local) : known.transition;
  }

  #learn(uri: string, local: string): Transition | null {
    const matches = (term: Term): Term | undefined => matchTerm(term, uri, local);
    const state = this.#advance(matches);
    // Where a model is ambiguous, a declaration comes before a wildcard.
    let rank = this.#terms.findIndex((term) => term.kind === "element" && matches(term));
    if (rank < 0) rank = this.#terms.findIndex(matches);
    const transition = state && { state, term: matches(this.#terms[rank] as Term) as Term, rank };
    const isDeclared = transition?.term.kind === "element";
    this.#steps ??= new Map();
    if (
      (!state || state.#isKept) &&
      (isDeclared || (this.#steps.size < MOST_STEPS && !this.#lastStep?.other))
    ) {
      this.#lastStep = { uri, transition, other: this.#lastStep };
      this.#steps.set(local, this.#lastStep);
    }
    return transition;
  }
}

function expressionOf({ min, max, term }: Particle): Part<Term> {
  const body = isGroup(term)
    ? (term.kind === "choice" ? choice : sequence)(term.particles.map(expressionOf))
    : single(term);
  return repeat(body, min, max);
}

/** The matcher for the particle of a type, or for none. */
export function matcherFor(particle: Particle | undefined): Matcher {
  if (particle?.term.kind === "all") return allMatcher(particle.term, particle.min === 0);
  const automaton: Automaton<Term, State> = new Automaton(
    particle ? expressionOf(particle) : sequence<Term>([]),
    (frontier: Frontier<Term>, isKept) =>
      new State(
        Array.from(frontier.leaves.keys(), ({ leaf }) => leaf as Term),
        frontier.mayEnd,
        isKept,
        (matches) => automaton.advance(frontier, matches),
      ),
  );
  return automaton;
}

/** In an `all` group, a state is the particles that have not come yet. */
function allMatcher({ particles }: ModelGroup, isOptional: boolean): Matcher {
  const states = new Map<bigint, State>();
  const stateAfter = (seen: bigint, left: number[]): State => {
    const known = states.get(seen);
    if (known) return known;
    const isKept = states.size < MOST_STATES && states.size * particles.length < 100 * MOST_STATES;
    const terms = left.map((index) => particles[index]?.term as Term);
    const mayEnd = (isOptional && seen === 0n) || left.every((index) => particles[index]?.min === 0);
    const state = new State(terms, mayEnd, isKept, (matches) => {
      const taken = left[terms.findIndex(matches)];
      return taken === undefined
        ? null
        : stateAfter(
            seen | (1n << BigInt(taken)),
            left.filter((index) => index !== taken),
          );
    });
    if (isKept) states.set(seen, state);
    return state;
  };
  const first = stateAfter(0n, [...particles.keys()]);
  return { hasLargeCount: false, start: () => first };
}

/** The state after a child that `term` matches. Of a wildcard, it takes a name that no declaration has. */
export function stepByTerm(state: ContentState, term: Term): ContentState | undefined {
  if (term.kind === "element") return state.step(term.uri, term.name)?.state;
  // No URI starts with a space.
  return state.step(term.isNegated ? " other" : (term.uris[0] ?? " none"), "*")?.state;
}
