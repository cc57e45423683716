import { ExpandedNames } from "../../syntax/names.js";
import { appendAfter } from "../../tree/children.js";
import type { XmlNode } from "../../tree/node.js";
import type { Child, StoredElement } from "../../tree/storage.js";
import type { RankedChild } from "../content/arrangement.js";
import { arrange } from "../content/arrangement.js";
import type { Shape } from "./shape.js";

/** A child that has been made and waits for its place. */
export interface Made extends RankedChild {
  readonly item: StoredElement;
  readonly isRequired: boolean;
  /** Whether all that its data had was left out, so that it is written only if it is required. */
  isHollow: boolean;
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
  readonly children: Made[];
  /** What stands under `#text`, in order. */
  list: Piece[] | undefined;
  /** Whether it is written even if all its children are hollow. */
  isKept: boolean;
}

/** Puts the content into the element, in the schema's order. Its children must be finished. */
export function finishDraft(draft: Draft): void {
  const { made, shape } = draft;
  made.isHollow = !draft.isKept && !draft.children.some(isSolid) && !draft.list?.some(isSolid);
  let last: Child | null = null;
  for (const each of inOrder(shape, withoutHollow(draft.children), draft.list && withoutHollow(draft.list)))
    last = appendAfter(made.item, last, isMade(each) ? each.item : each);
}

function inOrder({ model }: Shape, children: Made[], list: Piece[] | undefined): Piece[] {
  if (!list) return arrange(model, children);
  if (children.length === 0) return list;
  if (list.every(isMade)) return arrange(model, [...children, ...list]);
  return list.some(isMade) ? [...arrange(model, children), ...list] : [...list, ...arrange(model, children)];
}

/** `pieces` without the hollow children, but for one of each name that is required and has no other. */
function withoutHollow<T extends Piece>(pieces: T[]): T[] {
  if (!pieces.some(isHollow)) return pieces;
  const present = new ExpandedNames<true>();
  for (const each of pieces) if (isSolid(each)) present.set(each.uri, each.local, true);
  return pieces.filter((each) => {
    if (!isHollow(each)) return true;
    if (!each.isRequired || present.get(each.uri, each.local)) return false;
    present.set(each.uri, each.local, true);
    return true;
  });
}

function isMade(piece: Piece): piece is Made {
  return typeof piece === "object" && "item" in piece;
}

function isHollow(piece: Piece): piece is Made {
  return isMade(piece) && piece.isHollow;
}

function isSolid(piece: Piece): piece is Made {
  return isMade(piece) && !piece.isHollow;
}
