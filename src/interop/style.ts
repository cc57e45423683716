import { isRecord } from "../base/arguments.js";
import { checkDepth } from "../base/limits.js";
import { textFor, toText, type Value } from "../syntax/values.js";

/** CSS as an object: selectors and at-rules hold objects, and properties hold values. */
export interface StyleRules {
  readonly [key: string]: StyleRules | Value | null | undefined;
}

/** The CSS for `rules`. `fontSize` is written `font-size`. */
export function cssFor(rules: StyleRules, depth = 0): string {
  checkDepth(depth);
  const parts = Object.entries(rules).flatMap(([key, value]) => {
    if (value === null || value === undefined) return [];
    if (isRecord(value) && textFor(value) === undefined)
      return `${key} { ${cssFor(value as StyleRules, depth + 1)} }`;
    const property = key.startsWith("--")
      ? key
      : key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    return `${property}: ${toText(value)};`;
  });
  return parts.join(depth ? " " : "\n");
}

/** A comment, a string or an unquoted URL; or else an escape, which must not be taken for the start of one. */
const TOKEN = /(\/\*.*?\*\/|"(?:\\.|[^\\"\n])*"|'(?:\\.|[^\\'\n])*'|url\((?:\\.|[^\\"')])*\))|\\./gis;

/** Respells CSS so that it holds no `]]>` or `</style` and means the same. */
export function protectStyle(css: string): string {
  const respell = (text: string, brackets: string, slash: string): string =>
    text.replaceAll("]]>", brackets).replace(/<\/(?=style)/gi, slash);
  const literals = css.replace(TOKEN, (token, literal?: string) =>
    literal ? respell(token, "]]\\3E ", "<\\/") : token,
  );
  return respell(literals, "]] >", "< /");
}
