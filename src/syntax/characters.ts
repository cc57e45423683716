import { fail, show, unicode } from "../errors.js";

/** What to do with a character that XML cannot carry. A function is given the code point and returns text. */
export type InvalidCharacters = "error" | "remove" | "replace" | ((codePoint: number) => string);

/** Matches what is no [Char](https://www.w3.org/TR/xml/#NT-Char): most controls, lone surrogates, U+FFFE and U+FFFF. */
const INVALID = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** Whether XML can carry every character of `text`. */
export function isValidText(text: string): boolean {
  return text.search(INVALID) < 0;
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

/** Whether `text` ends in the first half of a surrogate pair, which the next piece of text may complete. */
export function endsInHalf(text: string): boolean {
  return text !== "" && text.charCodeAt(text.length - 1) >> 10 === 0x36;
}

/** As `text.codePointAt(index)`, which gives wrong results in optimised loops under V8 15.0 (Deno 2.9). */
export function codePointAt(text: string, index: number): number {
  const unit = text.charCodeAt(index);
  const next = unit >> 10 === 0x36 ? text.charCodeAt(index + 1) : 0;
  return next >> 10 === 0x37 ? 0x10000 + ((unit - 0xd800) << 10) + (next - 0xdc00) : unit;
}
