import type { MaXMLError } from "../base/errors.js";
import { MAX_INPUT, TOKEN_TOO_LARGE } from "../base/limits.js";
import { TextBuilder } from "../base/text-builder.js";
import { errorIn, type LineCounter } from "../syntax/position.js";
import type { Cursor } from "./cursor.js";

/** The pieces of a token that is not whole yet. They follow the text that `cursor` has at hand. */
export class WaitingText {
  readonly #cursor: Cursor;
  #size: number;
  /** What `#lines` has passed, and the rest. */
  readonly #counted = new TextBuilder();
  readonly #fresh = new TextBuilder();
  #lines: LineCounter | undefined;
  #tail = "";

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
    this.#size = cursor.text.length - cursor.at;
  }

  add(piece: string): void {
    const cursor = this.#cursor;
    this.#size += piece.length;
    if (this.#size > MAX_INPUT) cursor.fail(TOKEN_TOO_LARGE, cursor.at, "TOO_LARGE");
    this.#fresh.add(piece);
  }

  take(): string {
    return this.#counted.take() + this.#fresh.take();
  }

  /** An error after the last piece. */
  errorAtEnd(message: string): MaXMLError {
    const { input, lines } = this.#cursor;
    const fresh = this.#fresh.take();
    this.#counted.add(fresh);
    if (!this.#lines) {
      this.#lines = lines.fork().drop(input, input.length);
      this.#tail = input;
    }
    this.#tail = (this.#tail.slice(-24) + fresh).slice(-24);
    return errorIn(
      this.#tail,
      24,
      "MALFORMED",
      message,
      this.#lines.drop(fresh, fresh.length).positionAt("", 0),
    );
  }
}
