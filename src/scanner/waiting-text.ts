import type { MaXMLError } from "../errors.js";
import { MAX_INPUT, TOKEN_TOO_LARGE } from "../limits.js";
import { errorIn, type LineCounter } from "../syntax/position.js";
import { TextBuilder } from "../text-builder.js";
import type { Reader } from "./reader.js";

/** The pieces of a token that is not whole yet. They follow the text that `reader` has at hand. */
export class WaitingText {
  readonly #reader: Reader;
  #size: number;
  /** What `#lines` has passed, and the rest. */
  readonly #counted = new TextBuilder();
  readonly #fresh = new TextBuilder();
  #lines: LineCounter | undefined;
  #tail = "";

  constructor(reader: Reader) {
    this.#reader = reader;
    this.#size = reader.text.length - reader.at;
  }

  add(piece: string): void {
    const reader = this.#reader;
    this.#size += piece.length;
    if (this.#size > MAX_INPUT) reader.fail(TOKEN_TOO_LARGE, reader.at, "TOO_LARGE");
    this.#fresh.add(piece);
  }

  take(): string {
    return this.#counted.take() + this.#fresh.take();
  }

  /** An error after the last piece. */
  errorAtEnd(message: string): MaXMLError {
    const { input, lines } = this.#reader;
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
