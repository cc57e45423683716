/** Joins many pieces of text. A chain of `+` would keep an object for each piece, and so would one long array. */
export class TextBuilder {
  /** The only piece, or else the blocks that have been joined. */
  #text = "";
  #pieces: string[] | null = null;

  add(piece: string): void {
    if (piece === "") return;
    if (this.#pieces !== null) {
      if (this.#pieces.push(piece) === 4096) this.#text += this.#pieces.splice(0).join("");
    } else if (this.#text === "") {
      this.#text = piece;
    } else {
      this.#pieces = [this.#text, piece];
      this.#text = "";
    }
  }

  /** Returns the text, and starts anew. */
  take(): string {
    const text = this.#pieces === null ? this.#text : this.#text + this.#pieces.join("");
    this.#text = "";
    this.#pieces = null;
    return text;
  }
}
