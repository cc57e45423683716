import { expectString } from "../base/arguments.js";
import { fail, hex } from "../base/errors.js";
import { fourthEditionClasses } from "./fourth-edition.js";

/** What a name cannot hold where it stands, and an underscore that could be read as the start of an escape. */
let unfit: RegExp | undefined;

/** Makes an XML name of any non-empty string, with `_xHHHH_` escapes: `unit price` gives `unit_x0020_price`. */
export function encodeName(text: string): string {
  expectString("The text", text);
  if (!text) fail("INVALID_NAME", "No name stands for the empty string; give at least one character");
  // As an attribute, the bare word would be a declaration.
  if (text === "xmlns") return "_x0078_mlns";
  if (!unfit) {
    // expat and Java refuse the characters that only the 5th edition allows.
    const [start, rest] = fourthEditionClasses();
    unfit = new RegExp(`^[^${start}]|[^${rest}]|_(?=x[0-9A-Fa-f]{4}(?:_|[^${rest}]))`, "g");
  }
  return text.replace(unfit, (unit) => `_x${hex(unit.charCodeAt(0), 4)}_`);
}

/** The exact inverse of `encodeName`. */
export function decodeName(name: string): string {
  expectString("A name", name);
  return name.replace(/_x([0-9A-Fa-f]{4})_/g, (_, digits: string) =>
    String.fromCharCode(Number.parseInt(digits, 16)),
  );
}
