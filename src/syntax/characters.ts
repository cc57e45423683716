import { Char } from "../base/char-codes.js";
import { fail, show, unicode } from "../base/errors.js";

/** What to do with a character that XML cannot carry. A function is given the code point and returns text. */
export type InvalidCharacters = "error" | "remove" | "replace" | ((codePoint: number) => string);

/** Matches what is no [Char](https://www.w3.org/TR/xml/#NT-Char): most controls, lone surrogates, U+FFFE and U+FFFF. */
export const INVALID = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** The offset of the first character that XML cannot carry, or -1. */
export function indexOfInvalid(text: string): number {
  // Without the flag u, a search is several times as fast. Only surrogates need it.
  const suspect = text.search(/[\0-\x08\v\f\x0E-\x1F\uD800-\uDFFF\uFFFE\uFFFF]/);
  return suspect < 0 ? suspect : text.search(INVALID);
}

/** Whether XML can carry every character of `text`. */
export function isValidText(text: string): boolean {
  return indexOfInvalid(text) < 0;
}

/** Returns `text` with `policy` applied to each character that XML cannot carry. */
export function clean(
  text: string,
  policy: InvalidCharacters,
  remedy = 'remove it, or set invalidCharacters to "remove" or "replace"',
): string {
  return text.replace(INVALID, (character, offset: number) => {
    if (policy === "error") {
      fail(
        "INVALID_CHARACTER",
        `XML cannot carry ${unicode(character)}, at offset ${offset} of ${show(text)}; ${remedy}`,
      );
    }
    if (typeof policy !== "function") return policy === "remove" ? "" : "\uFFFD";
    const result = policy(character.charCodeAt(0));
    if (typeof result !== "string")
      fail("INVALID_OPTION", `invalidCharacters must return a string, not ${show(result)}`);
    return clean(result, "error", "invalidCharacters must not return it");
  });
}

/** Returns `text`, or refuses a character of it that XML cannot carry, where no option could repair that. */
export function checkCharacters(text: string): string {
  return clean(text, "error", "remove it");
}

/** Whether a code unit is [white space](https://www.w3.org/TR/xml/#NT-S). */
export function isSpace(code: number): boolean {
  return (
    code <= Char.Space &&
    (code === Char.Space || code === Char.LineFeed || code === Char.Tab || code === Char.CarriageReturn)
  );
}

/** Whether `text` holds nothing but [white space](https://www.w3.org/TR/xml/#NT-S). */
export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

/** `text` without the [white space](https://www.w3.org/TR/xml/#NT-S) at its ends. Unlike `trim`, it keeps a no-break space. */
export function trimSpace(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

/** Whether `text` is white space that holds a line break. */
export function isIndentation(text: string): boolean {
  return text.includes("\n") && isBlank(text);
}

/** `text.replace` for a pattern of white space. It goes block by block, since the engine keeps a list of all matches. */
export function replaceRuns(text: string, pattern: RegExp, replacement: string): string {
  let result = "";
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + 2 ** 16;
    // A block does not end within CRLF or between spaces.
    while (/^(\r\n| {2})/.test(text.slice(end - 1, end + 1))) end++;
    result += text.slice(start, end).split(pattern).join(replacement);
  }
  return result;
}

/** `text` with its [line ends](https://www.w3.org/TR/xml/#sec-line-ends) as a parser reports them. */
export function withLineFeeds(text: string): string {
  return text.includes("\r") ? replaceRuns(text, /\r\n?/g, "\n") : text;
}
