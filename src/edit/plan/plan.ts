// What the parts that decide hand to the part that prints.

import type { AttributeLists } from "../../syntax/attribute-lists.js";
import type { XmlNode } from "../../tree/node.js";
import type { StoredElement } from "../../tree/storage.js";
import type { Changes } from "../compare/changes.js";
import type { Span, Spans } from "../compare/spans.js";
import type { Habits } from "./habits.js";
import type { Vicinity } from "./neighbours.js";
import type { Copy, Speller, TextPart } from "./spelling.js";

/** One step of an element's content: a gap, text, or markup as its span or as something new. */
export type Piece = string | TextPart[] | Span | StoredElement | XmlNode;

/** Where an element stands in the result. */
export interface Place extends Vicinity {
  /** The indentation of its line, or `null` if it does not start one. */
  readonly indent: string | null;
  /** Whether no white space may be added or taken: in mixed content, in an element that is `inline`, or without `layout`. */
  readonly isFixed: boolean;
  readonly preserves: boolean;
}

/** The content of one element. */
export interface ContentPlan {
  readonly pieces: Piece[];
  /** The old element whose children are the siblings of this content. */
  readonly model: Span | undefined;
  readonly isFixed: boolean;
  readonly preserves: boolean;
}

/** An attribute or a declaration of a start tag. */
export interface AttributePlan {
  readonly gap: string;
  readonly name: string;
  /** Its name, `=` and opening quote, if it had them. */
  readonly head: Copy | undefined;
  readonly equals: string;
  readonly quote: string;
  readonly value: TextPart[];
}

/** A start tag, after its name. */
export interface TagPlan {
  readonly attributes: AttributePlan[];
  readonly lastGap: string;
  /** Whether it ends in `/>`, and so has no end tag. */
  readonly isClosed: boolean;
}

/** What the parts that decide know of one edit. */
export interface Context {
  readonly spans: Spans;
  readonly changes: Changes;
  readonly habits: Habits;
  readonly speller: Speller;
  readonly attributeLists: AttributeLists | undefined;
  /** The option `layout`. */
  readonly laysOut: boolean;
}
