import { type Charset, canEncode } from "../../encodings/charsets.js";
import { TreeBuilder } from "../../read/tree-builder.js";
import type { Handler, ScannedDoctype, ScanSettings, StartTag } from "../../scanner/handler.js";
import { Scanner } from "../../scanner/scanner.js";
import { startsDeclaration } from "../../scanner/xml-declaration.js";
import type { AttributeLists } from "../../syntax/attribute-lists.js";
import type { NodeKind } from "../../syntax/markup.js";
import { type Namespace, XML_NAMESPACE } from "../../tree/namespace.js";
import type { Item } from "../../tree/storage.js";
import { DOCUMENT, type Span, Spans } from "./spans.js";

/** An entity reference nested deeper than this gets no span, and is expanded if the text round it changes. That bounds the spans of a long chain. */
const DEEPEST_REFERENCE = 8;

/** Builds the tree, and beside it the spans. */
export class SpanRecorder implements Handler<Namespace> {
  readonly xml = XML_NAMESPACE;
  readonly builder = new TreeBuilder();
  readonly scanner: Scanner<Namespace>;
  readonly spans: Spans;
  attributeLists: AttributeLists | undefined;
  readonly declarationSpan: Span | undefined;
  doctypeSpan: Span | undefined;
  readonly #has: Charset["has"];
  readonly #sourceOf = new Map<string, number>();
  /** For each entity that is being read, its reference and the source that this stands in. */
  readonly #references: [span: Span | undefined, source: number][] = [];
  #source = 0;
  #parent = DOCUMENT;

  /** `has` says which characters the file's encoding has. */
  constructor(input: string, settings: ScanSettings, has: Charset["has"]) {
    const start = input[0] === "\uFEFF" ? 1 : 0;
    this.#has = has;
    this.scanner = new Scanner(this, settings);
    this.spans = new Spans(input);
    if (startsDeclaration(input, start))
      this.declarationSpan = this.#add(null, start, input.indexOf(">") + 1);
  }

  declaration(prefix: string, uri: string, leading: boolean): Namespace {
    return this.builder.declaration(prefix, uri, leading);
  }

  doctype(doctype: ScannedDoctype, start: number, end: number): void {
    this.builder.doctype(doctype);
    this.attributeLists = doctype.attributeLists;
    this.doctypeSpan = this.#add(null, start, end);
  }

  startTag(tag: StartTag<Namespace>, start: number, end: number): void {
    const element = this.builder.startTag(tag);
    this.#parent = this.#add(element, start, end);
    this.spans.addTag(element);
    if (tag.declarations !== null) this.spans.declarations.set(this.#parent, tag.declarations);
  }

  endTag(_: number, end: number): void {
    this.builder.endTag();
    this.spans.close(this.#parent, end);
    this.#parent = this.spans.parent(this.#parent);
  }

  text(text: string, start: number, end: number, literal: boolean): void {
    this.builder.text(text, start, end, literal);
    // Unlike the tree, the spans keep each piece of text apart.
    this.scanner.cursor.budget.addNodes(1, start);
    this.#add(text, start, end);
  }

  node(kind: NodeKind, text: string, target: string | null, start: number, end: number): void {
    this.#add(this.builder.node(kind, text, target), start, end);
  }

  enterEntity(text: string, start: number, end: number): void {
    const isKept = this.#references.length < DEEPEST_REFERENCE;
    this.#references.push([isKept ? this.#add(null, start, end) : undefined, this.#source]);
    this.#source = this.#sourceOf.get(text) ?? this.#addSource(text);
  }

  leaveEntity(): void {
    const [span, source = 0] = this.#references.pop() ?? [];
    if (span) this.spans.close(span);
    this.#source = source;
  }

  #addSource(text: string): number {
    // Character references in the entity's value may have given a CR, or what the encoding lacks.
    const isCopyable = !text.includes("\r") && canEncode(text, this.#has);
    this.#sourceOf.set(text, this.spans.sources.length);
    return this.spans.sources.push({ text, isCopyable }) - 1;
  }

  #add(item: Item | null, start: number, end: number): Span {
    return this.spans.add(item, this.#parent, this.#source, start, end);
  }
}
