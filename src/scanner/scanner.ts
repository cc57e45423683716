import type { MaXMLError } from "../base/errors.js";
import { errorIn } from "../syntax/position.js";
import type { XmlDeclaration } from "../syntax/xml-declaration.js";
import { CharacterData } from "./character-data.js";
import { ContentScanner } from "./content-scanner.js";
import { ANOTHER_DOCUMENT, Cursor, cannotCarry, MISPLACED_DECLARATION } from "./cursor.js";
import { Entities } from "./entities.js";
import type { Declared, Handler, ScanSettings } from "./handler.js";
import { DoctypeScanner } from "./subset.js";
import { TokenEnd } from "./token-end.js";
import { WaitingText } from "./waiting-text.js";
import { readDeclaration, startsDeclaration } from "./xml-declaration.js";

/** How far a [document](https://www.w3.org/TR/xml/#NT-document) has been read. */
enum Phase {
  /** Nothing but byte order marks and white space. */
  Start,
  Prolog,
  AfterDoctype,
  /** The root has begun. */
  Root,
}

/**
 * Reads a document from pieces of text that may be cut anywhere, and tells a handler what it finds. It scans only whole
 * tokens, so the handler's calls and the first error do not depend on the cuts.
 */
export class Scanner<N extends Declared> {
  readonly cursor: Cursor;
  /** What the XML declaration says, once it has been read. */
  declaration: XmlDeclaration | undefined;
  /** Whether the handler has asked for a break, after which `resume` goes on. */
  isPaused = false;
  readonly #handler: Handler<N>;
  readonly #content: ContentScanner<N>;
  #phase = Phase.Start;
  #isFinal = false;
  #horizon = 0;
  /** Where the XML declaration may stand. */
  #declarationAt = 0;
  /** Whether the padding that is being skipped has been reported. */
  #inPadding = false;
  #tokenEnd: TokenEnd | undefined;
  /** What has come since the text at hand ended inside a token. */
  #waiting: WaitingText | null = null;

  constructor(handler: Handler<N>, settings: ScanSettings) {
    this.cursor = new Cursor("", settings);
    this.#handler = handler;
    this.#content = new ContentScanner(this.cursor, handler);
  }

  /** Scans the next piece, as far as its tokens are whole. After the last, the document must be complete. */
  write(piece: string, isLast: boolean): void {
    const { cursor } = this;
    const waiting = this.#waiting;
    waiting?.add(piece);
    if (waiting && !isLast && !this.#tokenEnd?.endsIn(piece)) return;
    this.#content.noteLines();
    cursor.refill(waiting ? waiting.take() : piece);
    this.#waiting = null;
    this.#isFinal = isLast;
    // Without repairs no tag holds a `<`, so the text and tags before the last one are whole.
    this.#horizon = isLast ? cursor.text.length : cursor.settings.repair ? 0 : cursor.text.lastIndexOf("<");
    this.resume();
  }

  /** Stops after the token that is being read. */
  pause(): void {
    this.isPaused = true;
    this.#content.horizon = 0;
  }

  resume(): void {
    const { cursor } = this;
    const { text } = cursor;
    const content = this.#content;
    this.isPaused = false;
    content.horizon = this.#horizon;
    for (content.run(); !this.isPaused; content.run()) {
      if (content.depth === 0) this.#skipPadding();
      if (cursor.at === text.length) {
        if (this.#isFinal) this.#finish();
        return;
      }
      if (!this.#isFinal && !this.#isWhole()) return;
      if (content.depth > 0) content.step();
      else this.#outsideRoot();
    }
  }

  /** The entities that the document has declared so far. */
  get entities(): Entities {
    return this.#content.entities;
  }

  /** An error at the end of what has been written, for a fault in the bytes that come next. */
  errorAtEnd(message: string): MaXMLError {
    const { cursor } = this;
    const { input } = cursor;
    return (
      this.#waiting?.errorAtEnd(message) ??
      errorIn(input, input.length, "MALFORMED", message, cursor.positionAt(input.length))
    );
  }

  #isWhole(): boolean {
    const { cursor } = this;
    this.#tokenEnd ??= new TokenEnd(Boolean(cursor.settings.repair));
    if (this.#tokenEnd.isWhole(cursor.text, cursor.at, this.#content.depth === 0)) return true;
    this.#waiting = new WaitingText(cursor);
    return false;
  }

  /** Passes white space outside the root, and with `repair` what else people's tools leave there. */
  #skipPadding(): void {
    const { cursor } = this;
    const isStart = this.#phase === Phase.Start;
    if (isStart && cursor.dropped + cursor.at === 0 && cursor.take("\uFEFF")) this.#declarationAt = 1;
    for (cursor.space(); cursor.at < cursor.text.length; cursor.space()) {
      const character = cursor.text.charAt(cursor.at);
      const isControl = character < " " || (character >= "\x7F" && character <= "\x9F");
      if (isStart ? character !== "\uFEFF" : !isControl || this.#phase !== Phase.Root) return;
      if (!this.#inPadding)
        cursor.mend(character < " " ? cannotCarry(character) : this.#strayText(), cursor.at);
      this.#inPadding = true;
      cursor.at++;
    }
  }

  #outsideRoot(): void {
    const { cursor } = this;
    const { text, at } = cursor;
    const phase = this.#phase;
    const content = this.#content;
    if (text[at] !== "<") cursor.fail(this.#strayText());
    if (phase === Phase.Start) this.#phase = Phase.Prolog;
    if (phase === Phase.Start && startsDeclaration(text, at)) {
      if (cursor.dropped + at !== this.#declarationAt && !this.#inPadding)
        cursor.mend(MISPLACED_DECLARATION, at);
      this.declaration = readDeclaration(cursor);
      cursor.hasBegun = true;
    } else if (phase < Phase.AfterDoctype && cursor.take("<!DOCTYPE")) {
      const doctype = new DoctypeScanner(
        cursor,
        content.entities,
        this.declaration?.standalone === true,
      ).doctype();
      this.#phase = Phase.AfterDoctype;
      content.tags.attributeLists = doctype.attributeLists;
      this.#handler.doctype?.(doctype, at, cursor.at);
    } else if (!content.misc()) {
      if (phase === Phase.Root || text[at + 1] === "!") cursor.fail(this.#strayText());
      this.#phase = Phase.Root;
      cursor.hasBegun = true;
      content.startTag();
    }
    this.#inPadding = false;
  }

  #finish(): void {
    this.#content.expectClosed();
    if (this.#phase !== Phase.Root) this.cursor.fail(this.#strayText());
  }

  /** The message for what cannot stand here, outside the root. */
  #strayText(): string {
    const { input, at } = this.cursor;
    if (this.#phase === Phase.Root) {
      return /^(\uFEFF|<[^/!]|<!D)/.test(input.slice(at, at + 3))
        ? `${ANOTHER_DOCUMENT}, or for several elements use parseFragment()`
        : "Only comments and instructions can follow the root; for several elements use parseFragment()";
    }
    const rest = this.#phase === Phase.Start ? input.slice(at) : "<";
    if (!rest) return "The input is empty";
    if (/^[^<\n\uFEFF]{0,500}[./\\][^<\n]{1,500}$/.test(rest))
      return "The input looks like a file's path or a URL; read the file, and pass its content";
    return "Expected the root element; before it can stand only comments, instructions and one <!DOCTYPE>";
  }
}

/** What a reference that `scanner` has read stands for, in a value or in text. */
export function expandReference(scanner: Scanner<Declared>, reference: string, inValue: boolean): string {
  const cursor = new Cursor(inValue ? `"${reference}"` : reference, scanner.cursor.settings);
  const { declared, knowsXhtml } = scanner.entities;
  const data = new CharacterData(cursor, Object.assign(new Entities(cursor), { declared, knowsXhtml }));
  return inValue ? data.value() : data.text();
}
