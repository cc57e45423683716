import { invalidOption } from "../base/arguments.js";
import { encodingKey } from "../encodings/charsets.js";
import { DECLARATION } from "../syntax/xml-declaration.js";

/** Checks the option `declaration` as a string. The output is in the encoding `name`, and with `bom` starts with a byte order mark. */
export function checkDeclaration(text: string, name: string, bom: boolean): void {
  DECLARATION.lastIndex = 0;
  const [whole, , version, , encoding] = DECLARATION.exec(text) ?? [];
  // A parser takes a file that names no encoding for UTF-16 if it has that mark, and else for UTF-8.
  const implied = bom && name.startsWith("UTF-16") ? "UTF-16" : "UTF-8";
  const isRight = (label: string): boolean => encodingKey(label) === encodingKey(encoding ?? implied);
  const fits =
    isRight(name) || (implied === "UTF-16" && isRight(implied)) || (name === "US-ASCII" && !encoding);
  if (whole !== text || version !== "1.0" || !fits)
    invalidOption("declaration", `like <?xml version="1.0" encoding="${name}"?>`, text);
}
