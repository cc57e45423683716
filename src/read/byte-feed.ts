import { Char } from "../base/char-codes.js";
import { MAX_INPUT } from "../base/limits.js";
import { concatenate } from "../base/unicode.js";
import { type Encoding, UTF8 } from "../encodings/charsets.js";
import { type Decoder, decoderFor, type InputCharset } from "../encodings/decoders.js";
import type { Declared } from "../scanner/handler.js";
import type { Scanner } from "../scanner/scanner.js";
import { charsetOf } from "./detection.js";

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** What windows-1252 has from 0x80 to 0x9F. The runtime's table is not used, since not every runtime has one. */
const WINDOWS_1252 = "€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

/** Decodes a document's bytes for a scanner. The text before a byte that does not fit is scanned before that is reported. */
export class ByteFeed {
  /** The encoding, once enough bytes have come to tell. */
  #charset: InputCharset = UTF8;
  readonly #scanner: Scanner<Declared>;
  readonly #override: string | Encoding | undefined;
  #decoder: Decoder | undefined;
  /** The first chunks, until they hold a `>` and the rest of its character. */
  #head: Uint8Array[] | undefined;
  #headSize = 0;
  #headEnd = Infinity;
  #rest: Uint8Array = NO_BYTES;
  #failed = false;
  #isLast = false;
  #isDry = true;
  /** Whether `#rest` is a copy. */
  #isOwn = false;

  constructor(scanner: Scanner<Declared>, override: string | Encoding | undefined) {
    this.#scanner = scanner;
    this.#override = override;
  }

  /** Takes the next bytes, once `step` has asked for more. They must stay as they are until the next `step`. */
  push(bytes: Uint8Array, isLast: boolean): void {
    if (!this.#decoder) {
      if (!isLast || this.#head) {
        const end = bytes.indexOf(Char.GreaterThan);
        // Four bytes tell UTF-16 and UTF-32 from the rest, and complete a character in either.
        if (end >= 0) this.#headEnd = Math.min(this.#headEnd, Math.ceil((this.#headSize + end + 1) / 4) * 4);
        this.#head ??= [];
        this.#head.push(new Uint8Array(bytes));
        this.#headSize += bytes.length;
        if (!isLast && this.#headSize < Math.min(this.#headEnd, MAX_INPUT)) return;
        bytes = concatenate(this.#head.splice(0));
      }
      this.#charset = charsetOf(bytes, this.#override, this.#scanner.cursor);
      this.#decoder = decoderFor(this.#charset);
    }
    this.#rest = this.#rest.length ? concatenate([this.#rest, bytes]) : bytes;
    this.#isLast = isLast;
    this.#isDry = this.#isOwn = false;
  }

  /** Gives the scanner one more piece of text, or returns `false` if it needs more bytes for that. */
  step(): boolean {
    if (this.#isDry || !this.#decoder) return false;
    if (this.#failed) {
      this.#strayByte();
      return true;
    }
    const { text, used, failed } = this.#decoder(this.#rest, this.#isLast);
    const rest = used === this.#rest.length ? NO_BYTES : this.#rest.subarray(used);
    // The program may run before the rest is read, and the producer with it.
    this.#rest = !rest.length || this.#isLast || this.#isOwn ? rest : new Uint8Array(rest);
    this.#isOwn = true;
    this.#failed = failed;
    this.#isDry = !failed;
    this.#scanner.write(text, this.#isLast && !failed);
    return true;
  }

  #strayByte(): void {
    const scanner = this.#scanner;
    const { name, decoder } = this.#charset;
    const message = `The bytes here are not ${name}; give the file's real encoding, such as "windows-1252", ${decoder ? "or a plug-in that has this character, " : ""}as the option encoding`;
    if (this.#charset !== UTF8) throw scanner.errorAtEnd(message);
    scanner.cursor.mend(message, (whole) => scanner.errorAtEnd(whole));
    const byte = this.#rest[0] ?? 0;
    this.#rest = this.#rest.subarray(1);
    this.#failed = false;
    scanner.write(byte >= 0xa0 ? String.fromCharCode(byte) : WINDOWS_1252.charAt(byte - 0x80), false);
  }
}
