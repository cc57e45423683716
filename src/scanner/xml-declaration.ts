import { Cursor } from "./cursor.js";

/** An [XMLDecl](https://www.w3.org/TR/xml/#NT-XMLDecl), with a space for all that S matches. */
const DECLARATION = /* @__PURE__ */ (() =>
  new RegExp(
    /<\?xml +version *= *(["'])(1\.\d+)\1(?: +encoding *= *(["'])([A-Za-z][\w.-]*)\3)?(?: +standalone *= *(["'])(yes|no)\5)? *\?>/.source.replaceAll(
      " ",
      "[ \\t\\r\\n]",
    ),
    "y",
  ))();

/** What an XML declaration says. */
export interface XmlDeclaration {
  readonly version: string | undefined;
  readonly encoding: string | undefined;
  readonly standalone: boolean | null;
}

/** Whether an XML declaration, right or wrong, starts at `at`. */
export function startsDeclaration(text: string, at: number): boolean {
  return text[at + 1] === "?" && /^<\?xml[ \t\r\n?]/.test(text.slice(at, at + 6));
}

/** Reads the XML declaration, if one comes. */
export function readDeclaration(cursor: Cursor): XmlDeclaration | undefined {
  if (!startsDeclaration(cursor.text, cursor.at)) return undefined;
  const [, , version, , encoding, , standalone] =
    cursor.match(DECLARATION) ??
    cursor.fail(
      'Expected a declaration like <?xml version="1.0" encoding="UTF-8" standalone="yes"?>, in this order',
    );
  return { version, encoding, standalone: standalone ? standalone === "yes" : null };
}

/** The XML declaration of a document that starts with `text`. With `isLenient`, white space and more marks may come first. */
export function declarationOf(text: string, isLenient: boolean): XmlDeclaration | undefined {
  const cursor = new Cursor(text, {});
  cursor.match(isLenient ? /[\uFEFF \t\r\n]*/y : /\uFEFF?/y);
  return readDeclaration(cursor);
}
