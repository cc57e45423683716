import { checkSize } from "../../base/limits.js";
import { isPrivateUse } from "../../base/unicode.js";
import type { Charset } from "../../encodings/charsets.js";
import { OutputBuffer } from "../../output/buffer.js";
import { Emitter } from "../../output/emitter.js";
import { type EscapeTable, escapeTable } from "../../output/escaping.js";
import { replaceRuns, withLineFeeds } from "../../syntax/characters.js";
import type { XmlNode } from "../../tree/node.js";
import type { Source } from "../compare/spans.js";
import type { Habits } from "../plan/habits.js";
import type { AttributePlan } from "../plan/plan.js";
import type { TextPart } from "../plan/spelling.js";

/** By the characters that they escape. */
const tables = new Map<string, EscapeTable>();

/** A piece of a revision: new text, or a range of the input. */
export type Slice = string | [start: number, end: number];

/** The text of an edited file, put together from ranges of the input and new text. */
export class Revision {
  readonly slices: Slice[] = [];
  readonly #input: string;
  readonly #newline: string;
  readonly #habits: Habits;
  readonly #charset: Charset;
  #emitter: Emitter | undefined;
  #size = 0;

  constructor(input: string, habits: Habits, charset: Charset) {
    this.#input = input;
    this.#newline = habits.newline;
    this.#habits = habits;
    this.#charset = charset;
  }

  /** Adds markup that is ready. */
  add(text: string): void {
    const last = this.slices.at(-1);
    this.#size += text.length;
    checkSize(this.#size);
    // New text often equals what comes next in the input. The current slice then grows, and no new piece is needed.
    if (typeof last === "object" && this.#input.startsWith(text, last[1])) last[1] += text.length;
    else if (text) this.slices.push(text);
  }

  /** Adds a piece of the input or of an entity. */
  copy({ text }: Source, start: number, end: number): void {
    if (text !== this.#input) {
      this.add(this.#withLineEnds(text.slice(start, end)));
      return;
    }
    const last = this.slices.at(-1);
    this.#size += end - start;
    if (typeof last === "object" && last[1] === start) last[1] = end;
    else if (start < end) this.slices.push([start, end]);
  }

  /** Adds text, or with `quote` a value between such quotes. */
  text(parts: readonly TextPart[], quote = ""): void {
    for (const part of parts) {
      if ("source" in part) {
        const { source, start, end } = part;
        this.copy(
          source,
          start + this.#joint(source.text.slice(start, Math.min(end, start + 2)), quote),
          end,
        );
      } else {
        const text = this.#withLineEnds("fresh" in part ? this.#escaped(part.fresh, quote) : part.inCdata);
        this.add(text.slice(this.#joint(text.slice(0, 2), quote)));
      }
    }
  }

  attribute({ gap, name, head, equals, quote, value }: AttributePlan): void {
    this.add(gap);
    if (head) {
      this.copy(head.source, head.start, head.end);
    } else {
      this.name("", name);
      this.add(equals + quote);
    }
    this.text(value, quote);
    this.add(quote);
  }

  name(opener: string, name: string): void {
    if (this.#charset.has) this.#writer().checkEncodable(name);
    this.add(opener + name);
  }

  node(node: XmlNode): void {
    if (node.kind === "wrapped") {
      this.text([{ fresh: node.text }]);
      return;
    }
    const emitter = this.#writer();
    emitter.out.has = this.#charset.has;
    emitter.node(null, node);
    this.add(this.#withLineEnds(emitter.out.takeString()));
  }

  toString(): string {
    return this.slices.map((slice) => this.#textOf(slice)).join("");
  }

  #writer(): Emitter {
    this.#emitter ??= new Emitter(new OutputBuffer(64), { bom: false }, this.#charset);
    return this.#emitter;
  }

  #textOf(slice: Slice): string {
    return typeof slice === "string" ? slice : this.#input.slice(...slice);
  }

  /** Keeps text that starts with `head` from forming `]]>` or CRLF with what came before. Returns how much of it is dealt with. */
  #joint(head: string, quote: string): number {
    if (!/^(\n|\]?>)/.test(head)) return 0;
    const tail = this.slices
      .slice(-2)
      .map((slice) => this.#textOf(slice).slice(-2))
      .join("");
    if (head[0] === "\n") {
      if (tail.endsWith("\r")) this.add("\n");
      return 0;
    }
    const brackets = head.slice(0, head.indexOf(">"));
    if (quote || !(tail + brackets).endsWith("]]")) return 0;
    this.add(`${brackets}&gt;`);
    return brackets.length + 1;
  }

  #withLineEnds(text: string): string {
    return this.#newline === "\n" ? withLineFeeds(text) : replaceRuns(text, /\r\n?|\n/g, this.#newline);
  }

  #escaped(text: string, quote: string): string {
    const { has, lacks = "" } = this.#charset;
    if (!lacks && /^[\w .,:;/-]*$/.test(text)) return text;
    const optional = (each: string): boolean =>
      text.includes(each) && (this.#habits.escapes(each) ?? each === ">");
    const escaped = `&<\r${quote ? `>\n\t${quote}` : [...`>'"`].filter(optional).join("")}${lacks}`;
    const table = tables.get(escaped) ?? escapeTable(escaped, ">");
    const emitter = this.#writer();
    tables.set(escaped, table);
    // An editor shows no character for private use, so people write those as references.
    emitter.out.has = (codePoint) => !isPrivateUse(codePoint) && has?.(codePoint) !== false;
    emitter.escaped(text, table);
    return emitter.out.takeString();
  }
}
