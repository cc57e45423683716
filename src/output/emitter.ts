import { invalidOption } from "../base/arguments.js";
import { fail, MaXMLError, show, unicode } from "../base/errors.js";
import { checkDepth } from "../base/limits.js";
import { codePointAt } from "../base/unicode.js";
import { type Charset, charsetFor, UTF8 } from "../encodings/charsets.js";
import { clean } from "../syntax/characters.js";
import { inTagOrder, parseDeclaration } from "../syntax/declarations.js";
import type { Name } from "../syntax/names.js";
import { Flag } from "../tree/header.js";
import type { Namespace } from "../tree/namespace.js";
import type { MarkupNode, XmlNode } from "../tree/node.js";
import { placed } from "../tree/place.js";
import { preservesSpace } from "../tree/scope.js";
import {
  firstAttribute,
  firstChild,
  hasFlag,
  headerOf,
  isLeaf,
  nameOf,
  nextSibling,
  parentOf,
  type StoredElement,
} from "../tree/storage.js";
import { sorted } from "./attribute-order.js";
import { type OutputBuffer, START } from "./buffer.js";
import { DeclarationPlanner } from "./declaration-planner.js";
import { type EscapeTable, escapesFor } from "./escaping.js";
import { checkDeclaration } from "./given-declaration.js";
import type { OutputOptions } from "./options.js";
import type { SubsetRule } from "./subset-rule.js";

/** Punctuation for the buffer, with the first character in the lowest byte. */
export enum Packed {
  Cr = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Open = 0x3c,
  Close = 0x3e,
  OpenSlash = 0x2f3c,
  SlashClose = 0x3e2f,
  EqualsQuote = 0x223d,
}

/** What the innermost open element holds so far. */
enum ContentSoFar {
  /** Nothing, and its start tag still lacks the `>`. */
  None,
  /** Only empty text. */
  EmptyText,
  Some,
}

/** The two kinds of content that `mixed: false` keeps apart. */
export enum ContentKind {
  Text = 1,
  Element = 2,
}

/** The elements that HTML parsers, of today or of XHTML 1.0's time, give no end tag. */
const VOID = /^(area|base|basefont|br|col|embed|frame|hr|img|input|link|meta|param|source|track|wbr)$/;

/** A depth that no element reaches. A small integer, since `Infinity` would make V8 box the field. */
const INDENTING = 1 << 20;

/** The function that a node brings to write itself. */
export type NodeWriter = (emitter: Emitter, parent: StoredElement | null, node: XmlNode) => void;

/** Turns start tags, text and end tags into XML. The tree walk, `stream` and `Writer` all write through it. */
export class Emitter {
  readonly out: OutputBuffer;
  readonly options: OutputOptions;
  readonly charset: Charset;
  readonly planner = new DeclarationPlanner();
  /** Whether the options ask for an XML declaration. */
  readonly declares: boolean;
  /** The number of open elements. */
  #depth = 0;
  #contentSoFar = ContentSoFar.Some;
  /** The depth from which no white space is added: 0 without `pretty`, and past any depth while indenting. */
  #flatFrom: number;
  /** Whether anything has been written, so that the next thing outside the root starts a new line. */
  begun = false;
  /** The `ContentKind`s seen so far in each open element that is not `mixed`, by depth. */
  readonly #kinds: number[] = [];
  /** Empties the buffer, where what has been written is never taken back. */
  spill: (() => void) | null = null;
  /** What the internal subset of the document says of attributes, if it was read and says anything. */
  subset: SubsetRule | undefined = undefined;
  readonly #textTable: EscapeTable;
  readonly #attributeTable: EscapeTable;
  readonly #encodingName: string;
  /** One level of indentation: a number of spaces, or a text. */
  readonly #indent: number | string;
  readonly #crlf: boolean;
  readonly #width: number | undefined;
  readonly #emptyElements: OutputOptions["emptyElements"];
  readonly #sortAttributes: OutputOptions["sortAttributes"];

  constructor(
    out: OutputBuffer,
    options: OutputOptions,
    charset = options.encoding === undefined ? UTF8 : charsetFor(options.encoding),
  ) {
    const { declaration, indent = 2, pretty = options.indent !== undefined } = options;
    const { name } = charset;
    const needsBom = name === "UTF-16" || name === "UTF-32";
    const { bom = needsBom && !charset.has } = options;
    const escapes = escapesFor(options.escape, charset.lacks);
    this.out = out;
    this.options = options;
    this.charset = charset;
    this.declares =
      declaration === undefined ? name !== "UTF-8" && name !== "US-ASCII" : declaration !== false;
    this.#flatFrom = pretty ? INDENTING : 0;
    this.#textTable = escapes[0];
    this.#attributeTable = escapes[1];
    // Without its mark, the name has to give the byte order: https://www.w3.org/TR/xml/#charencoding
    this.#encodingName = needsBom && !bom && !charset.has ? `${name}LE` : name;
    if (typeof declaration === "string") checkDeclaration(declaration, this.#encodingName, bom);
    this.#indent = indent;
    this.#crlf = options.newline === "\r\n";
    this.#width = options.width;
    this.#emptyElements = options.emptyElements;
    this.#sortAttributes = options.sortAttributes;
    out.end = START;
    out.has = charset.has;
    if (bom && charset.has?.(0xfeff) === false) invalidOption("bom", `false for ${name}`, bom);
    if (bom) out.markup("\uFEFF");
  }

  /** Whether `pretty` adds line breaks at this point. */
  get indenting(): boolean {
    return this.#depth < this.#flatFrom;
  }

  /** Returns a function that takes back all that is written from here on. No element that is open may be closed meanwhile. */
  save(): () => void {
    const { out, planner, subset, begun } = this;
    const { end } = out;
    const plannerDepth = planner.depth;
    const depth = this.#depth;
    const contentSoFar = this.#contentSoFar;
    const flatFrom = this.#flatFrom;
    const kind = this.#kinds.at(depth) ?? 0;
    return () => {
      out.end = end;
      planner.leave(plannerDepth);
      this.subset = subset;
      this.begun = begun;
      this.#depth = depth;
      this.#contentSoFar = contentSoFar;
      this.#flatFrom = flatFrom;
      this.#kinds[depth] = kind;
    };
  }

  /** The XML declaration that the options ask for. */
  get declarationText(): string {
    const { declaration } = this.options;
    return typeof declaration === "string"
      ? declaration
      : `<?xml version="1.0" encoding="${this.#encodingName}"?>`;
  }

  /** Writes an XML declaration. */
  declaration(text = this.declarationText): void {
    this.block();
    this.out.markup(text);
  }

  /**
   * Writes a start tag, all but its `>`. `empty` says that no content will follow. Returns the name for `close`, since
   * the program's own code may run in between and rename the element.
   */
  open(element: StoredElement, empty: boolean): Name {
    const { out, planner } = this;
    const { name, flags } = headerOf(element);
    this.#admit(element);
    planner.enter(element);
    this.subset?.check(element, planner);
    const start = out.end;
    this.#startTag(element, name, false);
    if (this.indenting) {
      const closer = empty ? this.#emptyForm(name).length || 1 : 1;
      if (this.#width && out.columns(start) + closer > this.room(this.#width)) {
        out.end = start;
        this.#startTag(element, name, true);
      }
      if (isFlat(element) || this.subset?.preserves(element)) this.#flatFrom = this.#depth + 1;
    }
    this.#depth++;
    this.#contentSoFar = ContentSoFar.None;
    if (flags & Flag.Unmixed) this.#kinds[this.#depth] = 0;
    return name;
  }

  /** Writes an element that holds only `text`. */
  leaf(element: StoredElement, text: string): void {
    const { out } = this;
    const { name } = headerOf(element);
    if (
      text === "" ||
      firstAttribute(element) !== null ||
      out.has !== undefined ||
      this.subset !== undefined ||
      !this.planner.covers(element)
    ) {
      this.open(element, text === "" && this.#ignoresEmptyText(element));
      this.text(element, text);
      this.close(name);
      return;
    }
    // Half of most documents is such elements. With nothing to declare or lay out, they need not be opened.
    this.#admit(element);
    out.name(Packed.Open, 1, name, Packed.Close, 1);
    this.escaped(text);
    out.name(Packed.OpenSlash, 2, name, Packed.Close, 1);
  }

  /** Writes an end tag, or finishes an empty element. */
  close(name: Name): void {
    const { out } = this;
    const content = this.#contentSoFar;
    const form = content === ContentSoFar.None ? this.#emptyForm(name) : "";
    if (form === "/>") {
      out.packed(Packed.SlashClose, 2);
    } else if (form) {
      out.markup(form);
    } else {
      if (content === ContentSoFar.None) out.packed(Packed.Close, 1);
      else if (content === ContentSoFar.Some && this.indenting) this.newline(this.#depth - 1);
      out.name(Packed.OpenSlash, 2, name, Packed.Close, 1);
    }
    if (this.#flatFrom === this.#depth) this.#flatFrom = INDENTING;
    this.#depth--;
    this.#contentSoFar = ContentSoFar.Some;
    this.planner.leave(this.planner.depth - 1);
  }

  /** Writes text inside `parent`. */
  text(parent: StoredElement | null, text: string): void {
    if (text !== "") {
      this.note(parent, ContentKind.Text);
      this.inline();
      this.escaped(text);
    } else if (this.#contentSoFar === ContentSoFar.None && !this.#ignoresEmptyText(parent)) {
      this.out.packed(Packed.Close, 1);
      this.#contentSoFar = ContentSoFar.EmptyText;
    }
  }

  /** Writes a node inside `parent`, or outside the root. */
  node(parent: StoredElement | null, node: XmlNode): void {
    (node as MarkupNode<NodeWriter>).writer(this, parent, node);
  }

  /** Starts content that gets a line of its own when indenting. */
  block(): void {
    if (this.#contentSoFar === ContentSoFar.None) this.out.packed(Packed.Close, 1);
    if (this.indenting && this.begun) this.newline(this.#depth);
    this.#contentSoFar = ContentSoFar.Some;
    this.begun = true;
  }

  /** Starts content next to which white space would count, so that none is added in this element from here on. */
  inline(): void {
    if (this.#contentSoFar === ContentSoFar.None) this.out.packed(Packed.Close, 1);
    if (this.indenting) this.#flatFrom = this.#depth;
    this.#contentSoFar = ContentSoFar.Some;
  }

  /** Refuses both kinds of content in an element that is not `mixed`. */
  note(parent: StoredElement | null, kind: ContentKind): void {
    if (!parent || !(headerOf(parent).flags & Flag.Unmixed) || !this.#depth) return;
    if ((this.#kinds[this.#depth] || kind) !== kind) refuseMixed(parent);
    this.#kinds[this.#depth] = kind;
  }

  /** Writes character data, escaped. */
  escaped(text: string, table = this.#textTable): void {
    if (!this.out.text(text, table)) this.out.cleanText(this.clean(text), table);
  }

  /** `text` with the `invalidCharacters` option applied. */
  clean(text: string): string {
    return clean(text, this.options.invalidCharacters ?? "error");
  }

  /** Refuses a character that the encoding lacks, in a place where XML has no references. */
  checkEncodable(text: string): void {
    const { has, name } = this.charset;
    if (!has) return;
    for (const character of text) {
      if (!has(codePointAt(character, 0))) {
        fail(
          "UNENCODABLE",
          `${name} lacks ${unicode(character)} of ${show(text)}, where no reference can stand; change it, or use UTF-8`,
        );
      }
    }
  }

  /** How much of `width` the indentation leaves. */
  room(width: number): number {
    const indent = this.#indent;
    return width - this.#depth * (typeof indent === "string" ? indent.length : indent);
  }

  /** Starts a line at `depth`. */
  newline(depth: number): void {
    const { out } = this;
    const indent = this.#indent;
    if (this.#crlf) out.packed(Packed.Cr, 1);
    out.line(typeof indent === "string" ? 0 : indent * depth);
    if (typeof indent === "string") for (let i = 0; i < depth; i++) out.markup(indent);
  }

  /** Writes one attribute, after a space or on a new line. */
  attribute(element: StoredElement, name: Name, value: string, broken: boolean): void {
    try {
      if (this.out.has) this.checkEncodable(name.text);
      if (broken) this.newline(this.#depth + 1);
      this.out.name(Packed.Space, broken ? 0 : 1, name, Packed.EqualsQuote, 2);
      this.escaped(value, this.#attributeTable);
      this.out.packed(Packed.Quote, 1);
    } catch (error) {
      throw placed(error, element, name.text);
    }
  }

  #admit(element: StoredElement): void {
    checkDepth(this.#depth);
    this.note(parentOf(element), ContentKind.Element);
    this.block();
  }

  #startTag(element: StoredElement, name: Name, broken: boolean): void {
    if (this.out.has) this.checkEncodable(name.text);
    this.out.name(Packed.Open, 1, name, 0, 0);
    if (this.planner.declarations) this.#declarationsAndAttributes(element, broken);
    else this.#attributes(element, broken);
  }

  // It is a method of its own, so that a tag without declarations does not pay for the closures.
  #declarationsAndAttributes(element: StoredElement, broken: boolean): void {
    inTagOrder(
      this.planner.declarations,
      (namespace) => this.#declare(element, namespace, broken),
      () => this.#attributes(element, broken),
    );
  }

  #attributes(element: StoredElement, broken: boolean): void {
    let each = this.planner.attributes;
    if (this.#sortAttributes && each?.next) each = sorted(each, nameOf(element).text, this.#sortAttributes);
    for (; each; each = each.next) this.attribute(element, each.name, each.value, broken);
  }

  #declare(element: StoredElement, { prefix, uri }: Namespace, broken: boolean): void {
    const { name, literal } = parseDeclaration(prefix, uri);
    if (literal && !broken && !this.out.has) {
      this.out.name(Packed.Space, 1, name, Packed.EqualsQuote, 2);
      this.out.name(0, 0, literal, Packed.Quote, 1);
    } else {
      this.attribute(element, name, uri, broken);
    }
  }

  /** Whether `element` is written as empty if it holds only `""`. HTML reads `<br></br>` as two breaks. */
  #ignoresEmptyText(element: StoredElement | null): boolean {
    return (
      this.options.selfClose ||
      (this.#emptyElements === "html" && element !== null && VOID.test(nameOf(element).local))
    );
  }

  /** What ends the start tag of an empty element, or `""` if it gets an end tag. */
  #emptyForm(name: Name): string {
    const style = this.#emptyElements;
    if (style === "html") return VOID.test(name.local) ? " />" : "";
    return style === "paired" ? "" : style === "spaced" ? " />" : "/>";
  }
}

/** Refuses an element that holds text beside elements although it is not `mixed`. */
export function refuseMixed(element: StoredElement): never {
  const message = "An element with mixed: false holds both text and elements; remove one, or allow both";
  throw placed(new MaXMLError("MIXED_CONTENT", message), element);
}

/** Whether what is known of an element rules out white space inside it. */
export function isFlat(element: StoredElement): boolean {
  if (hasFlag(element, Flag.Inline) || preservesSpace(element, false)) return true;
  for (
    let child = hasFlag(element, Flag.LeafChild) ? firstChild(element) : null;
    child;
    child = nextSibling(child)
  ) {
    if (!isLeaf(child)) continue;
    const { value } = child;
    if (typeof value === "string" ? value : value.kind === "cdata" || value.kind === "raw") return true;
  }
  return false;
}
