import { concatenate } from "../base/unicode.js";
import { UTF8 } from "../encodings/charsets.js";
import type { Decoder, InputCharset } from "../encodings/decoders.js";
import type { Declared } from "../scanner/handler.js";
import type { Scanner } from "../scanner/scanner.js";

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** What windows-1252 has from 0x80 to 0x9F. The runtime's table is not used, since not every runtime has one. */
const WINDOWS_1252 = "€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

/** Decodes a document's bytes for a scanner. The text before a byte that does not fit is scanned before that is reported. */
export class ByteFeed {
  readonly #scanner: Scanner<Declared>;
  readonly #charset: InputCharset;
  readonly #decoder: Decoder;
  #rest: Uint8Array = NO_BYTES;
  #failed = false;
  #isLast = false;
  #isDry = true;
  /** Whether `#rest` is a copy. */
  #isOwn = false;

  constructor(scanner: Scanner<Declared>, charset: InputCharset, decoder: Decoder) {
    this.#scanner = scanner;
    this.#charset = charset;
    this.#decoder = decoder;
  }

  /** Takes the next bytes, once `step` has asked for more. They must stay as they are until the next `step`. */
  push(bytes: Uint8Array, isLast: boolean): void {
    this.#rest = this.#rest.length ? concatenate([this.#rest, bytes]) : bytes;
    this.#isLast = isLast;
    this.#isDry = this.#isOwn = false;
  }

  /** Gives the scanner one more piece of text, or returns `false` if it needs more bytes for that. */
  step(): boolean {
    if (this.#isDry) return false;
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
