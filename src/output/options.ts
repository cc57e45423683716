import { BOOLEAN, checkOptions, isRecord, oneOf, type Rule, STRING } from "../base/arguments.js";
import { ENCODING, type Encoding } from "../encodings/charsets.js";
import type { InvalidCharacters } from "../syntax/characters.js";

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
  /** `"all"` (the default) escapes `& < > " '`; `"common"` `& < >` in text and `& < "` in attributes; `"required"` only what XML demands. */
  escape?: "all" | "common" | "required" | undefined;
  /** What to do with characters that XML cannot carry. Default: `"error"`. */
  invalidCharacters?: InvalidCharacters | undefined;
  /** `<a/>` (the default), `<a />`, `<a></a>`, or as HTML parsers need them. */
  emptyElements?: "compact" | "spaced" | "paired" | "html" | undefined;
  /** Writes an element that holds only `""` like one without content. */
  selfClose?: boolean | undefined;
  /** `true` sorts by name. An object gives an order per element name, with `"*"` for the rest. */
  sortAttributes?: boolean | { readonly [element: string]: readonly string[] } | undefined;
  /** Declares every prefix that has one meaning on the top element. */
  hoistNamespaces?: boolean | undefined;
  /** Leaves out the declarations that ancestors would make, for splicing. */
  fragment?: boolean | undefined;
  /** Writes `<?xml ...?>`, or the declaration that a string gives. On by default for a `Document`, and for encodings other than UTF-8 and US-ASCII. */
  declaration?: boolean | string | undefined;
  /** The name of a built-in encoding, or a plug-in. With it, `tostring` returns bytes. */
  encoding?: string | Encoding | undefined;
  /** Starts with a byte order mark. On by default for `UTF-16` and `UTF-32`. */
  bom?: boolean | undefined;
}

function isCount(value: unknown, least: number, most: number): boolean {
  return Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
}

function isNameList(value: unknown): boolean {
  return Array.isArray(value) && value.every((name) => typeof name === "string");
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
  escape: oneOf("all", "common", "required"),
  invalidCharacters: [
    (value) => typeof value === "function" || POLICY[0](value),
    `a function or ${POLICY[1]}`,
  ],
  emptyElements: oneOf("compact", "spaced", "paired", "html"),
  selfClose: BOOLEAN,
  sortAttributes: [
    (value) => BOOLEAN[0](value) || (isRecord(value) && Object.values(value).every(isNameList)),
    "true, false or an object of name lists",
  ],
  hoistNamespaces: BOOLEAN,
  fragment: BOOLEAN,
  declaration: [(value) => BOOLEAN[0](value) || STRING[0](value), "true, false or a string"],
  encoding: ENCODING,
  bom: BOOLEAN,
};

/** Checks output options, and returns them or an empty set. */
export function checkOutputOptions(options: OutputOptions | undefined): OutputOptions {
  checkOptions(options, OUTPUT_RULES);
  return options ?? {};
}

/** How an element is written. */
export interface ElementOutputOptions extends OutputOptions {
  /** Writes the element's content without its own tags. */
  inner?: boolean | undefined;
}

/** What each option of an element's `tostring` may be. */
export const ELEMENT_OUTPUT_RULES: Record<keyof ElementOutputOptions, Rule> = {
  ...OUTPUT_RULES,
  inner: BOOLEAN,
};
