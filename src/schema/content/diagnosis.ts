// Reads the changes that would mend an element's children as the mistakes that a person made.

import { addTo, outward } from "../../base/lists.js";
import type { ElementDeclaration, Term } from "../components/components.js";
import { expandedName } from "../datatypes/primitives.js";
import { likelyMeant } from "../wording/nearest.js";
import type { ChildName, ContentModel, Survey } from "./content-model.js";
import type { ContentState } from "./matcher.js";
import { matchTerm, stepByTerm } from "./matcher.js";
import { type Mend, mend, startForMending } from "./mending.js";

/** How many steps may be spent on finding where misplaced children belong, besides some for each child. */
const EFFORT = 50_000;

/** One mistake among an element's children, which are given by their indexes. */
export type Finding =
  | {
      readonly kind: "order";
      readonly at: number;
      readonly side: "before" | "after";
      readonly sibling: number | undefined;
    }
  /** One of `choices` must come before the child `at`, or at the end. */
  | { readonly kind: "missing"; readonly at: number; readonly choices: readonly Term[] }
  /** If the name is a slip, `meant` is the declaration that the child was meant for. */
  | {
      readonly kind: "unknown";
      readonly at: number;
      readonly meant: ElementDeclaration | undefined;
      readonly choices: readonly Term[];
    }
  | { readonly kind: "repeated"; readonly at: number; readonly limit: number }
  | { readonly kind: "rival"; readonly at: number; readonly sibling: number };

/** A child of the mended content. One that was inserted has no index. */
interface Kept {
  readonly at: number | undefined;
  readonly before: ContentState;
  readonly step: (state: ContentState) => ContentState | undefined;
}

/** The mistakes among `children`, up to about `limit`. `isCopy` says whether a child equals the one before it. */
export function diagnose(
  model: ContentModel,
  children: readonly ChildName[],
  isCopy: (index: number) => boolean,
  limit: number,
): Finding[] {
  return new Diagnosis(model, children, mend(model, children, isCopy, limit)).findings();
}

class Diagnosis {
  readonly #survey: Survey;
  readonly #children: readonly ChildName[];
  readonly #mends: Mend[];
  readonly #kept: Kept[] = [];
  /** Where in `#kept` each change is. */
  readonly #places = new Map<Mend, number>();
  /** The places in `#kept` at which the name changes. Only there can a misplaced child belong. */
  readonly #borders: number[] = [];
  readonly #indexesByName = new Map<string, number[]>();
  readonly #choices = new Map<Mend, readonly Term[]>();
  /** The state after the mended content. */
  #last: ContentState;
  #effort: number;

  constructor({ survey, matcher }: ContentModel, children: readonly ChildName[], mends: Mend[]) {
    this.#survey = survey;
    this.#children = children;
    this.#mends = mends;
    this.#effort = EFFORT + 4 * children.length;
    this.#last = startForMending(matcher, children);
    for (const [at, { uri, local }] of children.entries())
      addTo(this.#indexesByName, expandedName(uri, local), at);
    this.#replay();
  }

  findings(): Finding[] {
    const findings = new Map<string, Finding>();
    const inserts = this.#mends.filter(({ kind }) => kind === "insert");
    const moved = new Set<Mend>();
    // A child that has to go in one place and is missing in another has only been misplaced.
    const insertFor = (at: number): Mend | undefined =>
      inserts
        .slice(0, 200)
        .find(
          (each) =>
            !moved.has(each) && this.#choicesAt(each).some((term) => matchTerm(term, ...this.#nameAt(at))),
        );
    const add = (finding: Finding): void => {
      const { kind, at } = finding;
      // A name that comes too often is one mistake, however many are too many. So is one that comes too seldom.
      const what =
        kind === "missing"
          ? `${at} ${finding.choices.map((term) => term.kind === "element" && term.name)}`
          : kind === "repeated" || kind === "rival"
            ? this.#nameAt(at)
            : at;
      if (!findings.has(`${kind} ${what}`)) findings.set(`${kind} ${what}`, finding);
    };
    for (const each of this.#mends) {
      const { at } = each;
      if (each.kind === "swap") add({ kind: "order", at: at + 1, side: "before", sibling: at });
      if (each.kind === "rename")
        add({
          kind: "unknown",
          at,
          meant: each.meant,
          choices: this.#choicesAt(each),
        });
      if (each.kind !== "remove") continue;
      const insert = insertFor(at);
      if (insert) moved.add(insert);
      add(insert ? this.#misplaced(each, this.#places.get(insert) ?? 0) : this.#whyRemoved(each));
    }
    for (const each of inserts)
      if (!moved.has(each)) add({ kind: "missing", at: each.at, choices: this.#choicesAt(each) });
    return [...findings.values()];
  }

  /** Goes through the children with the changes made. */
  #replay(): void {
    let at = 0;
    let lastName: string | undefined;
    const keep = (index: number | undefined, name: string | undefined, step: Kept["step"]): void => {
      if (name !== lastName || name === undefined) this.#borders.push(this.#kept.length);
      lastName = name;
      this.#kept.push({ at: index, before: this.#last, step });
      this.#last = step(this.#last) ?? this.#last;
    };
    const keepChild = (index: number): void => {
      const [uri, local] = this.#nameAt(index);
      keep(index, local, (state) => state.step(uri, local)?.state);
    };
    for (const each of this.#mends) {
      while (at < each.at) keepChild(at++);
      this.#places.set(each, this.#kept.length);
      if (each.kind === "swap") for (const index of [at + 1, at++]) keepChild(index);
      const term = "term" in each && each.term;
      if (term) keep(each.kind === "rename" ? at : undefined, undefined, (state) => stepByTerm(state, term));
      if (each.kind !== "insert") at++;
    }
    while (at < this.#children.length) keepChild(at++);
    this.#borders.push(this.#kept.length);
  }

  #nameAt(index: number): [uri: string, local: string] {
    const { uri, local } = this.#children[index] as ChildName;
    return [uri, local];
  }

  /** Whether the mended content from `place` on is valid after `state`. It is, as soon as the two matches meet. */
  #goesOn(state: ContentState | undefined, place: number): boolean {
    for (let each = this.#kept[place]; each && state; each = this.#kept[++place]) {
      if (state === each.before) return true;
      state = this.#effort-- > 0 ? each.step(state) : undefined;
    }
    return state !== undefined && (state.mayEnd || state === this.#last);
  }

  /** All terms that would do in place of the one that a change has put in. */
  #choicesAt(change: Mend): readonly Term[] {
    const { state } = change;
    const chosen = "term" in change && change.term;
    const after = (this.#places.get(change) ?? 0) + 1;
    let choices = this.#choices.get(change);
    choices ??= [...new Set(state.next())].filter(
      (term) => !chosen || term === chosen || this.#goesOn(stepByTerm(state, term), after),
    );
    this.#choices.set(change, choices);
    return choices;
  }

  /** The finding for a child that belongs at `place` of the mended content. */
  #misplaced(removal: Mend, place: number): Finding {
    const side = place < (this.#places.get(removal) ?? 0) ? "before" : "after";
    const direction = side === "before" ? 1 : -1;
    let index = side === "before" ? place : place - 1;
    while (this.#kept[index] && this.#kept[index]?.at === undefined) index += direction;
    return { kind: "order", at: removal.at, side, sibling: this.#kept[index]?.at };
  }

  #whyRemoved(removal: Mend): Finding {
    const { at, state } = removal;
    const [uri, local] = this.#nameAt(at);
    const member = this.#survey.member(uri, local);
    const limit = member?.max ?? (this.#survey.wildcardFor(uri) ? this.#survey.mostWild : 0);
    if (!limit) {
      const meant = likelyMeant(
        local,
        this.#survey.members,
        ({ declaration }) => declaration.name,
      )?.declaration;
      return { kind: "unknown", at, meant, choices: state.next() };
    }
    const namesakes = this.#indexesByName.get(expandedName(uri, local)) ?? [];
    if (namesakes.length > limit) return { kind: "repeated", at: namesakes[limit] as number, limit };
    const own = this.#places.get(removal) ?? 0;
    const followsNamesake = this.#children[at - 1]?.local === local && this.#kept[own - 1]?.at === at - 1;
    const place = followsNamesake ? undefined : this.#placeFor(uri, local, own);
    if (place !== undefined) return this.#misplaced(removal, place);
    const rival = followsNamesake ? undefined : this.#rivalOf(uri, local);
    if (rival !== undefined) return { kind: "rival", at: Math.max(at, rival), sibling: Math.min(at, rival) };
    if (!followsNamesake && member) return { kind: "order", at, side: "before", sibling: undefined };
    let first = at - 1;
    while (this.#children[first - 1]?.local === local && at - first < limit) first--;
    return { kind: "repeated", at, limit: followsNamesake ? at - first : limit };
  }

  /** The place nearest to `own` at which a child of this name can be added to the mended content. */
  #placeFor(uri: string, local: string, own: number): number | undefined {
    return outward(this.#borders, (place) => place < own, this.#effort > 0 ? 500 : 0).find((place) => {
      this.#effort--;
      return this.#goesOn((this.#kept[place]?.before ?? this.#last).step(uri, local)?.state, place);
    });
  }

  /** The index of a child in whose place one of this name could stand, as two branches of a choice can. */
  #rivalOf(uri: string, local: string): number | undefined {
    const candidates = (this.#effort > 0 ? this.#borders.slice(0, 500) : []).flatMap((place) => {
      const each = this.#kept[place];
      this.#effort--;
      return each?.at !== undefined && each.before.step(uri, local) ? each.at : [];
    });
    return candidates.at(-1);
  }
}
