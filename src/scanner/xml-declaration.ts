import type { XmlDeclaration } from "../syntax/xml-declaration.js";
import { DECLARATION, declarationIn } from "../syntax/xml-declaration.js";
import { Cursor } from "./cursor.js";

/** Whether an XML declaration, right or wrong, starts at `at`. */
export function startsDeclaration(text: string, at: number): boolean {
  return text[at + 1] === "?" && /^<\?xml[ \t\r\n?]/.test(text.slice(at, at + 6));
}

/** Reads the XML declaration, if one comes. */
export function readDeclaration(cursor: Cursor): XmlDeclaration | undefined {
  if (!startsDeclaration(cursor.text, cursor.at)) return undefined;
  const match =
    cursor.match(DECLARATION) ??
    cursor.fail(
      'Expected a declaration like <?xml version="1.0" encoding="UTF-8" standalone="yes"?>, in this order',
    );
  return declarationIn(match);
}

/** The XML declaration of a document that starts with `text`. With `isLenient`, white space and more marks may come first. */
export function declarationOf(text: string, isLenient: boolean): XmlDeclaration | undefined {
  const cursor = new Cursor(text, {});
  cursor.match(isLenient ? /[\uFEFF \t\r\n]*/y : /\uFEFF?/y);
  return readDeclaration(cursor);
}
