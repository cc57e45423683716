import { isBlank, isIndentation } from "../../syntax/characters.js";
import { Flag } from "../../tree/header.js";
import { isTextNode } from "../../tree/node.js";
import type { Item, StoredElement } from "../../tree/storage.js";
import { hasFlag, isElement } from "../../tree/storage.js";
import type { Span, Spans } from "../compare/spans.js";
import { firstBreak } from "./gaps.js";

/** What `edit` may do with the white space in an element's content. */
export enum Spacing {
  /** White space is or may be text, here and in all below. None is added or taken. */
  Text,
  /** The content is written as the tree has it, and each child decides for itself. */
  AsItIs,
  /** The old children stood on lines. Those that stay keep their gaps, and the rest follows them. */
  OldLines,
  /** The element is new or held nothing, and its children get lines if the file shows that habit. */
  NewLines,
  /** The element is new and brings line breaks from where it was read. They get the indentation of its new place. */
  BroughtLines,
}

/** Whether the old content `inside` was text, alone or beside markup. White space alone is text unless it has a line break. */
export function heldText(spans: Spans, inside: Span[]): boolean {
  return (
    inside.some((span) => spans.holdsText(span)) ||
    (inside.length > 0 &&
      inside.every((span) => typeof spans.item(span) === "string" && firstBreak(spans.raw(span)) < 0))
  );
}

/** Decides the spacing of `element`. `old` is its content as it was read, or `undefined` if it is new, and `now` its content now. */
export function spacingOf(
  spans: Spans,
  element: StoredElement,
  old: Span[] | undefined,
  now: Item[],
  isInText: boolean,
): Spacing {
  const holdsText = now.some((item) => (typeof item === "string" ? !isBlank(item) : isTextNode(item)));
  if (isInText || holdsText || hasFlag(element, Flag.Inline) || (old && heldText(spans, old)))
    return Spacing.Text;
  const gaps = now.filter((item) => typeof item === "string" && item !== "") as string[];
  const hasMarkup = now.some((item) => typeof item !== "string");
  const hasOwnSpace = gaps.length > 0 && !hasFlag(element, Flag.ReadSpace);
  if (old?.some((span) => typeof spans.item(span) !== "string")) {
    // Without markup, white space is a value if the program assigned it, and otherwise what the markup has left behind.
    const isValue = !hasMarkup && (gaps.length === 0 || (gaps.length === 1 && hasOwnSpace));
    return isValue ? Spacing.AsItIs : Spacing.OldLines;
  }
  if (!hasMarkup || hasOwnSpace || isUnindentedClone(element, now)) return Spacing.AsItIs;
  if (old || gaps.length === 0) return Spacing.NewLines;
  return gaps.some(isIndentation) ? Spacing.BroughtLines : Spacing.AsItIs;
}

/** Whether `element` is a clone of one that was read, and some of the markup that it brought has no white space before it. */
function isUnindentedClone(element: StoredElement, now: Item[]): boolean {
  if (!hasFlag(element, Flag.Clone) || !hasFlag(element, Flag.ReadSpace)) return false;
  const brought = now.filter((item) => !isElement(item) || hasFlag(item, Flag.Clone));
  return (
    !brought.some((item) => typeof item === "string" && isIndentation(item)) ||
    brought.some((item, i) => typeof item !== "string" && typeof brought[i - 1] !== "string") ||
    typeof brought.at(-1) !== "string"
  );
}
