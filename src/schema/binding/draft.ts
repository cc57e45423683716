import { ExpandedNames } from "../../syntax/names.js";
import { appendAfter } from "../../tree/children.js";
import type { XmlNode } from "../../tree/node.js";
import type { Child, StoredElement } from "../../tree/storage.js";
import type { RankedChild } from "../content/arrangement.js";
import { arrange } from "../content/arrangement.js";
import type { ContentModel } from "../content/content-model.js";
import { accepts } from "../content/content-model.js";
import type { Shape } from "./shape.js";

/** A child that has been made and waits for its place. */
export interface Made extends RankedChild {
  readonly item: StoredElement;
  readonly isRequired: boolean;
  /** Whether all that its data had was left out, so that it is written only if it is required. */
  isHollow: boolean;
}

/** The place of an array's entry that is `null` or `undefined`. */
export interface Gap extends RankedChild {
  readonly item: null;
}

/** One piece of an element's content. */
export type Piece = Made | XmlNode | string;

/** An element whose content has been gathered from an object, and is not yet in it. */
export interface Draft {
  readonly made: Made;
  readonly shape: Shape;
  readonly isSkipped: boolean;
  readonly depth: number;
  /** The children from its keys. */
  readonly children: (Made | Gap)[];
  /** What stands under `#text`, in order. */
  list: (Piece | Gap)[] | undefined;
  /** Whether it is written even if all its children are hollow. */
  isKept: boolean;
}

/** Puts the content into the element, in the schema's order. Its children must be finished. */
export function finishDraft(draft: Draft): void {
  const { made, shape } = draft;
  made.isHollow = !draft.isKept && !draft.children.some(isSolid) && !draft.list?.some(isSolid);
  let last: Child | null = null;
  for (const each of inOrder(shape, draft.children, draft.list && toWrite(draft.list)))
    last = appendAfter(made.item, last, isMade(each) ? each.item : each);
}

function inOrder({ model }: Shape, children: (Made | Gap)[], list: Piece[] | undefined): Piece[] {
  const keyed = arrangeKeyed(model, children);
  if (!list) return keyed;
  if (keyed.length === 0) return list;
  if (list.every(isMade)) return arrange(model, [...keyed, ...list]);
  return list.some(isMade) ? [...keyed, ...list] : [...list, ...keyed];
}

/**
 * The children to write, in order. Where groups repeat, an entry that is left out still takes its turn, so that
 * `{ k: [1, 2], v: [null, 4] }` puts 4 after 2 and not after 1.
 */
function arrangeKeyed(model: ContentModel, children: (Made | Gap)[]): Made[] {
  const written = toWrite(children);
  if (written.length === children.length || model.survey.isRanked || !children.some(isSkippedOver))
    return arrange(model, written);
  const isWritten = new Set<Made | Gap>(written);
  const inTurn = arrange(model, children).filter((each): each is Made => isWritten.has(each));
  return accepts(model, inTurn) ? inTurn : arrange(model, written);
}

/** Whether an entry is left out, and the next one of its array is not. */
function isSkippedOver(entry: Made | Gap, index: number, all: (Made | Gap)[]): boolean {
  const next = all[index + 1];
  return isLeftOut(entry) && next?.local === entry.local && !isLeftOut(next);
}

/** `pieces` without the gaps and the hollow children, but for one hollow child of each name that is required and has no other. */
function toWrite<T extends Piece>(pieces: (T | Gap)[]): T[] {
  if (!pieces.some(isLeftOut)) return pieces as T[];
  const present = new ExpandedNames<true>();
  for (const each of pieces) if (isSolid(each)) present.set(each.uri, each.local, true);
  return pieces.filter((each): each is T => {
    if (!isLeftOut(each)) return true;
    if (!isMade(each) || !each.isRequired || present.get(each.uri, each.local)) return false;
    present.set(each.uri, each.local, true);
    return true;
  });
}

function isMade(piece: Piece | Gap): piece is Made {
  return typeof piece === "object" && "item" in piece && piece.item !== null;
}

function isLeftOut(piece: Piece | Gap): boolean {
  return typeof piece === "object" && "item" in piece && (piece.item === null || piece.isHollow);
}

function isSolid(piece: Piece | Gap): piece is Made {
  return isMade(piece) && !piece.isHollow;
}
