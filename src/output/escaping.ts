import { Char } from "../base/char-codes.js";
import { hex } from "../base/errors.js";
import { isValidText } from "../syntax/characters.js";

/** What happens to a byte of UTF-8. */
export enum Action {
  Copy,
  Escape,
  /** A `>`, escaped only where it would complete `]]>`. */
  EscapeAfterBrackets,
  Refuse,
  /** The first byte of some characters that XML cannot carry. */
  Inspect,
}

/** An `Action` for each byte. */
export type EscapeTable = Uint8Array;

// In an array, since V8 keeps an object with such keys as a hash table.
const ENTITIES: string[] = Object.assign([], {
  [Char.Quote]: "&quot;",
  [Char.Ampersand]: "&amp;",
  [Char.Apostrophe]: "&apos;",
  [Char.LessThan]: "&lt;",
  [Char.GreaterThan]: "&gt;",
});

/** The entity or character reference for a character. */
export function reference(codePoint: number): string {
  return ENTITIES[codePoint] ?? `&#x${hex(codePoint)};`;
}

/** The table that writes references for `escaped`, and for `guarded` after `]]`. */
export function escapeTable(escaped: string, guarded = ""): EscapeTable {
  return new Uint8Array(256).map((_, code) => {
    if (code > 0x7f) return code === 0xef ? Action.Inspect : Action.Copy;
    const character = String.fromCharCode(code);
    if (!isValidText(character)) return Action.Refuse;
    if (escaped.includes(character)) return Action.Escape;
    return character === guarded ? Action.EscapeAfterBrackets : Action.Copy;
  });
}

/** The tables for text and for attribute values. */
export type Escapes = readonly [text: EscapeTable, attribute: EscapeTable];

/** The values of the option `escape`. */
export type EscapeStyle = "all" | "common" | "required";

/** The table for markup, in which nothing is escaped. */
export const VERBATIM = escapeTable("");

const known: { [Style in EscapeStyle]?: Escapes } = {};

/** The tables for `style`, with references also for the ASCII characters that the encoding `lacks`. */
export function escapesFor(style: EscapeStyle = "all", lacks = ""): Escapes {
  if (lacks) return tables(style, lacks);
  known[style] ??= tables(style, "");
  return known[style];
}

/**
 * Parsers turn CR into LF ([2.11](https://www.w3.org/TR/xml/#sec-line-ends)), and white space in an attribute into
 * spaces ([3.3.3](https://www.w3.org/TR/xml/#AVNormalize)), unless these come as references.
 */
function tables(style: EscapeStyle, lacks: string): Escapes {
  const both = `&<\r${lacks}${style === "all" ? `>"'` : ""}`;
  return [escapeTable(style === "common" ? `${both}>` : both, ">"), escapeTable(`${both}"\n\t`)];
}
