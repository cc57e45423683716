import { BOOLEAN, checkOptions, isRecord, type Rule } from "../arguments.js";
import type { InvalidCharacters } from "../syntax/characters.js";

/** A `Uint8Array` on an `ArrayBuffer`, as `Response` and `Blob` want, spelled so that every TypeScript version reads it. */
export type Bytes = ReturnType<Uint8Array["slice"]>;

/** An encoding that is not built in. */
export interface Encoding {
  /** The IANA name, for the XML declaration. */
  name: string;
  /** The bytes for `text`. */
  encode(text: string): Uint8Array;
  /** The text for `bytes`. A character that does not come back counts as missing from the encoding. */
  decode(bytes: Uint8Array): string;
}

/** How XML is written. */
export interface OutputOptions {
  /** Indents element-only content. On by default if `indent` is given. */
  pretty?: boolean | undefined;
  /** A count of spaces, or a string of spaces and tabs. Default: 2. */
  indent?: number | string | undefined;
  /** The line break that `pretty` adds. Default: `"\n"`. */
  newline?: "\n" | "\r\n" | undefined;
  /** With `pretty`, a start tag that ends past this column gets one attribute a line. */
  width?: number | undefined;
  /** `"all"` (the default) escapes `& < > " '`; `"required"` only what XML demands. */
  escape?: "all" | "required" | undefined;
  /** What to do with characters that XML cannot carry. Default: `"error"`. */
  invalidCharacters?: InvalidCharacters | undefined;
  /** `<a/>` (the default), `<a />`, `<a></a>`, or as HTML parsers need them. */
  emptyElements?: "compact" | "spaced" | "paired" | "html" | undefined;
  /** `true` sorts by name. An object gives an order per element name, with `"*"` for the rest. */
  sortAttributes?: boolean | { readonly [element: string]: readonly string[] } | undefined;
  /** Declares every prefix that has one meaning on the top element. */
  hoistNamespaces?: boolean | undefined;
  /** Leaves out the declarations that ancestors would make, for splicing. */
  fragment?: boolean | undefined;
  /** Writes `<?xml ...?>`. On by default for a `Document`, and for encodings other than UTF-8 and US-ASCII. */
  declaration?: boolean | undefined;
  /** The name of a built-in encoding, or a plug-in. With it, `tostring` returns bytes. */
  encoding?: string | Encoding | undefined;
  /** Starts with a byte order mark. On by default for `UTF-16` and `UTF-32`. */
  bom?: boolean | undefined;
}

function oneOf(...choices: unknown[]): Rule {
  return [(value) => choices.includes(value), `one of ${JSON.stringify(choices)}`];
}

function isCount(value: unknown, least: number, most: number): boolean {
  return Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
}

function isNameList(value: unknown): boolean {
  return Array.isArray(value) && value.every((name) => typeof name === "string");
}

/** A plug-in's name must be an [EncName](https://www.w3.org/TR/xml/#NT-EncName). */
function isPlugIn(value: unknown): boolean {
  const { name, encode, decode }: Partial<Encoding> = value ?? {};
  return (
    typeof name === "string" &&
    /^[a-z][\w.-]*$/i.test(name) &&
    typeof encode === "function" &&
    typeof decode === "function"
  );
}

const POLICY = oneOf("error", "remove", "replace");

/** What each output option may be. */
export const OUTPUT_RULES: Record<keyof OutputOptions, Rule> = {
  pretty: BOOLEAN,
  indent: [
    (value) => (typeof value === "string" ? /^[ \t]*$/.test(value) : isCount(value, 0, 1000)),
    "0 to 1000, or a string of spaces and tabs",
  ],
  newline: oneOf("\n", "\r\n"),
  width: [(value) => value === Infinity || isCount(value, 1, Infinity), "a positive integer"],
  escape: oneOf("all", "required"),
  invalidCharacters: [
    (value) => typeof value === "function" || POLICY[0](value),
    `a function or ${POLICY[1]}`,
  ],
  emptyElements: oneOf("compact", "spaced", "paired", "html"),
  sortAttributes: [
    (value) => BOOLEAN[0](value) || (isRecord(value) && Object.values(value).every(isNameList)),
    "true, false or an object of name lists",
  ],
  hoistNamespaces: BOOLEAN,
  fragment: BOOLEAN,
  declaration: BOOLEAN,
  encoding: [(value) => typeof value === "string" || isPlugIn(value), "a name or { name, encode, decode }"],
  bom: BOOLEAN,
};

/** Checks output options, and returns them or an empty set. */
export function checkOutputOptions(options: OutputOptions | undefined): OutputOptions {
  checkOptions(options, OUTPUT_RULES);
  return options ?? {};
}
