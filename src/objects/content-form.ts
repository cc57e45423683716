import { isBlank } from "../syntax/characters.js";
import type { StoredElement } from "../tree/storage.js";

/** What the text between an element's children means, and so what `toObject` makes of the content. */
export enum ContentForm {
  /** There is only indentation, which is left out. */
  Children,
  /** There is text, so all content goes into a list. Below it, even indentation counts as text. */
  Mixed,
  /** There is only indentation, but `xml:space="preserve"` keeps it in a list. */
  Preserved,
  /** There is text, which the option `mixed: "join"` puts together beside the children's keys. */
  Joined,
}

/** What decides the form besides the content itself. */
export interface FormSettings {
  readonly mixed?: "list" | "join" | undefined;
  readonly ordered?: boolean | undefined;
}

/** The form of content that has children. `inMixed` says that an ancestor's is `Mixed`. */
export function formOf(
  content: readonly (string | StoredElement)[],
  { mixed, ordered }: FormSettings,
  inMixed: boolean,
  preserves: boolean,
): ContentForm {
  let hasText = false;
  let hasBreak = false;
  let hasRunWithoutBreak = false;
  for (const item of content) {
    if (typeof item !== "string") continue;
    if (!isBlank(item)) hasText = true;
    else if (item.includes("\n")) hasBreak = true;
    else hasRunWithoutBreak = true;
  }
  if (mixed === "join") return hasText ? ContentForm.Joined : ContentForm.Children;
  // A stray space in an indented element is indentation too, unless the caller or the file asks for exactness.
  const spaceIsText = hasRunWithoutBreak && (!hasBreak || ordered || preserves);
  if (inMixed || hasText || spaceIsText) return ContentForm.Mixed;
  return preserves ? ContentForm.Preserved : ContentForm.Children;
}
