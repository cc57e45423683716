import { addTo, outward } from "../../base/lists.js";
import { TextBuilder } from "../../base/text-builder.js";
import { reference } from "../../output/escaping.js";
import { isNode } from "../../tree/node.js";
import { isElement } from "../../tree/storage.js";
import { DOCUMENT, type Span, type Spans } from "../compare/spans.js";
import { type WrittenAttribute, type WrittenTag, writtenTag } from "../compare/written-tag.js";
import { blankLines, firstBreak, indentOf, stepBetween } from "./gaps.js";
import { Neighbours, type Vicinity } from "./neighbours.js";
import { heldText } from "./spacing.js";

/** How an element's content stands on lines. */
export interface ContentStyle {
  /** What the children's indentation adds to the element's. */
  readonly step: string;
  /** The old element that shows how its children are spaced, if there is one. */
  readonly model: Span | undefined;
}

/** How the attributes of a tag are spaced and quoted. */
export interface TagStyle {
  /** The gap before the attribute `name` at `index`. */
  gap(name: string, index: number): string;
  /** An attribute whose quotes and `=` to follow. */
  readonly sample: WrittenAttribute | undefined;
  /** The gap before the end of the tag, if that has a line of its own. */
  readonly lastGap: string | undefined;
}

/** The style of `tostring`. */
export const PLAIN_TAG: TagStyle = { gap: () => " ", sample: undefined, lastGap: undefined };

/** Two elements that follow each other on different lines, and the blank lines after the first. */
interface Pair {
  readonly first: Span;
  readonly blank: string;
}

/** The blank lines that nearly all of the nearest `pairs` have, the fewest if they differ. */
function usualBlank(pairs: Pair[], near: Span): string {
  const nearest = outward(pairs, (pair) => pair.first < near, 8);
  const spaced = nearest.map(({ blank }) => blank).filter(Boolean);
  return spaced.length < 0.75 * nearest.length ? "" : spaced.reduce((a, b) => (b.length < a.length ? b : a));
}

/** Learns how a file is laid out from the elements near a change, and answers what a person would write there. */
export class Habits {
  /** Whether the file has a line break at all. */
  readonly hasLines: boolean;
  /** The file's line ending. */
  readonly newline: string;
  readonly neighbours: Neighbours;
  readonly #spans: Spans;
  readonly #tags = new Map<Span, WrittenTag>();
  readonly #textHolders = new Map<Span, boolean>();
  readonly #steps = new Map<Span, string | null | undefined>();
  /** For each parent its pairs: all under `""`, each under its two names, and those with a comment line between them under `"!"`. */
  readonly #pairs = new Map<Span, Map<string, Pair[]>>();
  readonly #escapes = new Map<string, boolean | undefined>();
  /** All text of the file, as it is spelled. */
  #text: string | undefined;
  #fileStep: string | null | undefined;
  /** The elements that show a form of empty element. */
  #empty: Span[] | undefined;

  constructor(spans: Spans) {
    this.#spans = spans;
    this.neighbours = new Neighbours(spans);
    const { text } = spans.source(DOCUMENT);
    this.hasLines = text.includes("\n") || text.includes("\r");
    this.newline = (this.hasLines && /\r\n?|\n/.exec(text)?.[0]) || "\n";
  }

  /**
   * How a new or empty element lays out its content, or `null` if white space may count in it: where its nearest namesakes
   * hold text, or keep their children on one line. `hasLines` says that it has a line break inside already.
   */
  contentStyle(
    name: string,
    vicinity: Vicinity,
    self: Span | undefined,
    hasLines: boolean,
    hasChildren: boolean,
  ): ContentStyle | null {
    const { parent } = vicinity;
    const nearest = this.neighbours
      .namesakes(name, vicinity, self)
      .filter((span) => this.#holdsText(span) || this.#stepIn(span) !== undefined)
      .slice(0, 3);
    const model = nearest.find((span) => this.#stepIn(span) !== null);
    if (nearest.some((span) => this.#holdsText(span)) || (!hasLines && model !== nearest[0])) return null;
    // Lines round a comment would give an empty element a value.
    if (!hasLines && !hasChildren && model === undefined) return null;
    const own = model === undefined ? undefined : this.#stepIn(model);
    const others = [...this.neighbours.siblings(vicinity), parent ?? DOCUMENT];
    const step =
      own ??
      others.map((span) => (span === DOCUMENT ? null : this.#stepIn(span))).find(Boolean) ??
      this.#stepOfFile() ??
      // An end tag on a line of its own shows that the file has lines, even if it shows no step.
      (hasLines ? "  " : null);
    return step === null ? null : { step, model };
  }

  #holdsText(span: Span): boolean {
    const holds = this.#textHolders.get(span) ?? heldText(this.#spans, this.#spans.inside(span));
    this.#textHolders.set(span, holds);
    return holds;
  }

  /** The step to an element's children: `null` if they start no lines, and `undefined` if it has none or shows nothing. */
  #stepIn(parent: Span): string | null | undefined {
    if (this.#steps.has(parent)) return this.#steps.get(parent);
    const spans = this.#spans;
    const inside = spans.inside(parent);
    const children = inside.filter((span) => isElement(spans.item(span)));
    let step: string | null | undefined;
    if (children.length && !this.#holdsText(parent)) {
      const first = children.find((span) => spans.indent(span) !== null);
      step =
        first === undefined ? null : (stepBetween(spans.indent(parent), spans.indent(first)) ?? undefined);
    }
    this.#steps.set(parent, step);
    return step;
  }

  /** The first step of indentation that is not empty. It is `""` if elements start lines without indenting, and `null` if none starts a line. */
  #stepOfFile(): string | null {
    if (this.#fileStep !== undefined) return this.#fileStep;
    this.#fileStep = null;
    for (const span of this.neighbours.all()) {
      if (this.#spans.after(span) > span + 2) this.#fileStep = this.#stepIn(span) ?? this.#fileStep;
      if (this.#fileStep) break;
    }
    return this.#fileStep;
  }

  /** The blank lines after the start tag of `parent`, and those before its end tag. */
  margins(parent: Span | undefined): [first: string, last: string] {
    if (parent === undefined) return ["", ""];
    const spans = this.#spans;
    const blankAt = (span: Span): string =>
      spans.parent(span) === parent && typeof spans.item(span) === "string"
        ? blankLines(spans.raw(span))
        : "";
    return [blankAt(parent + 1), blankAt(spans.after(parent) - 1)];
  }

  /**
   * The blank lines between two elements of these names, or `undefined` if the old children of `parent` do not tell.
   * One pair of different names is chance, unless `parent` is the model that a new element copies.
   */
  spacing(first: string, second: string, { parent, near }: Vicinity, isModel = false): string | undefined {
    if (parent === undefined) return undefined;
    const pairs = this.#pairsIn(parent);
    const named = pairs.get(`${first} ${second}`) ?? [];
    const list = named.length > (isModel || first === second ? 0 : 1) ? named : pairs.get("");
    return list && usualBlank(list, near);
  }

  /** The blank lines that set a comment off from the element above it, or `undefined` if the old children of `parent` do not tell. */
  spacingOfComments({ parent, near }: Vicinity): string | undefined {
    const list = parent === undefined ? undefined : this.#pairsIn(parent).get("!");
    return list && usualBlank(list, near);
  }

  #pairsIn(parent: Span): Map<string, Pair[]> {
    const spans = this.#spans;
    let pairs = this.#pairs.get(parent);
    if (pairs) return pairs;
    pairs = new Map();
    let first: Span | undefined;
    let blank: string | undefined;
    let isHeaded = false;
    for (const span of spans.inside(parent)) {
      const item = spans.item(span);
      // A comment belongs to the element below it, so the first gap with a line break counts.
      if (typeof item === "string" && item.includes("\n")) blank ??= blankLines(spans.raw(span));
      if (isNode(item) && blank !== undefined) isHeaded = true;
      if (!isElement(item)) continue;
      if (first !== undefined && blank !== undefined)
        for (const key of ["", `${spans.name(first)} ${spans.name(span)}`, ...(isHeaded ? ["!"] : [])])
          addTo(pairs, key, { first, blank });
      first = span;
      blank = undefined;
      isHeaded = false;
    }
    this.#pairs.set(parent, pairs);
    return pairs;
  }

  #tag(span: Span): WrittenTag {
    const tag = this.#tags.get(span) ?? writtenTag(this.#spans, span);
    if (this.#tags.size > 256) this.#tags.clear();
    this.#tags.set(span, tag);
    return tag;
  }

  /** How a tag with these attributes is spelled, on a line with this indentation. */
  tagStyle(
    name: string,
    attributes: string[],
    indent: string | null,
    vicinity: Vicinity,
    self?: Span,
  ): TagStyle {
    const spans = this.#spans;
    const names = new Set(attributes);
    const isSeveral = attributes.length > 1;
    const isLike = (span: Span): boolean => {
      const { length } = this.#tag(span).attributes;
      return span !== self && length > 0 && length > 1 === isSeveral;
    };
    // Tags with the same attributes are about as long, and length is what makes people wrap them.
    const distance = (span: Span): number => {
      const others = this.#tag(span).attributes;
      return others.length + names.size - 2 * others.filter((each) => names.has(each.name)).length;
    };
    const namesakes = this.neighbours.namesakes(name, vicinity, self);
    const like = namesakes.filter(isLike);
    const candidates = like.length || !isSeveral ? like : this.neighbours.siblings(vicinity).filter(isLike);
    const model = candidates.reduce(
      (best, span) => (distance(span) < distance(best) ? span : best),
      candidates[0] ?? -1,
    );
    if (model < 0)
      return { ...PLAIN_TAG, sample: namesakes.map((span) => this.#tag(span).attributes[0]).find(Boolean) };
    const { attributes: written, lastGap } = this.#tag(model);
    const from = spans.indent(model);
    const gapsOf = (span: Span): string =>
      this.#tag(span)
        .attributes.map(({ gap, name }) => gap + name)
        .join("");
    // Extra spaces count as aligned columns only if two tags with these attributes have them. In a single tag they are a typo.
    const isColumned =
      distance(model) === 0 && candidates.some((span) => span !== model && gapsOf(span) === gapsOf(model));
    const adapted = (gap: string): string => {
      const step = indent === null ? null : stepBetween(from, indentOf(gap));
      if (step === null) return isColumned && gap && firstBreak(gap) < 0 ? gap : " ";
      // If the model aligns its attributes under the first one, keep that alignment for a tag name of another length.
      const isAligned = step.length === spans.name(model).length + 2 && firstBreak(written[0]?.gap ?? "") < 0;
      return this.newline + indent + (isAligned ? " ".repeat(name.length + 2) : step);
    };
    const gaps = new Map(written.slice(1).map((each) => [each.name, each.gap]));
    return {
      gap: (attribute, index) =>
        adapted((index ? (gaps.get(attribute) ?? written.at(-1)?.gap) : written[0]?.gap) ?? ""),
      sample: written[0],
      lastGap: firstBreak(adapted(lastGap)) < 0 ? undefined : adapted(lastGap),
    };
  }

  /** The attributes, in their order, of the namesake that has `attribute` and shares the most with `others`. */
  orderWith(
    attribute: string,
    name: string,
    others: ReadonlyMap<string, unknown>,
    vicinity: Vicinity,
    self: Span,
  ): string[] {
    const shared = (names: string[]): number => names.filter((each) => others.has(each)).length;
    return this.neighbours
      .namesakes(name, vicinity, self, attribute)
      .map((span) => this.#tag(span).attributes.map((each) => each.name))
      .reduce((best, names) => (shared(names) > shared(best) ? names : best), []);
  }

  /** Whether the file's text has a reference for `>`, `'` or `"`. It is `undefined` unless several cases agree and none differs. */
  escapes(character: string): boolean | undefined {
    const spans = this.#spans;
    if (this.#text === undefined) {
      const text = new TextBuilder();
      for (let span = DOCUMENT; span < spans.count; span++)
        if (typeof spans.item(span) === "string") text.add(spans.raw(span));
      this.#text = text.take();
    }
    if (!this.#escapes.has(character)) {
      const [plain = 0, escaped = 0] = [character, reference(character.charCodeAt(0))].map(
        (each) => `${this.#text}`.split(each, 4).length - 1,
      );
      this.#escapes.set(character, plain * escaped > 0 || plain + escaped < 3 ? undefined : escaped > 0);
    }
    return this.#escapes.get(character);
  }

  /** What ends the start tag of an empty element: `/>` or ` />`, or `>` if it gets an end tag. */
  emptyForm(name: string, vicinity: Vicinity, self: Span | undefined): string {
    const formsOf = (list: Span[]): string[] => list.flatMap((span) => this.#emptyFormOf(span) ?? []);
    const namesakes = this.neighbours.namesakes(name, vicinity, self);
    const [own] = formsOf(namesakes);
    if (own && (own === ">" || this.#spans.parent(namesakes[0] ?? DOCUMENT) === vicinity.parent)) return own;
    const [beside] = formsOf(this.neighbours.siblings(vicinity)).filter((form) => form !== ">");
    if (beside) return beside;
    this.#empty ??= this.neighbours.all().filter((span) => this.#emptyFormOf(span));
    const forms = formsOf(outward(this.#empty, (span) => span <= vicinity.near, 5));
    const [spaced = 0, compact = 0] = [" />", "/>"].map(
      (form) => forms.filter((other) => other === form).length,
    );
    return spaced > compact ? " />" : forms.length && !compact ? ">" : "/>";
  }

  #emptyFormOf(span: Span): string | undefined {
    const spans = this.#spans;
    const end = spans.end(span);
    if (spans.after(span) > span + 1) return undefined;
    if (spans.contentStart(span) < end) return ">";
    const before = spans.source(span).text.slice(end - 4, end - 2);
    // A slash on a line of its own says nothing of the others.
    return /\S$/.test(before) ? "/>" : /^\S $/.test(before) ? " />" : undefined;
  }
}
