import type { MaXMLError } from "../errors.js";
import { errorIn } from "../syntax/position.js";
import { CharacterData } from "./character-data.js";
import { ContentScanner } from "./content-scanner.js";
import { Entities } from "./entities.js";
import type { Declared, Handler, ScanSettings } from "./handler.js";
import { cannotCarry, MISPLACED_DECLARATION, Reader } from "./reader.js";
import { DoctypeScanner } from "./subset.js";
import { TokenEnd } from "./token-end.js";
import { WaitingText } from "./waiting-text.js";
import { readDeclaration, startsDeclaration, type XmlDeclaration } from "./xml-declaration.js";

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
  readonly reader: Reader;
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
    this.reader = new Reader("", settings);
    this.#handler = handler;
    this.#content = new ContentScanner(this.reader, handler);
  }

  /** Scans the next piece, as far as its tokens are whole. After the last, the document must be complete. */
  write(piece: string, isLast: boolean): void {
    const { reader } = this;
    const waiting = this.#waiting;
    waiting?.add(piece);
    if (waiting && !isLast && !this.#tokenEnd?.endsIn(piece)) return;
    this.#content.noteLines();
    reader.refill(waiting ? waiting.take() : piece);
    this.#waiting = null;
    this.#isFinal = isLast;
    // Without repairs no tag holds a `<`, so the text and tags before the last one are whole.
    this.#horizon = isLast ? reader.text.length : reader.settings.repair ? 0 : reader.text.lastIndexOf("<");
    this.resume();
  }

  /** Stops after the token that is being read. */
  pause(): void {
    this.isPaused = true;
    this.#content.horizon = 0;
  }

  resume(): void {
    const { reader } = this;
    const { text } = reader;
    const content = this.#content;
    this.isPaused = false;
    content.horizon = this.#horizon;
    for (content.run(); !this.isPaused; content.run()) {
      if (content.depth === 0) this.#skipPadding();
      if (reader.at === text.length) {
        if (this.#isFinal) this.#finish();
        return;
      }
      if (!this.#isFinal && !this.#isWhole()) return;
      if (content.depth > 0) content.step();
      else this.#outsideRoot();
    }
  }

  /** What a reference that has been read stands for, in a value or in text. */
  expand(reference: string, inValue: boolean): string {
    const reader = new Reader(inValue ? `"${reference}"` : reference, this.reader.settings);
    const { declared, knowsXhtml } = this.#content.entities;
    const data = new CharacterData(reader, Object.assign(new Entities(reader), { declared, knowsXhtml }));
    return inValue ? data.value() : data.text();
  }

  /** An error at the end of what has been written, for a fault in the bytes that come next. */
  errorAtEnd(message: string): MaXMLError {
    const { reader } = this;
    const { input } = reader;
    return (
      this.#waiting?.errorAtEnd(message) ??
      errorIn(input, input.length, "MALFORMED", message, reader.positionAt(input.length))
    );
  }

  #isWhole(): boolean {
    const { reader } = this;
    this.#tokenEnd ??= new TokenEnd(Boolean(reader.settings.repair));
    if (this.#tokenEnd.isWhole(reader.text, reader.at, this.#content.depth === 0)) return true;
    this.#waiting = new WaitingText(reader);
    return false;
  }

  /** Passes white space outside the root, and with `repair` what else people's tools leave there. */
  #skipPadding(): void {
    const { reader } = this;
    const isStart = this.#phase === Phase.Start;
    if (isStart && reader.dropped + reader.at === 0 && reader.take("\uFEFF")) this.#declarationAt = 1;
    for (reader.space(); reader.at < reader.text.length; reader.space()) {
      const character = reader.text.charAt(reader.at);
      const isControl = character < " " || (character >= "\x7F" && character <= "\x9F");
      if (isStart ? character !== "\uFEFF" : !isControl || this.#phase !== Phase.Root) return;
      if (!this.#inPadding)
        reader.mend(character < " " ? cannotCarry(character) : this.#strayText(), reader.at);
      this.#inPadding = true;
      reader.at++;
    }
  }

  #outsideRoot(): void {
    const { reader } = this;
    const { text, at } = reader;
    const phase = this.#phase;
    const content = this.#content;
    if (text[at] !== "<") reader.fail(this.#strayText());
    if (phase === Phase.Start) this.#phase = Phase.Prolog;
    if (phase === Phase.Start && startsDeclaration(text, at)) {
      if (reader.dropped + at !== this.#declarationAt && !this.#inPadding)
        reader.mend(MISPLACED_DECLARATION, at);
      this.declaration = readDeclaration(reader);
    } else if (phase < Phase.AfterDoctype && reader.take("<!DOCTYPE")) {
      const doctype = new DoctypeScanner(
        reader,
        content.entities,
        this.declaration?.standalone === true,
      ).doctype();
      this.#phase = Phase.AfterDoctype;
      content.tags.attributeLists = doctype.attributeLists;
      this.#handler.doctype?.(doctype, at, reader.at);
    } else if (!content.misc()) {
      if (phase === Phase.Root || text[at + 1] === "!") reader.fail(this.#strayText());
      this.#phase = Phase.Root;
      content.startTag();
    }
    this.#inPadding = false;
  }

  #finish(): void {
    this.#content.expectClosed();
    if (this.#phase !== Phase.Root) this.reader.fail(this.#strayText());
  }

  /** The message for what cannot stand here, outside the root. */
  #strayText(): string {
    const { input } = this.reader;
    if (this.#phase === Phase.Root)
      return "Only comments and instructions can follow the root; for several elements use parseFragment()";
    const rest = this.#phase === Phase.Start ? input.slice(this.reader.at) : "<";
    if (!rest) return "The input is empty";
    if (/^[^<\n\uFEFF]{0,500}[./\\][^<\n]{1,500}$/.test(rest))
      return "The input looks like a file's path or a URL; read the file, and pass its content";
    return "Expected the root element; before it can stand only comments, instructions and one <!DOCTYPE>";
  }
}
