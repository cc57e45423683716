import { hex } from "../errors.js";
import { MAX_DEPTH } from "../limits.js";
import { isValidText } from "../syntax/characters.js";
import { isNCName } from "../syntax/names.js";
import { codePointAt } from "../unicode.js";
import type { Reader } from "./reader.js";
import { xhtmlEntity } from "./xhtml-entities.js";

/** An entity with a replacement text. */
export interface Entity {
  readonly text: string;
  isOpen?: boolean;
  /** Whether it holds markup, itself or through others. */
  hasMarkup?: boolean;
  /** What it has been read as in content and in an attribute. */
  asText?: Expansion;
  asValue?: Expansion;
}

/** The result of reading an entity that holds only text. */
export interface Expansion {
  readonly text: string;
  /** What reading it was charged. */
  readonly cost: number;
  /** How many entities were declared then, since a later one can change the result. */
  readonly known: number;
}

/** Reads references, and knows what they stand for. */
export class Entities {
  readonly #reader: Reader;
  /** What the subset declares, if it declares any. */
  declared: Map<string, Entity | "external" | "unparsed"> | undefined;
  /** Whether the doctype brings the entities of XHTML. */
  knowsXhtml = false;
  /** While it is set, it gathers the entities that are used but do not come from the subset. */
  borrowed: Map<string, string> | undefined;

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  /** Reads the [Reference](https://www.w3.org/TR/xml/#NT-Reference) at `start`. Gives its text, or the entity to expand. */
  reference(start: number): string | Entity {
    const predefined = this.#predefined(start + 1);
    if (predefined !== undefined) return predefined;
    const character = this.characterReference(start);
    if (character !== undefined) return character;
    const name = this.entityName(start);
    if (name === undefined) return "&";
    const found = this.#lookUp(name);
    if (typeof found === "object") return found;
    if (found === undefined) return this.#unknown(name, start);
    this.borrowed?.set(name, found);
    this.charge(found.length, start);
    return found;
  }

  /** The [predefined entities](https://www.w3.org/TR/xml/#sec-predefined-ent), which no declaration changes. */
  #predefined(at: number): string | undefined {
    const reader = this.#reader;
    const first = reader.text.charCodeAt(at);
    reader.at = at;
    if (first === 108) return this.#passes("lt;") ? "<" : undefined;
    if (first === 103) return this.#passes("gt;") ? ">" : undefined;
    if (first === 113) return this.#passes("quot;") ? '"' : undefined;
    return this.#passes("amp;") ? "&" : this.#passes("apos;") ? "'" : undefined;
  }

  #passes(spelling: string): boolean {
    const reader = this.#reader;
    const found = reader.spells(spelling, reader.at);
    if (found) reader.at += spelling.length;
    return found;
  }

  /** Reads the rest of a [CharRef](https://www.w3.org/TR/xml/#NT-CharRef) that began at `start`, if it is one. */
  characterReference(start: number): string | undefined {
    const reader = this.#reader;
    const code = this.#number();
    if (code < 0) return undefined;
    const character = code <= 0x10ffff ? String.fromCodePoint(code) : "\0";
    if ((code >= 32 && code < 0xd800) || isValidText(character)) return character;
    const { at } = reader;
    const second = code >> 10 === 0x36 && reader.take("&") ? this.#number() : 0;
    if (second < 0x10000 && second >> 10 === 0x37) {
      const pair = String.fromCharCode(code, second);
      reader.mend(
        `Two references are the halves of one character; write &#x${hex(codePointAt(pair, 0))};`,
        start,
      );
      return pair;
    }
    reader.at = at;
    reader.mend("XML cannot carry this character; remove the reference", start);
    return "\uFFFD";
  }

  /** Reads `#`, a number and `;`, or gives -1. */
  #number(): number {
    const digits = this.#reader.match(/#(x[\da-fA-F]+|\d+);/y)?.[1];
    return digits ? Math.min(Number(`0${digits}`), 0x110000) : -1;
  }

  /** Reads the rest of an [EntityRef](https://www.w3.org/TR/xml/#NT-EntityRef) that began at `start`. A bare `&` has no name. */
  entityName(start: number): string | undefined {
    const reader = this.#reader;
    const name = reader.match(/([^ \t\r\n&;<]*);/y)?.[1];
    if (name && isNCName(name)) return name;
    reader.at = start + 1;
    reader.mend('A bare "&" must be written &amp;', start);
    return undefined;
  }

  #lookUp(name: string): string | Entity | undefined {
    const declared = this.declared?.get(name);
    if (typeof declared === "object") return declared;
    const { entities } = this.#reader.settings;
    if (declared !== "unparsed" && entities && Object.hasOwn(entities, name)) return entities[name];
    return this.knowsXhtml && !declared ? xhtmlEntity(name) : undefined;
  }

  #unknown(name: string, start: number): string {
    const reader = this.#reader;
    const declared = this.declared?.get(name);
    if (declared === "unparsed") {
      reader.mend(`The entity &${name}; is not text, and cannot be referred to`, start);
    } else {
      const cause = declared
        ? "is external, and is never fetched"
        : "is not declared, and XML has none of HTML's";
      reader.mend(
        `The entity &${name}; ${cause}; use a character or its number, or the option entities`,
        start,
        "UNKNOWN_ENTITY",
      );
    }
    return xhtmlEntity(name) ?? `&${name};`;
  }

  /** Counts the `size` characters that the reference from `start` to here adds. Empty ones count too, since they take time. */
  charge(size: number, start: number): void {
    const reader = this.#reader;
    // A reference inside an entity has been counted as a part of its text, and now gives way.
    const spelled = reader.entityDepth ? Math.min(reader.at - start, 32) : 0;
    reader.budget.addCharacters(1 + size - spelled, start);
  }

  /** Has the reader go on in the text of `entity`, whose reference it has read from `start`. */
  enter(entity: Entity, start: number): void {
    if (entity.isOpen) this.#reader.fail("The entity refers to itself", start);
    this.charge(entity.text.length, start);
    this.#reader.enter(entity.text, start);
    entity.isOpen = true;
  }

  leave(entity: Entity): void {
    entity.isOpen = false;
    this.#reader.leave();
  }

  /** Whether reading `entity` in content may give more than text. It is asked only once the subset is complete. */
  hasMarkup(entity: Entity, depth = 0): boolean {
    if (entity.hasMarkup !== undefined) return entity.hasMarkup;
    // A cycle and too much depth are left for the reading to report.
    entity.hasMarkup = true;
    if (depth > MAX_DEPTH || entity.text.includes("<")) return true;
    for (const [, name = ""] of entity.text.matchAll(/&([^&;]*);/g)) {
      const inner = this.declared?.get(name);
      if (typeof inner === "object" && this.hasMarkup(inner, depth + 1)) return true;
    }
    entity.hasMarkup = false;
    return false;
  }
}
