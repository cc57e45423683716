import { addTo } from "../lists.js";
import { isElement } from "../tree/storage.js";
import { blankLines, firstBreak, indentOf, stepBetween } from "./gaps.js";
import { Neighbours, outward, type Vicinity } from "./neighbours.js";
import { DOCUMENT, type Span, type Spans } from "./spans.js";
import { type WrittenTag, writtenTag } from "./written-tag.js";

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
  readonly quote: string;
  /** The gap before the end of the tag, if that has a line of its own. */
  readonly lastGap: string | undefined;
}

/** The style of `tostring`. */
export const PLAIN_TAG: TagStyle = { gap: () => " ", quote: '"', lastGap: undefined };

/** Two elements that follow each other on different lines, and the blank lines after the first. */
interface Pair {
  readonly first: Span;
  readonly blank: string;
}

/** Learns how a file is laid out from the elements near a change, and answers what a person would write there. */
export class Habits {
  /** The file's line ending. */
  readonly newline: string;
  readonly neighbours: Neighbours;
  readonly #spans: Spans;
  readonly #tags = new Map<Span, WrittenTag>();
  readonly #steps = new Map<Span, string | null | undefined>();
  /** For each parent its pairs: all under `""`, and the others under their two names. */
  readonly #pairs = new Map<Span, Map<string, Pair[]>>();
  #fileStep: string | null | undefined;
  #fileEmptyForm: string | undefined;

  constructor(spans: Spans) {
    this.#spans = spans;
    this.neighbours = new Neighbours(spans);
    this.newline = /\r\n?|\n/.exec(spans.source(DOCUMENT).text)?.[0] ?? "\n";
  }

  /** How an element that had no markup in it lays out what it has now, or `null` if all stays on its line. */
  contentStyle(
    name: string,
    vicinity: Vicinity,
    self: Span | undefined,
    hasLines: boolean,
  ): ContentStyle | null {
    const spans = this.#spans;
    const { parent } = vicinity;
    const model = this.neighbours
      .namesakes(name, vicinity, self)
      .find((span) => this.#stepIn(span) !== undefined);
    const own = model === undefined ? undefined : this.#stepIn(model);
    if (own === null && !hasLines && spans.parent(model ?? DOCUMENT) === parent) return null;
    const others = [...this.neighbours.siblings(vicinity), parent ?? DOCUMENT];
    const step =
      own ??
      others.map((span) => (span === DOCUMENT ? null : this.#stepIn(span))).find(Boolean) ??
      this.#stepOfFile() ??
      // An end tag on a line of its own shows that the file has lines, even if it shows no step.
      (hasLines ? "  " : null);
    return step === null ? null : { step, model };
  }

  /** The step to an element's children: `null` if they start no lines, and `undefined` if it has none or shows nothing. */
  #stepIn(parent: Span): string | null | undefined {
    if (this.#steps.has(parent)) return this.#steps.get(parent);
    const spans = this.#spans;
    const inside = spans.inside(parent);
    const children = inside.filter((span) => isElement(spans.item(span)));
    let step: string | null | undefined;
    if (children.length && !inside.some((span) => spans.holdsText(span))) {
      const first = children.find((span) => spans.indent(span) !== null);
      step =
        first === undefined ? null : (stepBetween(spans.indent(parent), spans.indent(first)) ?? undefined);
    }
    this.#steps.set(parent, step);
    return step;
  }

  /** The first step that deepens, `""` if elements start lines without one, or `null` if none does. */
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

  /** The blank lines between two elements of these names, or `undefined` if the old children of `parent` do not tell. */
  spacing(first: string, second: string, { parent, near }: Vicinity): string | undefined {
    if (parent === undefined) return undefined;
    const pairs = this.#pairsIn(parent);
    const named = pairs.get(`${first} ${second}`) ?? [];
    const list = named.length > (first === second ? 0 : 1) ? named : pairs.get("");
    if (!list) return undefined;
    const nearest = outward(list, (pair) => pair.first < near, 8);
    const spaced = nearest.filter((pair) => pair.blank);
    return spaced.length >= 0.75 * nearest.length
      ? spaced.reduce((a, b) => (b.blank.length < a.blank.length ? b : a)).blank
      : "";
  }

  #pairsIn(parent: Span): Map<string, Pair[]> {
    const spans = this.#spans;
    let pairs = this.#pairs.get(parent);
    if (pairs) return pairs;
    pairs = new Map();
    let first: Span | undefined;
    let blank: string | undefined;
    for (const span of spans.inside(parent)) {
      const item = spans.item(span);
      // A comment belongs to the element below it, so the first gap with a line break counts.
      if (typeof item === "string" && item.includes("\n")) blank ??= blankLines(spans.raw(span));
      if (!isElement(item)) continue;
      if (first !== undefined && blank !== undefined)
        for (const key of ["", `${spans.name(first)} ${spans.name(span)}`])
          addTo(pairs, key, { first, blank });
      first = span;
      blank = undefined;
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
      return {
        ...PLAIN_TAG,
        quote: namesakes.map((span) => this.#tag(span).attributes[0]?.quote).find(Boolean) ?? '"',
      };
    const { attributes: written, lastGap } = this.#tag(model);
    const from = spans.indent(model);
    const adapted = (gap: string): string => {
      const step = indent === null ? null : stepBetween(from, indentOf(gap));
      if (step === null) return " ";
      // Attributes that line up under the first do so after a name of another length too.
      const isAligned = step.length === spans.name(model).length + 2 && firstBreak(written[0]?.gap ?? "") < 0;
      return this.newline + indent + (isAligned ? " ".repeat(name.length + 2) : step);
    };
    const gaps = new Map(written.slice(1).map((each) => [each.name, each.gap]));
    return {
      gap: (attribute, index) =>
        adapted((index ? (gaps.get(attribute) ?? written.at(-1)?.gap) : written[0]?.gap) ?? ""),
      quote: written[0]?.quote ?? '"',
      lastGap: firstBreak(adapted(lastGap)) < 0 ? undefined : adapted(lastGap),
    };
  }

  /** The attributes of the nearest namesake that has `attribute`, in their order. */
  orderWith(attribute: string, name: string, vicinity: Vicinity, self: Span): string[] {
    const [model] = this.neighbours.namesakes(name, vicinity, self, attribute);
    return model === undefined ? [] : this.#tag(model).attributes.map((each) => each.name);
  }

  /** What ends the start tag of an empty element: `/>` or ` />`, or `>` if it gets an end tag. */
  emptyForm(name: string, vicinity: Vicinity, self: Span | undefined): string {
    const formsOf = (list: Span[]): string[] => list.flatMap((span) => this.#emptyFormOf(span) ?? []);
    const [own] = formsOf(this.neighbours.namesakes(name, vicinity, self));
    const form = own ?? formsOf(this.neighbours.siblings(vicinity)).find((each) => each !== ">");
    if (form) return form;
    if (!this.#fileEmptyForm) {
      const forms = formsOf(this.neighbours.all());
      const [spaced = 0, compact = 0] = [" />", "/>"].map(
        (each) => forms.filter((other) => other === each).length,
      );
      this.#fileEmptyForm = spaced > compact ? " />" : forms.length && !compact ? ">" : "/>";
    }
    return this.#fileEmptyForm;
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
