import { addTo } from "../../base/lists.js";
import { declaredPrefix, parseName } from "../../syntax/names.js";
import { contentOf, nameOf, type StoredElement } from "../../tree/storage.js";
import { Change } from "../compare/changes.js";
import type { Span } from "../compare/spans.js";
import { type WrittenAttribute, writtenTag } from "../compare/written-tag.js";
import { firstBreak, indentOf, type Shift, shifted } from "./gaps.js";
import { PLAIN_TAG, type TagStyle } from "./habits.js";
import type { AttributePlan, Context, Place, TagPlan } from "./plan.js";

/** Decides how the start tag of `element` is spelled. `values` are its attributes and declarations, and its lines move by `shift`. */
export function planTag(
  context: Context,
  element: StoredElement,
  span: Span | undefined,
  values: Map<string, string>,
  place: Place,
  shift: Shift,
): TagPlan {
  const { spans, changes, habits, laysOut } = context;
  const name = nameOf(element).text;
  const isEmpty = contentOf(element) === null;
  const styleFor = (): TagStyle =>
    laysOut && values.size ? habits.tagStyle(name, [...values.keys()], place.indent, place, span) : PLAIN_TAG;
  const emptied = (attributes: AttributePlan[], ownLine: string | undefined): TagPlan => {
    const form = habits.emptyForm(name, place, span);
    return { attributes, lastGap: ownLine ?? (form === " />" ? " " : ""), isClosed: form !== ">" };
  };
  if (span === undefined || !spans.source(span).isCopyable) {
    const { gap, sample, lastGap } = styleFor();
    const attributes = Array.from(values, ([key, value], index) =>
      fresh(gap(key, index), key, sample, value),
    );
    return isEmpty ? emptied(attributes, lastGap) : { attributes, lastGap: lastGap ?? "", isClosed: false };
  }

  const written = writtenTag(spans, span);
  const attributes = changedAttributes(
    context,
    name,
    span,
    written.attributes,
    values,
    place,
    styleFor,
    shift,
  );
  const lastGap = shifted(written.lastGap, shift);
  const hasChanged = (changes.of(span) & Change.Content) !== 0;
  // The space of `<a />` belongs to the slash.
  if (written.isClosed)
    return { attributes, lastGap: hasChanged ? lastGap.replace(/^ +$/, "") : lastGap, isClosed: !hasChanged };
  // Where only markup has left, the end tag stays for what may come back.
  const hasLostText =
    isEmpty &&
    hasChanged &&
    spans.inside(span).some((each) => typeof spans.item(each) === "string" || spans.holdsText(each));
  return hasLostText ? emptied(attributes, lastGap || undefined) : { attributes, lastGap, isClosed: false };
}

function fresh(
  gap: string,
  name: string,
  sample: WrittenAttribute | undefined,
  value: string,
): AttributePlan {
  const equals = sample?.equals === " = " ? " = " : "=";
  return { gap, name, head: undefined, equals, quote: sample?.quote ?? '"', value: [{ fresh: value }] };
}

function isDeclaration(name: string): boolean {
  return declaredPrefix(parseName(name)) !== undefined;
}

/** The attributes of an old tag: those that stay in their places and spelling, and the new ones among them. */
function changedAttributes(
  context: Context,
  name: string,
  span: Span,
  written: WrittenAttribute[],
  values: Map<string, string>,
  place: Place,
  styleFor: () => TagStyle,
  shift: Shift,
): AttributePlan[] {
  const { spans, habits, speller, attributeLists, laysOut } = context;
  const source = spans.source(span);
  const old = spans.values(span);
  const oldList = attributeLists?.get(spans.name(span));
  const list = attributeLists?.get(name);
  const order = Array.from(values.keys()).filter((key) => !isDeclaration(key));
  const kept = new Map<string, AttributePlan>();
  let next = 0;
  /** The white space before a removed attribute, if the next attribute should get it. */
  let vacant: string | undefined;
  for (const [index, { gap, name: key, equals, quote, start, valueStart, valueEnd }] of written.entries()) {
    const value = values.get(key);
    // One that was unset and set again has moved to the end.
    if (value === undefined || !(isDeclaration(key) || order[next] === key)) {
      if (laysOut && (index === 0 || firstBreak(gap) >= 0)) vacant ??= gap;
      continue;
    }
    if (order[next] === key) next++;
    const text = old.get(key) ?? "";
    const range = { source, start: valueStart, end: valueEnd };
    // If the subset declares the value as tokens, its old spelling may hold extra spaces that only that declaration removes.
    const isTokens = oldList?.tokenized.get(key);
    const parts =
      value === text && (!isTokens || list?.tokenized.get(key))
        ? [range]
        : isTokens
          ? [{ fresh: value }]
          : speller.spell([{ ...range, text, kind: "value" }], [value]).flat();
    const own = vacant !== undefined && (!kept.size || firstBreak(gap) < 0) ? vacant : gap;
    kept.set(key, {
      gap: shifted(own, shift),
      name: key,
      head: { source, start, end: valueStart },
      equals,
      quote,
      value: parts,
    });
    vacant = undefined;
  }

  // The new attributes that follow each kept one. Those under "" come first.
  const following = new Map<string, string[]>();
  const keys = [...kept.keys()];
  const last = keys.at(-1) ?? "";
  const lastDeclaration = keys.filter(isDeclaration).at(-1);
  for (const [key, value] of values) {
    // A default stays unwritten.
    if (kept.has(key) || (value === list?.defaults.get(key) && value === old.get(key))) continue;
    const model = old.has(key) || !keys.length ? [] : habits.orderWith(key, name, kept, place, span);
    const index = model.indexOf(key);
    const before = model
      .slice(0, index)
      .filter((each) => kept.has(each))
      .at(-1);
    const next = model.slice(index).find((each) => kept.has(each));
    const after = before ?? (next === undefined ? last : (keys[keys.indexOf(next) - 1] ?? ""));
    addTo(following, (isDeclaration(key) && lastDeclaration) || after, key);
  }
  if (!following.size) return [...kept.values()];

  const style = written.length > 1 ? undefined : styleFor();
  const sample = written.at(-1) ?? style?.sample;
  /** The white space before a new attribute after the old one at `index`: as before the next old attribute, or else as before the last. */
  const gapAfter = (index: number, key: string): string => {
    const own = shifted((written[Math.max(1, index + 1)] ?? written.at(-1))?.gap ?? "", shift);
    if (laysOut && firstBreak(own) >= 0) return habits.newline + indentOf(own);
    // A like-named tag is no model if its first attribute starts a line and this tag's does not.
    return style && index >= 0 && firstBreak(style.gap(key, 0)) < 0 ? style.gap(key, 1) : " ";
  };
  const indexes = new Map(written.map((each, index) => [each.name, index]));
  const plans: AttributePlan[] = [];
  for (const anchor of ["", ...keys]) {
    const plan = kept.get(anchor);
    const index = indexes.get(anchor) ?? -1;
    // The first place keeps its gap, whichever attribute comes to stand there.
    if (plan) plans.push(plans.length && anchor === keys[0] ? { ...plan, gap: gapAfter(0, anchor) } : plan);
    for (const key of following.get(anchor) ?? []) {
      const gap = plans.length ? gapAfter(index, key) : shifted(written[0]?.gap ?? " ", shift);
      plans.push(fresh(gap, key, sample, values.get(key) ?? ""));
    }
  }
  return plans;
}
