import { expectString } from "../arguments.js";
import { fail, hex } from "../errors.js";
import { NAME_REST, NAME_START } from "./names.js";

/** What a name cannot hold where it stands, and an underscore that could be read as the start of an escape. */
let unfit: RegExp | undefined;

/** Makes an XML name of any non-empty string, with `_xHHHH_` escapes: `unit price` gives `unit_x0020_price`. */
export function encodeName(text: string): string {
  expectString("The text", text);
  if (!text) fail("INVALID_NAME", "No name stands for the empty string; give at least one character");
  // As an attribute, the bare word would be a declaration.
  if (text === "xmlns") return "_x0078_mlns";
  unfit ??= new RegExp(`^[^${NAME_START}]|[^${NAME_REST}]|_(?=x[0-9A-Fa-f]{4}(?:_|[^${NAME_REST}]))`, "gu");
  return text.replace(unfit, (character) =>
    character.replace(/./gs, (unit) => `_x${hex(unit.charCodeAt(0), 4)}_`),
  );
}

/** The exact inverse of `encodeName`. */
export function decodeName(name: string): string {
  expectString("A name", name);
  return name.replace(/_x([0-9A-Fa-f]{4})_/g, (_, digits: string) =>
    String.fromCharCode(Number.parseInt(digits, 16)),
  );
}
