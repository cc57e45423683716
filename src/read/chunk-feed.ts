import { wrongType } from "../base/arguments.js";
import type { Encoding } from "../encodings/charsets.js";
import type { Declared } from "../scanner/handler.js";
import type { Scanner } from "../scanner/scanner.js";
import { ByteFeed } from "./byte-feed.js";
import { asTextOrBytes } from "./parse.js";

/** A chunk is scanned in pieces of at most this size, so that a large one is never held as text all at once. */
const PIECE_SIZE = 1 << 16;

/** Gives a scanner the chunks of a source, which are all bytes or all strings, one piece at a time. */
export class ChunkFeed {
  readonly #scanner: Scanner<Declared>;
  readonly #encoding: string | Encoding | undefined;
  #bytes: ByteFeed | undefined;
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
    if (!isText) this.#bytes ??= new ByteFeed(this.#scanner, this.#encoding);
    // A single piece is decoded before anything else runs.
    this.#chunk = !isText && isLent && chunk.length > PIECE_SIZE ? new Uint8Array(chunk) : chunk;
    this.#at = 0;
  }

  end(): void {
    if (this.#bytes) this.#bytes.push(new Uint8Array(0), true);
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
    else this.#bytes?.push(chunk.subarray(start, this.#at), false);
    return true;
  }
}
