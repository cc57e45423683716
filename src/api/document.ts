import { wrongType } from "../base/arguments.js";
import { THIS_COPY } from "../base/errors.js";
import type { Bytes } from "../base/unicode.js";
import { checkOutputOptions, type OutputOptions } from "../output/options.js";
import { writeMisc, writeProlog } from "../output/prolog.js";
import { render, writeTree } from "../output/walk.js";
import type { Doctype } from "../tree/doctype.js";
import type { XmlNode } from "../tree/node.js";
import { isElement } from "../tree/storage.js";
import {
  checkMisc,
  type DocumentOptions,
  type Surroundings,
  surroundingsFor,
  withProlog,
} from "../tree/surroundings.js";
import { Described, describe, xmlOrDescription } from "./description.js";
import type { Element } from "./element.js";

/** A root element with its XML declaration, doctype, and the comments and instructions round it. */
export class Document extends Described {
  /** The root element. */
  readonly root: Element;
  /** @internal */
  _surroundings: Surroundings;
  /**
   * The default for the option of this name.
   * @internal
   */
  _emptyElements: OutputOptions["emptyElements"];

  constructor(root: Element, options?: DocumentOptions);
  /** @internal */
  constructor(root: Element, options: undefined, surroundings: Surroundings);
  constructor(root: Element, options?: DocumentOptions, surroundings?: Surroundings) {
    super();
    if (!isElement(root)) wrongType("A document's root", "an Element", root);
    this.root = root;
    this._surroundings = surroundings ?? surroundingsFor(root.fullname, options);
  }

  /** @internal */
  get _origin(): symbol {
    return THIS_COPY;
  }

  /** The document type declaration, or `null`. */
  get doctype(): Readonly<Doctype> | null {
    return this._surroundings.doctype;
  }

  /** What the XML declaration says of `standalone`, or `null`. */
  get standalone(): boolean | null {
    return this._surroundings.standalone;
  }

  /** The comments and instructions before the root, on either side of the doctype. Assign an array to change them. */
  get prolog(): readonly XmlNode[] {
    return this._surroundings.prolog;
  }

  set prolog(nodes: readonly XmlNode[]) {
    this._surroundings = withProlog(this._surroundings, nodes);
  }

  /** The comments and instructions after the root. Assign an array to change them. */
  get epilog(): readonly XmlNode[] {
    return this._surroundings.epilog;
  }

  set epilog(nodes: readonly XmlNode[]) {
    this._surroundings = { ...this._surroundings, epilog: checkMisc("epilog", nodes) };
  }

  /** Writes the document: as a string, or with `encoding` as bytes. */
  tostring(options?: OutputOptions & { encoding?: undefined }): string;
  tostring(options: OutputOptions & { encoding: NonNullable<OutputOptions["encoding"]> }): Bytes;
  tostring(options?: OutputOptions): string | Bytes;
  tostring(options?: OutputOptions): string | Bytes {
    return render(withDefaults(this, checkOutputOptions(options)), (emitter) => {
      writeProlog(emitter, this._surroundings, this.root.fullname);
      writeTree(emitter, this.root);
      writeMisc(emitter, this.epilog);
    });
  }

  /** The compact string. */
  override toString(): string {
    return this.tostring();
  }

  /** The compact string, for logs and snapshots. A document that cannot be written gives a short description. */
  toJSON(): string {
    return xmlOrDescription(this, "Document", this.root);
  }

  /** @internal */
  override _describe(): string {
    return describe("Document", this.root);
  }
}

/** `options` with a document's defaults. */
export function withDefaults(document: Document, options: OutputOptions): OutputOptions {
  const { declaration = true, emptyElements = document._emptyElements } = options;
  return { ...options, declaration, emptyElements };
}

/** Throws a `TypeError` unless `source` is an element or a document. */
export function expectSource(source: unknown): void {
  if (!isElement(source) && !(source instanceof Document))
    wrongType("The source", "an Element or a Document", source);
}
