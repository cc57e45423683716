import { checkDepth, MAX_DEPTH } from "../../base/limits.js";
import { DeclarationPlanner, valuesOf } from "../../output/declaration-planner.js";
import { refuseMixed } from "../../output/emitter.js";
import { checkAgainstSubset } from "../../output/subset-rule.js";
import { Flag } from "../../tree/header.js";
import { isNode, isTextNode } from "../../tree/node.js";
import { at, placed } from "../../tree/place.js";
import { hasFlag, isElement, itemsOf, nameOf, type StoredElement } from "../../tree/storage.js";
import { Change } from "../compare/changes.js";
import { DOCUMENT, type Span } from "../compare/spans.js";
import { planContent } from "../plan/content.js";
import { indentOf, type Shift, shiftBetween } from "../plan/gaps.js";
import type { ContentPlan, Context, Piece, Place } from "../plan/plan.js";
import { planTag } from "../plan/start-tag.js";
import type { Revision } from "./revision.js";

/** Prints a changed tree. It copies what has not changed, and asks how the rest is to be spelled. */
export class Reprinter {
  readonly #context: Context;
  readonly #out: Revision;
  readonly #planner: DeclarationPlanner;

  constructor(context: Context, out: Revision) {
    this.#context = context;
    this.#out = out;
    // `tostring` declares a child's prefix on the parent. A person editing the file would not, so that is done only without `layout`.
    this.#planner = new DeclarationPlanner(!context.laysOut);
  }

  /** Prints the pieces of a document. */
  document(pieces: Piece[]): void {
    this.#content(
      { pieces, model: DOCUMENT, isFixed: !this.#context.laysOut, preserves: false },
      DOCUMENT,
      null,
      true,
    );
  }

  /** Prints the content of the element that was read from `owner`. `isSameScope` says that its prefixes mean what they did. */
  #content(plan: ContentPlan, owner: Span | undefined, shift: Shift, isSameScope: boolean): void {
    const { spans, changes } = this.#context;
    const { pieces, model, isFixed, preserves } = plan;
    const out = this.#out;
    let near = model ?? owner ?? DOCUMENT;
    let gap = owner === DOCUMENT ? "\n" : "";
    for (const piece of pieces) {
      if (typeof piece === "string") {
        out.add(piece);
        gap += piece.replace("\uFEFF", "");
        continue;
      }
      if (Array.isArray(piece)) {
        out.text(piece);
        gap = "";
        continue;
      }
      const span = typeof piece === "number" ? piece : undefined;
      const item = spans.itemIn(piece);
      const isHome = span !== undefined && spans.parent(span) === owner;
      const canCopy = span !== undefined && spans.source(span).isCopyable;
      if (isHome) near = span;
      if (!isElement(item)) {
        if (canCopy) out.copy(spans.source(span), spans.start(span), spans.end(span));
        else if (isNode(item)) out.node(item);
      } else {
        const indent = indentOf(gap);
        const moves =
          span === undefined || isFixed || preserves ? null : shiftBetween(spans.indent(span), indent);
        const own = moves ?? (isHome && indent === null ? shift : null);
        if (canCopy && isHome && isSameScope && own === null && changes.of(span) === 0)
          out.copy(spans.source(span), spans.start(span), spans.end(span));
        else
          this.#element(
            item,
            span,
            { parent: model, near, indent, isFixed, preserves },
            own,
            isHome && isSameScope,
          );
      }
      gap = "";
    }
  }

  #element(
    element: StoredElement,
    span: Span | undefined,
    place: Place,
    shift: Shift,
    isSameScope: boolean,
  ): void {
    const context = this.#context;
    const { spans, changes } = context;
    const planner = this.#planner;
    const { depth } = planner;
    try {
      checkDepth(depth);
      planner.enter(element);
      const isSameInside = isSameScope && span !== undefined && spans.declares(span, planner.declarations);
      if (!this.#startTag(element, span, place, shift)) {
        if (hasFlag(element, Flag.Unmixed)) checkUnmixed(element);
        // Where only the tag has changed, all inside it is still right.
        if (
          isSameInside &&
          shift === null &&
          changes.of(span) === Change.Tag &&
          spans.source(span).isCopyable
        ) {
          this.#out.copy(spans.source(span), spans.contentStart(span), spans.contentEnd(span));
        } else {
          const plan = planContent(context, element, span, place, shift, (each) => this.#isIntact(each));
          this.#content(plan, span, shift, isSameInside);
        }
        this.#endTag(element, span);
      }
      planner.leave(depth);
    } catch (error) {
      throw placed(error, element);
    }
  }

  /** Prints the start tag that the planner has just entered, and says whether that ends the element. */
  #startTag(element: StoredElement, span: Span | undefined, place: Place, shift: Shift): boolean {
    const { spans, changes, attributeLists, laysOut } = this.#context;
    const planner = this.#planner;
    const out = this.#out;
    if (attributeLists) checkAgainstSubset(element, planner, attributeLists, !laysOut);
    // Most tags that come here are those of the ancestors of a change.
    if (
      span !== undefined &&
      shift === null &&
      changes.of(span) === Change.Descendant &&
      spans.source(span).isCopyable &&
      spans.declares(span, planner.declarations)
    ) {
      out.copy(spans.source(span), spans.start(span), spans.contentStart(span));
      return false;
    }
    const values = valuesOf(planner.declarations, planner.attributes);
    const { attributes, lastGap, isClosed } = planTag(this.#context, element, span, values, place, shift);
    this.#name("<", element, span, spans.start(span ?? DOCUMENT));
    for (const attribute of attributes) at(element, () => out.attribute(attribute), attribute.name);
    out.add(lastGap);
    out.add(isClosed ? "/>" : ">");
    return isClosed;
  }

  #endTag(element: StoredElement, span: Span | undefined): void {
    const { spans } = this.#context;
    const out = this.#out;
    const start = span === undefined ? 0 : spans.contentEnd(span);
    const isOld = span !== undefined && start < spans.end(span) && spans.source(span).isCopyable;
    this.#name("</", element, isOld ? span : undefined, start);
    if (isOld) out.copy(spans.source(span), start + 2 + spans.name(span).length, spans.end(span));
    else out.add(">");
  }

  /** Prints the start of a tag up to the end of its name. The old tag began at `start`. */
  #name(opener: string, element: StoredElement, span: Span | undefined, start: number): void {
    const { spans } = this.#context;
    const { text } = nameOf(element);
    if (span !== undefined && text === spans.name(span) && spans.source(span).isCopyable)
      this.#out.copy(spans.source(span), start, start + opener.length + text.length);
    else this.#out.name(opener, text);
  }

  /** Whether a span's text is still right: nothing in it has changed, and it needs no declaration where it now stands. */
  #isIntact(span: Span): boolean {
    const { spans, changes } = this.#context;
    const planner = this.#planner;
    const { depth } = planner;
    const item = spans.item(span);
    if (!isElement(item)) return true;
    if (changes.of(span) || depth > MAX_DEPTH) return false;
    planner.enter(item);
    let isIntact = spans.declares(span, planner.declarations);
    for (const inner of spans.inside(span)) isIntact &&= this.#isIntact(inner);
    planner.leave(depth);
    return isIntact;
  }
}

/** Refuses text beside elements in an element that is not `mixed`. */
function checkUnmixed(element: StoredElement): void {
  const items = itemsOf(element);
  const hasText = items.some((item) =>
    typeof item === "string" ? item : isTextNode(item) && item.kind !== "raw",
  );
  if (hasText && items.some(isElement)) refuseMixed(element);
}
