import { isTextNode } from "../tree/node.js";
import {
  contentOf,
  firstAttribute,
  firstChild,
  type Item,
  itemOf,
  itemsOf,
  nameOf,
  nextSibling,
  type StoredElement,
} from "../tree/storage.js";
import { boundOn, type ElementSpan, firstSpan, isElementSpan, type Span, spansIn } from "./spans.js";

/** What has changed of an element since it was read. */
export enum Change {
  Tag = 1,
  Content = 2,
  Descendant = 4,
}

/** A piece of the content as it was read. Text can have several spans, where the edge of an entity cuts it. */
interface Original {
  item: Item;
  readonly spans: Span[];
}

function originalsIn(parent: Span): Original[] {
  const originals: Original[] = [];
  let last: Original | undefined;
  for (const span of spansIn(parent)) {
    const item = span.item ?? "";
    if (typeof item === "string" && typeof last?.item === "string") last.item += item;
    // A reference to an empty entity left nothing in the tree, and stays with its neighbour.
    else if (last?.item === "") last.item = item;
    else if (item !== "" || !last) {
      last = { item, spans: [] };
      originals.push(last);
    }
    last.spans.push(span);
  }
  return originals.filter(({ item }) => item !== "");
}

/** A change of namespace alone is no matter here, since it shows as a declaration that the tag needs. */
function hasSameTag({ item, name, attributes = [], bindings = [] }: ElementSpan): boolean {
  let count = 0;
  for (let each = firstAttribute(item); each !== null; each = each.next)
    if (each.name.text !== attributes[count++] || each.value !== attributes[count++]) return false;
  const bound = boundOn(item) ?? [];
  return (
    nameOf(item).text === name.text &&
    count === attributes.length &&
    bound.length === bindings.length &&
    bound.every((namespace, i) => namespace === bindings[i])
  );
}

function hasSameContent(span: ElementSpan): boolean {
  const content = contentOf(span.item);
  // Nearly always the two lists agree one to one.
  if (content === span.first) return true;
  let old = firstSpan(span);
  let child = firstChild(span.item);
  for (; child && old?.item === itemOf(child); child = nextSibling(child)) {
    old = old.next;
    if (!old && !nextSibling(child)) return true;
  }
  const before = originalsIn(span).map(({ item }) => item);
  const after = itemsOf(span.item);
  if (before.length === after.length && before.every((item, i) => item === after[i])) return true;
  // Setting the value that was there changes nothing, even if that was spelled as CDATA.
  const texts = before.map((item) => (typeof item === "string" ? item : isTextNode(item) ? item.text : null));
  return (
    !texts.includes(null) &&
    after.every((item) => typeof item === "string") &&
    after.join("") === texts.join("")
  );
}

/** Notes the changes in each span at and below `span`, and says whether there are any. `loose` gets what may have moved. */
export function findChanges(span: Span, loose: Map<Item, Span>): boolean {
  let changes = 0;
  for (let inner = firstSpan(span); inner !== null; inner = inner.next) {
    if (typeof inner.item !== "string" && findChanges(inner, loose)) changes = Change.Descendant;
  }
  if (!isElementSpan(span)) return changes !== 0;
  if (!hasSameTag(span)) changes |= Change.Tag;
  if (!hasSameContent(span)) {
    changes |= Change.Content;
    for (const inner of spansIn(span))
      if (inner.item && typeof inner.item !== "string") loose.set(inner.item, inner);
  }
  span.changes = changes;
  return changes !== 0;
}

/** A piece of the content to write: the span that it was read from, or a new item. */
export type Entry = Span | Item;

/** Whether the entry was read from the input. */
export function isSpan(entry: Entry): entry is Span {
  return typeof entry !== "string" && "source" in entry;
}

/** The content that `element` has now, with the spans of all that was read. */
export function entriesFor(
  element: StoredElement,
  span: ElementSpan | undefined,
  loose: Map<Item, Span>,
): Entry[] {
  if (span && !(span.changes & Change.Content)) return spansIn(span);
  const originals = span ? originalsIn(span) : [];
  const items = itemsOf(element);
  const present = new Set(items);
  const indexes = new Map(originals.map(({ item }, index) => [item, index]));
  const entries: Entry[] = [];
  let next = 0;
  for (const item of items) {
    // Equal text can be spelled in two ways, so the one that follows the last match is tried first.
    while (next < originals.length && !present.has(originals[next]?.item ?? "")) next++;
    const index = originals[next]?.item === item ? next : indexes.get(item);
    const last = entries.at(-1);
    if (index !== undefined) {
      next = index + 1;
      for (const each of originals[index]?.spans ?? []) entries.push(each);
    } else if (typeof item === "string" && typeof last === "string") {
      entries[entries.length - 1] = last + item;
    } else {
      entries.push(loose.get(item) ?? item);
    }
  }
  return entries;
}

/** `entries` with each reference of `parent` in place of what it holds, where that is still there as it was. */
export function restoreReferences(
  entries: Entry[],
  parent: Span,
  isIntact: (span: Span) => boolean,
): Entry[] {
  /** The references that each span is the first of, outermost first. */
  const starting = new Map<Entry | undefined, Span[]>();
  spansIn(parent, (reference) => {
    let first = reference;
    while (first.item === null && firstSpan(first)) first = firstSpan(first) ?? first;
    if (reference.source.isCopyable) starting.set(first, [...(starting.get(first) ?? []), reference]);
    return false;
  });
  if (!starting.size) return entries;
  const restored: Entry[] = [];
  let skip = 0;
  entries.forEach((entry, index) => {
    if (index < skip) return;
    const reference = starting
      .get(entry)
      ?.find((each) => spansIn(each).every((span, i) => span === entries[index + i] && isIntact(span)));
    if (reference) skip = index + spansIn(reference).length;
    restored.push(reference ?? entry);
  });
  return restored;
}
