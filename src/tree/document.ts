import { BOOLEAN, checkOptions, isRecord, type Rule, wrongType } from "../arguments.js";
import { fail, show, THIS_COPY } from "../errors.js";
import type { Emitter } from "../output/emitter.js";
import { type Bytes, checkOutputOptions, type OutputOptions } from "../output/options.js";
import { render, writeTree } from "../output/walk.js";
import { checkDoctype, checkDoctypeName, type Doctype, writeDoctype } from "./doctype.js";
import type { Element } from "./element.js";
import { isNode, type XmlNode } from "./node.js";
import { isElement } from "./storage.js";

/** What a document has besides its root. */
export interface DocumentOptions {
  /** The document type declaration. */
  doctype?: Doctype | undefined;
  /** Adds `standalone="yes"` or `"no"` to the XML declaration. */
  standalone?: boolean | undefined;
  /** Comments and instructions between the doctype and the root. */
  before?: readonly XmlNode[] | undefined;
  /** Comments and instructions after the root. */
  after?: readonly XmlNode[] | undefined;
}

const LIST: Rule = [Array.isArray, "an array of comments and instructions"];
const RULES: Record<string, Rule> = {
  doctype: [isRecord, "{ name, publicId, systemId, subset }"],
  standalone: BOOLEAN,
  before: LIST,
  after: LIST,
};

/** Whether `value` may stand outside the root: https://www.w3.org/TR/xml/#NT-Misc */
export function isMisc(value: unknown): value is XmlNode {
  return isNode(value) && (value.kind === "comment" || value.kind === "instruction");
}

function checkMisc(option: string, nodes: readonly unknown[] = []): XmlNode[] {
  return Array.from(nodes, (node, index) => {
    if (isMisc(node)) return node;
    const what = isNode(node) ? `${node.kind}()` : show(node);
    return fail(
      "INVALID_CONTENT",
      `${option}[${index}] is ${what}; only comment() and instruction() can stand outside the root`,
    );
  });
}

/** A root element with its XML declaration, doctype, and the comments and instructions round it. */
export class Document {
  /** The root element. */
  readonly root: Element;
  /** @internal */
  readonly _doctype: Doctype | undefined;
  /** @internal */
  readonly _standalone: boolean | undefined;
  /** @internal */
  readonly _before: XmlNode[];
  /** @internal */
  readonly _after: XmlNode[];
  /**
   * The default for the option of this name.
   * @internal
   */
  _emptyElements: OutputOptions["emptyElements"];

  constructor(root: Element, options?: DocumentOptions) {
    if (!isElement(root)) wrongType("A document's root", "an Element", root);
    checkOptions(options, RULES);
    this.root = root;
    this._doctype = options?.doctype && checkDoctype(options.doctype);
    this._standalone = options?.standalone;
    this._before = checkMisc("before", options?.before);
    this._after = checkMisc("after", options?.after);
    if (this._doctype) checkDoctypeName(this._doctype, root.fullname);
  }

  /** @internal */
  get _origin(): symbol {
    return THIS_COPY;
  }

  /** Writes the document: as a string, or with `encoding` as bytes. */
  tostring(options?: OutputOptions & { encoding?: undefined }): string;
  tostring(options: OutputOptions & { encoding: NonNullable<OutputOptions["encoding"]> }): Bytes;
  tostring(options?: OutputOptions): string | Bytes;
  tostring(options?: OutputOptions): string | Bytes {
    return render(withDefaults(this, checkOutputOptions(options)), (emitter) => {
      writeProlog(emitter, this);
      writeTree(emitter, this.root);
      writeEpilog(emitter, this);
    });
  }

  /** The compact string. */
  toString(): string {
    return this.tostring();
  }
}

/** `options` with a document's defaults. */
export function withDefaults(document: Document, options: OutputOptions): OutputOptions {
  const { declaration = true, emptyElements = document._emptyElements } = options;
  return { ...options, declaration, emptyElements };
}

/** Writes all that stands before the root. */
export function writeProlog(emitter: Emitter, document: Document): void {
  if (emitter.declares) emitter.declaration(document._standalone);
  if (document._doctype) writeDoctype(emitter, document._doctype, document.root.fullname);
  for (const node of document._before) node._write(emitter, null, node);
}

/** Writes all that stands after the root. */
export function writeEpilog(emitter: Emitter, document: Document): void {
  for (const node of document._after) node._write(emitter, null, node);
}
