// All that someone who writes a handler needs to know of the scanner.

import type { ErrorCode, MaXMLError, Position } from "../base/errors.js";
import type { AttributeLists } from "../syntax/attribute-lists.js";
import type { NodeKind } from "../syntax/markup.js";
import type { Name } from "../syntax/names.js";

/** What a handler makes of a namespace declaration. */
export interface Declared {
  readonly prefix: string;
  readonly uri: string;
}

/** An attribute as it was read. */
export interface ScannedAttribute<N> {
  readonly name: Name;
  value: string;
  next: ScannedAttribute<N> | null;
  /** Only on a prefixed name, and `undefined` while its prefix is open. */
  namespace?: N | undefined;
}

/** A start tag as it was read, with the subset's defaults. One object serves all tags, but its lists are the handler's to keep. */
export interface StartTag<N> {
  name: Name;
  /** What the name's prefix means. It is `undefined` for an open prefix, and for none. */
  namespace: N | undefined;
  /** The attributes, without declarations. */
  attributes: ScannedAttribute<N> | null;
  hasPrefixedAttribute: boolean;
  declarations: N[] | null;
  /** Only with the setting `positions`. */
  position: Position | undefined;
}

/** A doctype as it was read. */
export interface ScannedDoctype {
  name: string;
  publicId?: string | undefined;
  systemId?: string | undefined;
  subset?: string;
  attributeLists?: AttributeLists | undefined;
  /** Whether the subset has a fault that was repaired in reading, and so is still in its text. */
  isBroken?: boolean;
}

/**
 * Gets what the scanner finds, in document order, and only what is well-formed so far. `start` and `end` are offsets in
 * the text that is being read: the input if that came in one piece, or an entity's replacement text.
 */
export interface Handler<N extends Declared> {
  /** What the prefix `xml` means. */
  readonly xml: N;
  /** Makes the namespace for a declaration, or throws. `leading` says that it stood before all attributes. */
  declaration(prefix: string, uri: string, leading: boolean): N;
  startTag(tag: StartTag<N>, start: number, end: number): void;
  /** For an empty-element tag, both offsets are where that ends. */
  endTag(start: number, end: number): void;
  /** Text may come in several calls. `literal` says that it held no reference. */
  text(text: string, start: number, end: number, literal: boolean): void;
  node(kind: NodeKind, text: string, target: string | null, start: number, end: number): void;
  doctype?(doctype: ScannedDoctype, start: number, end: number): void;
  /** What comes between these two calls is read from `text`, for a reference to an entity that holds markup. */
  enterEntity?(text: string, start: number, end: number): void;
  leaveEntity?(): void;
  /** Reads each attribute in place of the scanner, for a syntax that has more than XML's. */
  attribute?(): ScannedAttribute<N>;
}

/** Whether faults are mended, or a function that is told of each. */
export type Repair = boolean | ((error: MaXMLError) => void);

/** How a scanner reads. */
export interface ScanSettings {
  /** Text for the entities that are undeclared or external. */
  readonly entities?: Readonly<Record<string, string>> | undefined;
  /** `false` is strict too, but has the messages name the option. */
  readonly repair?: Repair | undefined;
  readonly positions?: boolean | undefined;
  /** Whether a prefix may be left for the place to declare where the result is put. */
  readonly openPrefixes?: boolean | undefined;
  /** The length of the input, if that is known. Otherwise the limit on entities goes by what has been read. */
  readonly size?: number | undefined;
  /** Makes the error for a fault at an offset, for an input that is not what its author sees. */
  readonly errorAt?: ((offset: number, code: ErrorCode, message: string) => MaXMLError) | undefined;
}
