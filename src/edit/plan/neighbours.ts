import { addTo, outward } from "../../base/lists.js";
import { isElement } from "../../tree/storage.js";
import { DOCUMENT, type Span, type Spans } from "../compare/spans.js";

/** How many candidates are looked at for one answer. Further ones say little, and would make the search quadratic. */
const REACH = 24;

/** Where in the old content something stands, or would stand. */
export interface Vicinity {
  /** The element whose old children count as its siblings, if there is one. */
  readonly parent: Span | undefined;
  readonly near: Span;
}

/** The elements in one place, by name and by name and attribute. */
interface Group {
  readonly all: Span[];
  readonly byName: Map<string, Span[]>;
  readonly byAttribute: Map<string, Map<string, Span[]>>;
}

/** Finds the old elements that something new can take its style from. Each answer has the nearest first. */
export class Neighbours {
  readonly #spans: Spans;
  /** The children of an element, and under `undefined` all elements of the file. */
  readonly #groups = new Map<Span | undefined, Group>();

  constructor(spans: Spans) {
    this.#spans = spans;
  }

  /** The siblings of any name. */
  siblings({ parent, near }: Vicinity): Span[] {
    return parent === undefined ? [] : outward(this.#group(parent).all, (span) => span <= near, REACH);
  }

  /** The siblings named `name`, or failing those the elements of that name in the whole file. With `attribute`, those that have it. */
  namesakes(name: string, { parent, near }: Vicinity, self?: Span, attribute?: string): Span[] {
    let group = this.#group(parent);
    if (!group.byName.get(name)?.some((span) => span !== self)) group = this.#group(undefined);
    const list =
      attribute === undefined ? group.byName.get(name) : this.#byAttribute(group, name).get(attribute);
    return outward(list ?? [], (span) => span <= near, REACH).filter((span) => span !== self);
  }

  /** All elements of the file. */
  all(): Span[] {
    return this.#group(undefined).all;
  }

  #group(parent: Span | undefined): Group {
    const spans = this.#spans;
    let group = this.#groups.get(parent);
    if (group) return group;
    group = { all: [], byName: new Map(), byAttribute: new Map() };
    for (let span = (parent ?? DOCUMENT) + 1, end = spans.after(parent ?? DOCUMENT); span < end; ) {
      const isOne = isElement(spans.item(span));
      if (isOne) {
        group.all.push(span);
        addTo(group.byName, spans.name(span), span);
      }
      span = isOne && parent !== undefined ? spans.after(span) : span + 1;
    }
    this.#groups.set(parent, group);
    return group;
  }

  #byAttribute(group: Group, name: string): Map<string, Span[]> {
    let lists = group.byAttribute.get(name);
    if (lists) return lists;
    lists = new Map();
    for (const span of group.byName.get(name) ?? [])
      for (const attribute of this.#spans.values(span).keys()) addTo(lists, attribute, span);
    group.byAttribute.set(name, lists);
    return lists;
  }
}
