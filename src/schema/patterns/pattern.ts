import { Char } from "../../base/char-codes.js";
import { codePointAt } from "../../base/unicode.js";
import { Automaton, type Frontier } from "../automata/automaton.js";
import type { Part } from "../automata/expression.js";
import type { CharacterClass } from "./character-classes.js";
import { PatternParser } from "./pattern-parser.js";

/** The most characters beyond ASCII whose kind is remembered. */
const MOST_CHARACTERS = 10_000;

interface PatternState {
  readonly frontier: Frontier<CharacterClass>;
  readonly mayEnd: boolean;
  readonly isKept: boolean;
  /** The next state for each kind of character that has come, or `null` if that does not match. */
  readonly next: (PatternState | null | undefined)[];
}

/** The facet `pattern`. It matches a whole text, in time that is linear in its length. */
export class Pattern {
  readonly source: string;
  readonly #expression: Part<CharacterClass>;
  readonly #classes: CharacterClass[];
  #automaton: Automaton<CharacterClass, PatternState> | undefined;
  /** Characters are of one kind if the same classes hold them. Kinds count from 1, so that 0 can mean unknown. */
  readonly #kinds = new Map<string, number>();
  readonly #asciiKinds = new Uint16Array(128);
  readonly #otherKinds = new Map<number, number>();

  /** Throws `INVALID_SCHEMA` if `source` is no pattern. */
  constructor(source: string) {
    const parser = new PatternParser(source);
    this.source = source;
    this.#expression = parser.parse();
    this.#classes = parser.classes;
  }

  test(text: string): boolean {
    this.#automaton ??= new Automaton(this.#expression, (frontier, isKept) => ({
      frontier,
      mayEnd: frontier.mayEnd,
      isKept,
      next: [],
    }));
    const asciiKinds = this.#asciiKinds;
    let state: PatternState | null = this.#automaton.start(text.length);
    for (let i = 0; i < text.length && state !== null; i++) {
      let code = text.charCodeAt(i);
      if (code >= Char.FirstSurrogate) code = codePointAt(text, i);
      if (code > 0xffff) i++;
      const kind =
        (code < Char.FirstNonAscii ? asciiKinds[code] : this.#otherKinds.get(code)) || this.#kindOf(code);
      const next: PatternState | null | undefined = kind < state.next.length ? state.next[kind] : undefined;
      state = next === undefined ? this.#step(state, code, kind) : next;
    }
    return state?.mayEnd === true;
  }

  #kindOf(code: number): number {
    const signature = this.#classes.map((each) => +each(code)).join("");
    const kind = this.#kinds.get(signature) ?? this.#kinds.size + 1;
    this.#kinds.set(signature, kind);
    if (code < Char.FirstNonAscii) this.#asciiKinds[code] = kind;
    else if (this.#otherKinds.size < MOST_CHARACTERS) this.#otherKinds.set(code, kind);
    return kind;
  }

  #step(state: PatternState, code: number, kind: number): PatternState | null {
    const next = this.#automaton?.advance(state.frontier, (each) => each(code)) ?? null;
    if (next?.isKept !== false) state.next[kind] = next;
    return next;
  }
}
