import type { Reader } from "./reader.js";
import type { Scanner } from "./scanner.js";
import { DoctypeScanner, type ScannedDoctype } from "./subset.js";

/** An [XMLDecl](https://www.w3.org/TR/xml/#NT-XMLDecl), with a space for all that S matches. */
const DECLARATION = /* @__PURE__ */ (() =>
  new RegExp(
    /<\?xml +version *= *(["'])1\.\d+\1(?: +encoding *= *(["'])([A-Za-z][\w.-]*)\2)?(?: +standalone *= *(["'])(yes|no)\4)? *\?>/.source.replaceAll(
      " ",
      "[ \\t\\r\\n]",
    ),
    "y",
  ))();

/** What the XML declaration at the start of `reader` says, after any byte order mark. */
export function readDeclaration(reader: Reader): {
  encoding: string | undefined;
  standalone: boolean | null;
} {
  reader.take("\uFEFF");
  if (reader.text[reader.at + 1] !== "?") return { encoding: undefined, standalone: null };
  const match = reader.match(DECLARATION);
  if (!match && reader.match(/(?=<\?xml[ \t\r\n?])/y))
    reader.fail(
      'Expected a declaration like <?xml version="1.0" encoding="UTF-8" standalone="yes"?>, in this order',
    );
  return { encoding: match?.[3], standalone: match?.[5] ? match[5] === "yes" : null };
}

/** Reads a [document](https://www.w3.org/TR/xml/#NT-document), and returns what its declaration says of `standalone`. */
export function scanDocument<N extends { uri: string }>(
  scanner: Scanner<N>,
  onDoctype: (doctype: ScannedDoctype) => void,
): boolean | null {
  const { input } = scanner;
  const allMisc = (): void => {
    do scanner.space();
    while (scanner.misc());
  };
  scanner.checkCharacters();
  const { standalone } = readDeclaration(scanner);
  allMisc();
  if (scanner.take("<!DOCTYPE")) {
    onDoctype(new DoctypeScanner(scanner, standalone === true).doctype());
    allMisc();
  }
  if (input[scanner.at] !== "<" || input[scanner.at + 1] === "!") scanner.fail(missingRoot(input));
  if (scanner.entities || scanner.attributeLists || scanner.supplied) scanner.chargeAhead(input.length);
  scanner.element();
  allMisc();
  if (scanner.at < input.length)
    scanner.fail(
      "Only comments and instructions can follow the root; for several elements use parseFragment()",
    );
  return standalone;
}

function missingRoot(input: string): string {
  if (!input.trim()) return "The input is empty";
  if (/^[^<\n]{0,500}[./\\][^<\n]{1,500}$/.test(input))
    return "The input looks like a file's path or a URL; read the file, and pass its content";
  return "Expected the root element; before it can stand only comments, instructions and one <!DOCTYPE>";
}
