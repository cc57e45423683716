import { LONGEST_STRING } from "../limits.js";
import type { AttributeList } from "./attribute-lists.js";
import { isValidText } from "./characters.js";
import { isNCName } from "./names.js";
import { Reader } from "./reader.js";

/** A general entity. */
export interface Entity {
  /** Its replacement text. An external one has none. */
  readonly text: string | undefined;
  /** Whether it is declared with `NDATA`. */
  readonly unparsed: boolean;
  /** How many characters a reference to it adds; -1 while that is being counted. */
  size?: number;
  /** Whether it holds markup, itself or through others. */
  hasMarkup?: boolean;
  /** What it reads as in content, if that is only text, and in an attribute. */
  asText?: string;
  asValue?: string;
}

/** The [predefined entities](https://www.w3.org/TR/xml/#sec-predefined-ent), which no declaration changes. */
const PREDEFINED: readonly { readonly spelling: string; readonly character: string }[] = [
  { spelling: "&lt;", character: "<" },
  { spelling: "&gt;", character: ">" },
  { spelling: "&amp;", character: "&" },
  { spelling: "&quot;", character: '"' },
  { spelling: "&apos;", character: "'" },
];

/** The parts of an attribute in a tag: the space before it, its name, the `=` with its spaces, and its quoted value. */
export const ATTRIBUTE = /([ \t\r\n]+)([^ \t\r\n=<>]+)([ \t\r\n]*=[ \t\r\n]*)("[^"<]*"|'[^'<]*')/y;

/** Reads text with references in it, and keeps what entities and attribute defaults add within bounds. */
export class EntityReader extends Reader {
  /** What the subset declares, if there is one. */
  entities: Map<string, Entity> | undefined;
  attributeLists: Map<string, AttributeList> | undefined;
  /** Text for the entities that are undeclared or external. */
  supplied: Readonly<Record<string, string>> | undefined;
  #added = 0;

  /** Reads the rest of a [CharRef](https://www.w3.org/TR/xml/#NT-CharRef) that began at `start`, if it is one. */
  characterReference(start: number): string | undefined {
    const match = this.text[this.at] === "#" && this.match(/#(x[\da-fA-F]+|\d+);/y);
    if (!match) return undefined;
    const codePoint = Number(`0${match[1]}`);
    const character = codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : "\0";
    return isValidText(character)
      ? character
      : this.fail("XML cannot carry this character; remove the reference", start);
  }

  /** Reads the rest of an [EntityRef](https://www.w3.org/TR/xml/#NT-EntityRef) that began at `start`. */
  entityName(start: number): string {
    const name = this.match(/([^ \t\r\n&;<]*);/y)?.[1];
    return name && isNCName(name) ? name : this.fail('A bare "&" must be written &amp;', start);
  }

  /** Reads the [Reference](https://www.w3.org/TR/xml/#NT-Reference) at `start`. Gives its text, or the entity to expand. */
  reference(start: number): string | Entity {
    for (const { spelling, character } of PREDEFINED) {
      if (!this.spells(spelling, start)) continue;
      this.at = start + spelling.length;
      return character;
    }
    this.at = start + 1;
    const character = this.characterReference(start);
    if (character) return character;
    const name = this.entityName(start);
    const found = this.#lookUp(name);
    if (found !== undefined) return found;
    const declared = this.entities?.get(name);
    if (declared?.unparsed) this.fail(`The entity &${name}; is not text, and cannot be referred to`, start);
    const cause = declared
      ? "is external, and is never fetched"
      : "is not declared, and XML has none of HTML's";
    this.fail(
      `The entity &${name}; ${cause}; use a character or its number, or the option entities`,
      start,
      "UNKNOWN_ENTITY",
    );
  }

  #lookUp(name: string): string | Entity | undefined {
    const found = this.entities?.get(name);
    if (found?.text !== undefined) return found;
    return !found?.unparsed && this.supplied && Object.hasOwn(this.supplied, name)
      ? this.supplied[name]
      : undefined;
  }

  /** Reads an [AttValue](https://www.w3.org/TR/xml/#NT-AttValue), and [normalizes](https://www.w3.org/TR/xml/#AVNormalize) it. */
  attributeValue(): string {
    const quote = this.text.charCodeAt(this.at);
    if (quote !== 34 && quote !== 39) this.fail("Expected a value in quotes");
    this.at++;
    return this.#valueUntil(quote);
  }

  /** With 0 for `quote`, it reads to the end of an entity. */
  #valueUntil(quote: number): string {
    const { text, at: start } = this;
    let value = "";
    let from = start;
    for (let i = start; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code === quote) {
        this.at = i + 1;
        return value + text.slice(from, i);
      }
      if (code > 60 || (code >= 32 && code !== 38 && code !== 60)) continue;
      if (code === 60) this.fail('A value cannot hold "<"; write &lt;, or close its quotes', i);
      value += text.slice(from, i);
      if (code === 38) {
        value += this.#referenceInValue(i);
        i = this.at - 1;
      } else if (code !== 13 || text[i + 1] !== "\n" || this.entityDepth) {
        value += " ";
      }
      from = i + 1;
    }
    return quote ? this.fail("The value is not closed", start - 1) : value + text.slice(from);
  }

  #referenceInValue(start: number): string {
    const entity = this.reference(start);
    if (typeof entity === "string") return entity;
    entity.asValue ??= this.within(entity.text ?? "", start, () => this.#valueUntil(0));
    return entity.asValue;
  }

  /** Counts `size` characters as added at `at`. */
  charge(size: number, at: number): void {
    this.#added += size;
    if (this.#added > Math.min(Math.max(8e6, 10 * this.input.length), LONGEST_STRING))
      this.fail(
        "Entities and defaults add more than 8 million characters and ten times the input",
        at,
        "TOO_LARGE",
      );
  }

  /** Counts what references and defaults will add from here to `end`, so that too much is refused before it is built. */
  chargeAhead(end: number): void {
    this.#measure(end, (size, at) => this.charge(size, at));
  }

  /** Reports each addition from here to `end`. Returns the length of the references themselves. */
  #measure(end: number, add: (size: number, at: number, entity?: Entity) => void): number {
    const { at: from } = this;
    const text = this.text.slice(from, end);
    let spelled = 0;
    const pattern =
      /&([^ \t\r\n&;<]+);|<(?:!--.*?(?:-->|$)|!\[CDATA\[.*?(?:\]\]>|$)|\?.*?(?:\?>|$)|([^ \t\r\n/<>&]+))/gs;
    for (const { 0: whole, 1: name, 2: element, index } of text.matchAll(pattern)) {
      const found = name && this.#lookUp(name);
      if (name && found !== undefined && !PREDEFINED.some(({ spelling }) => spelling === whole)) {
        spelled += whole.length;
        if (typeof found === "string") add(1 + found.length, from + index);
        else add(1 + this.#sizeOf(found, from + index), from + index, found);
      }
      const defaults = element && this.attributeLists?.get(element)?.defaults;
      if (defaults) add(sizeOfDefaults(defaults, text, index + whole.length), from + index);
    }
    return spelled;
  }

  #sizeOf(entity: Entity, at: number): number {
    if (entity.size === -1) this.fail("The entity refers to itself", at);
    if (entity.size !== undefined) return entity.size;
    const { text = "" } = entity;
    let size = text.length;
    entity.size = -1;
    entity.hasMarkup = text.includes("<");
    const spelled = this.within(text, at, () =>
      this.#measure(text.length, (added, _, inner) => {
        size += added;
        if (inner?.hasMarkup) entity.hasMarkup = true;
      }),
    );
    entity.size = size - spelled;
    return entity.size;
  }
}

/** What `defaults` add to the tag whose attributes start at `at`. */
function sizeOfDefaults(defaults: Map<string, string>, text: string, at: number): number {
  const given = new Set<string | undefined>();
  ATTRIBUTE.lastIndex = at;
  for (let match = ATTRIBUTE.exec(text); match; match = ATTRIBUTE.exec(text)) given.add(match[2]);
  let size = 0;
  for (const [name, value] of defaults) if (!given.has(name)) size += name.length + value.length + 4;
  return size;
}
