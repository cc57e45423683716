import type { Position } from "../base/errors.js";
import { type ErrorCode, MaXMLError, show } from "../base/errors.js";

/** Gives the line and the column of offsets in a text that comes in pieces. A call costs the distance from the last. */
export class LineCounter {
  #at = 0;
  #line = 1;
  #column = 1;
  /** The column at the start of the current text, and the character before that. `""` stands for the very start. */
  #firstColumn = 1;
  #before = "";

  positionAt(text: string, offset: number): Position {
    if (offset >= this.#at) {
      const [breaks, width, wraps] = this.#measure(text, this.#at, offset);
      this.#line += breaks;
      this.#column = (wraps ? 1 : this.#column) + width;
    } else {
      const [breaks, width, wraps] = this.#measure(text, offset, this.#at);
      let start = offset;
      while (wraps && start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
      this.#line -= breaks;
      this.#column = wraps
        ? (start ? 1 : this.#firstColumn) + this.#measure(text, start, offset)[1]
        : this.#column - width;
    }
    this.#at = offset;
    return { line: this.#line, column: this.#column };
  }

  /** Forgets the first `count` units of `text`. Offsets count from there on. */
  drop(text: string, count: number): this {
    this.#firstColumn = this.positionAt(text, count).column;
    this.#before = text[count - 1] ?? this.#before;
    this.#at = 0;
    return this;
  }

  /** A counter that goes on by itself from here. */
  fork(): LineCounter {
    const copy = new LineCounter();
    copy.#at = this.#at;
    copy.#line = this.#line;
    copy.#column = this.#column;
    copy.#before = this.#before;
    return copy;
  }

  /** The line breaks in a range, and the characters after the last. A byte order mark does not count, and a surrogate pair counts once. */
  #measure(text: string, from: number, to: number): [breaks: number, width: number, wraps: boolean] {
    const part = text.slice(from, to);
    let breaks = 0;
    let last = -1;
    for (let i = part.indexOf("\n"); i >= 0; i = part.indexOf("\n", i + 1)) {
      if ((text[from + i - 1] ?? this.#before) !== "\r") breaks++;
      last = i;
    }
    for (let i = part.indexOf("\r"); i >= 0; i = part.indexOf("\r", i + 1)) {
      breaks++;
      last = Math.max(last, i);
    }
    let width = part.length - last - 1;
    if (last < 0 && from === 0 && !this.#before && part[0] === "\uFEFF") width--;
    const second = /[\uDC00-\uDFFF]/g;
    for (second.lastIndex = last + 1; second.test(part); ) width--;
    return [breaks, width, last >= 0];
  }
}

/** An error about the XML at `offset` of `text`, with its line, its column and the few characters there. */
export function errorIn(
  text: string,
  offset: number,
  code: ErrorCode,
  message: string,
  position = new LineCounter().positionAt(text, offset),
): MaXMLError {
  const excerpt =
    offset < text.length
      ? show(text.slice(offset, offset + 24))
      : `the end${text && ` of ${show(text.slice(-24))}`}`;
  return new MaXMLError(code, message, undefined, { position, excerpt });
}
