import { Char } from "../../base/char-codes.js";
import { isSpace } from "../../syntax/characters.js";
import { fourthEditionClasses } from "../../syntax/fourth-edition.js";
import { rangesOfBlock } from "./blocks.js";

/** Says whether a code point is in a class. */
export type CharacterClass = (codePoint: number) => boolean;

/** The characters from `first` to `last`. */
export function range(first: number, last = first): CharacterClass {
  return (codePoint) => codePoint >= first && codePoint <= last;
}

/** The characters that are in any of `classes`. */
export function anyOf(classes: CharacterClass[]): CharacterClass {
  return (codePoint) => classes.some((each) => each(codePoint));
}

/** The characters that are not in `excluded`. */
export function allBut(excluded: CharacterClass): CharacterClass {
  return (codePoint) => !excluded(codePoint);
}

/** The class for what stands between the brackets of one in JavaScript. Compiling that is slow, so it waits for the first use. */
function native(source: () => string): CharacterClass {
  let pattern: RegExp | undefined;
  return (codePoint) => {
    pattern ??= new RegExp(`[${source()}]`, "u");
    return pattern.test(String.fromCodePoint(codePoint));
  };
}

/** The class of `.`. */
export function isNoLineBreak(codePoint: number): boolean {
  return codePoint !== Char.LineFeed && codePoint !== Char.CarriageReturn;
}

/** The class of `\s`, `\i`, `\c`, `\d` or `\w`, by its letter. */
export function classOfEscape(letter: string): CharacterClass | undefined {
  if (letter === "s") return isSpace;
  if (letter === "i") return native(() => `${fourthEditionClasses()[0]}:`);
  if (letter === "c") return native(() => `${fourthEditionClasses()[1]}:`);
  if (letter === "d") return native(() => "\\p{Nd}");
  if (letter === "w") return native(() => "^\\p{P}\\p{Z}\\p{C}");
}

/** The class of `\p{name}`: a category or a block. */
export function classOfProperty(name: string): CharacterClass | undefined {
  if (/^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/.test(name))
    return native(() => `\\p{${name}}`);
  const ranges = name.startsWith("Is") ? rangesOfBlock(name.slice(2)) : [];
  return ranges.length ? anyOf(ranges.map(([first, last]) => range(first, last))) : undefined;
}
