import type { Charset } from "../encodings/charsets.js";
import { checkSize } from "../limits.js";
import { OutputBuffer } from "../output/buffer.js";
import { Emitter } from "../output/emitter.js";
import { type EscapeTable, escapeTable } from "../output/escaping.js";
import type { Name } from "../syntax/names.js";
import type { XmlNode } from "../tree/node.js";
import { type Bytes, concatenate } from "../unicode.js";
import type { Source, Span } from "./spans.js";

/** By the characters that they escape. */
const tables = new Map<string, EscapeTable>();

/** White space and XML's delimiters, which no encoding that extends ASCII uses inside another character. */
function isPunctuation(code: number): boolean {
  return code < 0x30 || (code > 0x39 && code < 0x40);
}

/** The text of an edited file, put together from ranges of the input and new text. */
export class Revision {
  /** The file's line ending. */
  readonly newline: string;
  readonly #input: string;
  readonly #emitter: Emitter;
  readonly #pieces: (string | [start: number, end: number])[] = [];
  #size = 0;

  constructor(input: string, charset: Charset) {
    this.#input = input;
    this.newline = /\r\n?|\n/.exec(input)?.[0] ?? "\n";
    this.#emitter = new Emitter(new OutputBuffer(64), { bom: false }, charset);
  }

  /** Adds markup that is ready. */
  add(text: string): void {
    this.#size += text.length;
    checkSize(this.#size);
    if (text) this.#pieces.push(text);
  }

  /** Adds a piece of the input or of an entity. */
  copy({ text }: Source, start: number, end: number): void {
    if (text !== this.#input) {
      this.add(this.#withLineEnds(text.slice(start, end)));
      return;
    }
    const last = this.#pieces.at(-1);
    this.#size += end - start;
    if (typeof last === "object" && last[1] === start) last[1] = end;
    else if (start < end) this.#pieces.push([start, end]);
  }

  /** Adds text as it was spelled. */
  copyText({ source, start, end }: Span): void {
    const head = this.#joint(source.text.slice(start, Math.min(end, start + 2)));
    this.copy(source, start + head, end);
  }

  /** Adds new text, escaped. */
  text(text: string): void {
    const escaped = this.#withLineEnds(this.#escaped(text, ""));
    this.add(escaped.slice(this.#joint(escaped.slice(0, 2))));
  }

  /** Adds the value of an attribute, in its quotes. */
  value(value: string, quote: string): void {
    this.add(quote + this.#escaped(value, `\n\t${quote}`) + quote);
  }

  name({ text }: Name): void {
    this.#emitter.checkEncodable(text);
    this.add(text);
  }

  node(node: XmlNode): void {
    if (node.kind === "wrapped") {
      this.text(node.text);
      return;
    }
    this.#emitter.node(null, node);
    this.add(this.#withLineEnds(this.#emitter.out.takeString()));
  }

  toString(): string {
    return this.#pieces.map((piece) => this.#textOf(piece)).join("");
  }

  /**
   * The bytes, with those of `input` for all that is copied. It serves encodings in which a character has two codes, so
   * that encoding the text again could give the other.
   */
  splice(input: Uint8Array, encode: (text: string) => Uint8Array): Bytes {
    const offsets = new Map<number, number>();
    const text = this.#input;
    let at = 0;
    let offset = 0;
    const toPunctuation = (): void => {
      while (offset < input.length && !isPunctuation(input[offset] ?? 0)) offset++;
    };
    // Every cut is beside punctuation, and the nth of that in the text is the nth in the bytes.
    for (const cut of this.#pieces
      .flatMap((piece) => (typeof piece === "string" ? [] : piece))
      .sort((a, b) => a - b)) {
      for (; at < cut; at++) {
        if (!isPunctuation(text.charCodeAt(at))) continue;
        toPunctuation();
        offset++;
      }
      if (cut > 0 && !isPunctuation(text.charCodeAt(cut - 1))) toPunctuation();
      offsets.set(cut, offset);
    }
    return concatenate(
      this.#pieces.map((piece) =>
        typeof piece === "string"
          ? encode(piece)
          : input.subarray(offsets.get(piece[0]), offsets.get(piece[1])),
      ),
    );
  }

  #textOf(piece: string | [number, number]): string {
    return typeof piece === "string" ? piece : this.#input.slice(...piece);
  }

  /** Keeps text that starts with `head` from forming `]]>` or CRLF with what came before. Returns how much of it is dealt with. */
  #joint(head: string): number {
    if (!/^(\n|\]?>)/.test(head)) return 0;
    const tail = this.#pieces
      .slice(-2)
      .map((piece) => this.#textOf(piece).slice(-2))
      .join("");
    if (head[0] === "\n") {
      if (tail.endsWith("\r")) this.add("\n");
      return 0;
    }
    const brackets = head.slice(0, head.indexOf(">"));
    if (!(tail + brackets).endsWith("]]")) return 0;
    this.add(`${brackets}&gt;`);
    return brackets.length + 1;
  }

  #withLineEnds(text: string): string {
    return text.replace(/\r\n?|\n/g, this.newline);
  }

  #escaped(text: string, more: string): string {
    const escaped = `&<>\r${more}${this.#emitter.charset.lacks ?? ""}`;
    const table = tables.get(escaped) ?? escapeTable(escaped);
    tables.set(escaped, table);
    this.#emitter.escaped(text, table);
    return this.#emitter.out.takeString();
  }
}
