import { wrongType } from "../base/arguments.js";
import { Char } from "../base/char-codes.js";
import { MAX_INPUT } from "../base/limits.js";
import { concatenate } from "../base/unicode.js";
import type { Encoding } from "../encodings/charsets.js";
import { chunkDecoderFor } from "../encodings/chunk-decoder.js";
import type { Declared } from "../scanner/handler.js";
import type { Scanner } from "../scanner/scanner.js";
import { ByteFeed } from "./byte-feed.js";
import { charsetOf } from "./detection.js";
import { asTextOrBytes } from "./parse.js";

/** A chunk is scanned in pieces of at most this size, so that a large one is never held as text all at once. */
const PIECE_SIZE = 65_536;

/** Gives a scanner the chunks of a source, which are all bytes or all strings, one piece at a time. */
export class ChunkFeed {
  readonly #scanner: Scanner<Declared>;
  readonly #encoding: string | Encoding | undefined;
  /** It is made once enough bytes have come to tell their encoding. */
  #bytes: ByteFeed | undefined;
  /** The first pieces, until they hold a `>` and the rest of its character. */
  readonly #head: Uint8Array[] = [];
  #headSize = 0;
  #headEnd = MAX_INPUT;
  #chunk: string | Uint8Array | undefined;
  #at = 0;

  constructor(scanner: Scanner<Declared>, encoding: string | Encoding | undefined) {
    this.#scanner = scanner;
    this.#encoding = encoding;
  }

  /** Takes the next chunk, once `step` has asked for more. `isLent` says that its producer may use its memory again. */
  push(value: unknown, isLent: boolean): void {
    const chunk = asTextOrBytes(value) ?? wrongType("A chunk", "a string or a Uint8Array", value);
    const isText = typeof chunk === "string";
    if (this.#chunk !== undefined && isText !== (typeof this.#chunk === "string"))
      wrongType("A chunk", `${isText ? "bytes" : "a string"}, as those before it were`, value);
    // A single piece is decoded before anything else runs.
    this.#chunk = !isText && isLent && chunk.length > PIECE_SIZE ? new Uint8Array(chunk) : chunk;
    this.#at = 0;
  }

  end(): void {
    if (typeof this.#chunk === "object") this.#pushBytes(new Uint8Array(0), true);
    else this.#scanner.write("", true);
  }

  /** Gives the scanner one more piece, or returns `false` if it needs another chunk for that. */
  step(): boolean {
    const chunk = this.#chunk ?? "";
    const start = this.#at;
    if (this.#bytes?.step()) return true;
    if (start >= chunk.length) return false;
    this.#at += PIECE_SIZE;
    if (typeof chunk === "string") this.#scanner.write(chunk.slice(start, this.#at), false);
    else this.#pushBytes(chunk.subarray(start, this.#at), false);
    return true;
  }

  #pushBytes(bytes: Uint8Array, isLast: boolean): void {
    if (!this.#bytes) {
      const end = bytes.indexOf(Char.GreaterThan);
      // Four bytes tell UTF-16 and UTF-32 from the rest, and complete a character in either.
      if (end >= 0) this.#headEnd = Math.min(this.#headEnd, Math.ceil((this.#headSize + end + 1) / 4) * 4);
      this.#head.push(new Uint8Array(bytes));
      this.#headSize += bytes.length;
      if (!isLast && this.#headSize < this.#headEnd) return;
      bytes = concatenate(this.#head.splice(0));
      const charset = charsetOf(bytes, this.#encoding, this.#scanner.cursor);
      this.#bytes = new ByteFeed(this.#scanner, charset, chunkDecoderFor(charset));
    }
    this.#bytes.push(bytes, isLast);
  }
}
