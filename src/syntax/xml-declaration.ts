/** An [XMLDecl](https://www.w3.org/TR/xml/#NT-XMLDecl), with a space for all that S matches. */
export const DECLARATION = /* @__PURE__ */ (() =>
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

/** What a match of `DECLARATION` says. */
export function declarationIn([, , version, , encoding, , standalone]: RegExpExecArray): XmlDeclaration {
  return { version, encoding, standalone: standalone ? standalone === "yes" : null };
}
