import { type ErrorCode, MaXMLError, show } from "../errors.js";

/** A place in XML text. Both count from 1, and the column counts characters. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The line and the column of `offset`, from 1. A byte order mark does not count, and a surrogate pair counts once. */
export function positionIn(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let column = text[0] === "\uFEFF" && offset ? 0 : 1;
  for (let i = 0; i < offset; i++) {
    const code = text.charCodeAt(i);
    if (code === 10 || (code === 13 && text[i + 1] !== "\n")) {
      line++;
      column = 1;
    } else if (code >> 10 !== 0x37) {
      column++;
    }
  }
  return { line, column };
}

/** An error about the XML at `offset` of `text`, with its line, its column and the few characters there. */
export function errorIn(text: string, offset: number, code: ErrorCode, message: string): MaXMLError {
  const position = positionIn(text, offset);
  const excerpt =
    offset < text.length
      ? show(text.slice(offset, offset + 24))
      : `the end${text && ` of ${show(text.slice(-24))}`}`;
  const place = `line ${position.line}, column ${position.column}, ${excerpt}`;
  return Object.assign(new MaXMLError(code, `${message} (at ${place})`), position);
}
