import { ExpandedNames } from "../../syntax/names.js";
import type {
  ElementDeclaration,
  ModelGroup,
  Named,
  Particle,
  Term,
  TypeDefinition,
  Wildcard,
} from "../components/components.js";
import { isGroup, withSubstitutes } from "../components/derivation.js";
import { allows } from "../components/wildcards.js";
import { expandedName } from "../datatypes/primitives.js";
import type { ContentState, Matcher } from "./matcher.js";
import { matcherFor } from "./matcher.js";

/** How often a name may come among an element's children, over the whole model. */
export interface Occurrence {
  min: number;
  max: number;
}

/** An element that a content model names, itself or through a substitution group. */
export interface Member extends Readonly<Occurrence> {
  readonly declaration: ElementDeclaration;
  /** Where the model first names it. */
  readonly rank: number;
}

/** The key under which all wildcards are counted together. */
const ANY = "*";

/** A type's content model: its matcher, and what holds for each name wherever it stands. */
export class ContentModel {
  readonly matcher: Matcher;
  readonly #particle: Particle | undefined;
  #survey: Survey | undefined;

  constructor(particle: Particle | undefined) {
    this.matcher = matcherFor(particle);
    this.#particle = particle;
  }

  /** Valid documents can be checked without this, so it is made on first use. */
  get survey(): Survey {
    this.#survey ??= new Survey(this.#particle);
    return this.#survey;
  }
}

/** The names and wildcards of a content model. */
export class Survey {
  /** In the order of the model. */
  readonly members: Member[] = [];
  readonly wildcards: { readonly wildcard: Wildcard; readonly rank: number }[] = [];
  /** How many children the wildcards can match in all. */
  readonly mostWild: number;
  /** Whether children are valid in the order of their ranks, if they are in any. */
  readonly isRanked: boolean;
  /** Whether the same children can be valid in more than one order. */
  readonly hasSeveralOrders: boolean;
  readonly #byName = new ExpandedNames<Member>();
  readonly #declarations = new Map<string, [ElementDeclaration, rank: number]>();
  #ranks = 0;
  #namesTwice = false;
  #repeatsGroup = false;

  constructor(particle: Particle | undefined) {
    if (particle) this.#rank(particle, false);
    const counts = particle ? this.#count(particle) : new Map<string, Occurrence>();
    for (const [key, [declaration, rank]] of this.#declarations) {
      const member = { declaration, rank, ...(counts.get(key) as Occurrence) };
      this.members.push(member);
      this.#byName.set(declaration.uri, declaration.name, member);
    }
    this.mostWild = counts.get(ANY)?.max ?? 0;
    const overlaps =
      this.wildcards.length > 1 || this.members.some(({ declaration }) => this.wildcardFor(declaration.uri));
    this.isRanked = !this.#namesTwice && !this.#repeatsGroup && !overlaps;
    this.hasSeveralOrders = !this.isRanked || this.mostWild > 1 || particle?.term.kind === "all";
  }

  member(uri: string, local: string): Member | undefined {
    return this.#byName.get(uri, local);
  }

  /** The first wildcard that allows `uri`. */
  wildcardFor(uri: string): Wildcard | undefined {
    return this.wildcards.find(({ wildcard }) => allows(wildcard, uri))?.wildcard;
  }

  /** The declaration or the wildcard that a child of this name is judged by, wherever it stands. */
  termFor(uri: string, local: string): Term | undefined {
    return this.member(uri, local)?.declaration ?? this.wildcardFor(uri);
  }

  /** Where the model first allows this name. */
  rankOf(uri: string, local: string): number | undefined {
    return (this.member(uri, local) ?? this.wildcards.find(({ wildcard }) => allows(wildcard, uri)))?.rank;
  }

  #rank({ max, term }: Particle, isInRepeat: boolean): void {
    const repeats = isInRepeat || max > 1;
    if (isGroup(term)) {
      this.#repeatsGroup ||= repeats && term.particles.length > 1;
      for (const each of term.particles) this.#rank(each, repeats);
    } else if (term.kind === "wildcard") {
      this.wildcards.push({ wildcard: term, rank: this.#ranks++ });
    } else {
      this.#repeatsGroup ||= repeats && term.substitutes !== undefined;
      for (const each of withSubstitutes(term)) {
        if (this.#declarations.has(keyOfName(each))) this.#namesTwice = true;
        else this.#declarations.set(keyOfName(each), [each, this.#ranks++]);
      }
    }
  }

  #count({ min, max, term }: Particle): Map<string, Occurrence> {
    const counts = isGroup(term) ? this.#countGroup(term) : this.#countTerm(term);
    if (min !== 1 || max !== 1) {
      for (const each of counts.values()) {
        each.min *= min;
        each.max *= max;
      }
    }
    return counts;
  }

  #countTerm(term: Term): Map<string, Occurrence> {
    if (term.kind === "wildcard") {
      const keys = [...this.#declarations].flatMap(([key, [{ uri }]]) => (allows(term, uri) ? key : []));
      return new Map([ANY, ...keys].map((key) => [key, { min: 0, max: 1 }]));
    }
    const all = withSubstitutes(term);
    const usable = all.filter(({ isAbstract }) => !isAbstract);
    return new Map(
      all.map((each) => [
        keyOfName(each),
        { min: usable.length === 1 && usable[0] === each ? 1 : 0, max: 1 },
      ]),
    );
  }

  #countGroup({ kind, particles }: ModelGroup): Map<string, Occurrence> {
    const counts = new Map<string, Occurrence & { branches: number }>();
    for (const particle of particles) {
      for (const [key, { min, max }] of this.#count(particle)) {
        const old = counts.get(key);
        if (!old) counts.set(key, { min, max, branches: 1 });
        else if (kind === "choice")
          counts.set(key, {
            min: Math.min(old.min, min),
            max: Math.max(old.max, max),
            branches: old.branches + 1,
          });
        else counts.set(key, { min: old.min + min, max: old.max + max, branches: 1 });
      }
    }
    const required = (branches: number): boolean => kind !== "choice" || branches === particles.length;
    return new Map(
      Array.from(counts, ([key, { min, max, branches }]) => [
        key,
        { min: required(branches) ? min : 0, max },
      ]),
    );
  }
}

function keyOfName({ uri, name }: Named): string {
  return expandedName(uri, name);
}

const models = /* @__PURE__ */ new WeakMap<TypeDefinition, ContentModel>();

/** The content model of `type`. A type that holds only text has an empty one. */
export function modelOf(type: TypeDefinition): ContentModel {
  let model = models.get(type);
  if (!model) {
    model = new ContentModel(type.kind === "complex" ? type.particle : undefined);
    models.set(type, model);
  }
  return model;
}

/** The name of a child. */
export interface ChildName {
  readonly uri: string;
  readonly local: string;
}

/** Whether the model accepts `children` in their order. */
export function accepts({ matcher }: ContentModel, children: readonly ChildName[]): boolean {
  let state: ContentState | undefined = matcher.start(children.length);
  for (const { uri, local } of children) state = state?.step(uri, local)?.state;
  return state?.mayEnd === true;
}
