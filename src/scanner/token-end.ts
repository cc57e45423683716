/** What ends that which each of these starts. In a strict tag, `<` ends a value too, as a fault. */
const CLOSERS: Record<string, RegExp> = {
  '"': /"/g,
  "'": /'/g,
  'strict"': /["<]/g,
  "strict'": /['<]/g,
  "<?": /\?>/g,
  "<!--": /-->/g,
  "<![CDATA[": /\]\]>/g,
};

const IN_DOCTYPE = /["'[\]>]|<!--|<\?/g;

/**
 * Finds out when a token that a piece of text cut short has arrived whole, looking at each piece once. It judges
 * nothing: for a token with a fault it may answer late, but never before the scanner can find that fault.
 */
export class TokenEnd {
  /** Whether `<` may stand in a value. */
  readonly #isLenient: boolean;
  /** What has a meaning inside a tag or a doctype. Other tokens have none of that. */
  #marks: RegExp | null = null;
  /** What ends the text, comment or quoted value that is open. With neither pattern, any new piece is worth a look. */
  #closer: RegExp | null = null;
  #inSubset = false;
  /** The last few characters, with which a mark or a closer may begin. */
  #tail = "";

  constructor(isLenient: boolean) {
    this.#isLenient = isLenient;
  }

  /** Whether the token at `at` is whole. If not, `endsIn` takes the pieces that follow. */
  isWhole(text: string, at: number, isOutsideRoot: boolean): boolean {
    const head = text.slice(at, at + 9);
    this.#marks = this.#closer = null;
    this.#inSubset = false;
    if (head[0] !== "<") {
      // Outside the root it is a fault, and a little of it is enough for the message.
      if (isOutsideRoot) return text.length - at > 1100 || text.includes("<", at);
      this.#closer = /</g;
      return this.#search(text, at);
    }
    if (head.length < 9 && ["<![CDATA[", "<!DOCTYPE", "<!-"].some((opener) => opener.startsWith(head)))
      return false;
    const opener = /^<(\?|!--|!\[CDATA\[)/.exec(head)?.[0];
    if (opener) this.#closer = CLOSERS[opener] ?? null;
    else if (head === "<!DOCTYPE") this.#marks = IN_DOCTYPE;
    // Only the next `<` shows for certain that `<` and a digit do not read as a tag.
    else if (/^<\d/.test(head)) this.#marks = /</g;
    else this.#marks = /^<[\s=]/.test(head) ? /[<>]/g : /["'<>]/g;
    return this.#search(text, at + (opener?.length ?? 1));
  }

  /** Whether the token ends in `piece`, or at least may. */
  endsIn(piece: string): boolean {
    return this.#marks === this.#closer || this.#search(this.#tail + piece, 0);
  }

  #search(text: string, at: number): boolean {
    for (;;) {
      const pattern = (this.#closer ?? this.#marks) as RegExp;
      pattern.lastIndex = at;
      const mark = pattern.exec(text)?.[0];
      if (!mark) {
        this.#tail = text.slice(Math.max(at, text.length - 3));
        return false;
      }
      at = pattern.lastIndex;
      if (mark === "<" || !this.#marks || (mark === ">" && !this.#inSubset)) return true;
      if (this.#closer) this.#closer = null;
      else if (mark === "[" || mark === "]") this.#inSubset = mark === "[";
      else if (mark !== ">")
        this.#closer =
          CLOSERS[this.#isLenient || this.#marks === IN_DOCTYPE ? mark : `strict${mark}`] ?? null;
    }
  }
}
