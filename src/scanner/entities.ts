import { Char } from "../base/char-codes.js";
import { hex } from "../base/errors.js";
import { MAX_DEPTH } from "../base/limits.js";
import { codePointAt, isHighSurrogate, isLowSurrogate } from "../base/unicode.js";
import { isValidText } from "../syntax/characters.js";
import { isNCName } from "../syntax/names.js";
import type { Cursor } from "./cursor.js";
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
  readonly #cursor: Cursor;
  /** What the subset declares, if it declares any. */
  declared: Map<string, Entity | "external" | "unparsed"> | undefined;
  /** Whether the doctype brings the entities of XHTML. */
  knowsXhtml = false;
  /** Whether the doctype names a DTD or a parameter entity that is not read, and may declare more. */
  hasUnreadDtd = false;
  /** While it is set, it gathers the entities that are used but do not come from the subset. */
  borrowed: Map<string, string> | undefined;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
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
    const cursor = this.#cursor;
    const first = cursor.text.charCodeAt(at);
    cursor.at = at;
    if (first === Char.SmallL) return this.#passes("lt;") ? "<" : undefined;
    if (first === Char.SmallG) return this.#passes("gt;") ? ">" : undefined;
    if (first === Char.SmallQ) return this.#passes("quot;") ? '"' : undefined;
    return this.#passes("amp;") ? "&" : this.#passes("apos;") ? "'" : undefined;
  }

  #passes(spelling: string): boolean {
    const cursor = this.#cursor;
    const found = cursor.spells(spelling, cursor.at);
    if (found) cursor.at += spelling.length;
    return found;
  }

  /** Reads the rest of a [CharRef](https://www.w3.org/TR/xml/#NT-CharRef) that began at `start`, if it is one. */
  characterReference(start: number): string | undefined {
    const cursor = this.#cursor;
    const code = this.#number();
    if (code < 0) return undefined;
    const character = code <= 0x10ffff ? String.fromCodePoint(code) : "\0";
    if ((code >= Char.Space && code < Char.FirstSurrogate) || isValidText(character)) return character;
    const { at } = cursor;
    const second = isHighSurrogate(code) && cursor.take("&") ? this.#number() : 0;
    if (isLowSurrogate(second)) {
      const pair = String.fromCharCode(code, second);
      cursor.mend(
        `Two references are the halves of one character; write &#x${hex(codePointAt(pair, 0))};`,
        start,
      );
      return pair;
    }
    cursor.at = at;
    cursor.mend("XML cannot carry this character; remove the reference", start);
    return "\uFFFD";
  }

  /** Reads `#`, a number and `;`, or gives -1. */
  #number(): number {
    const digits = this.#cursor.match(/#(x[\da-fA-F]+|\d+);/y)?.[1];
    return digits ? Math.min(Number(`0${digits}`), 0x110000) : -1;
  }

  /** Reads the rest of an [EntityRef](https://www.w3.org/TR/xml/#NT-EntityRef) that began at `start`. A bare `&` has no name. */
  entityName(start: number): string | undefined {
    const cursor = this.#cursor;
    const name = cursor.match(/([^ \t\r\n&;<]*);/y)?.[1];
    if (name && isNCName(name)) return name;
    cursor.at = start + 1;
    cursor.mend('A bare "&" must be written &amp;', start);
    return undefined;
  }

  #lookUp(name: string): string | Entity | undefined {
    const declared = this.declared?.get(name);
    if (typeof declared === "object") return declared;
    const { entities } = this.#cursor.settings;
    if (declared !== "unparsed" && entities && Object.hasOwn(entities, name)) return entities[name];
    return this.knowsXhtml && !declared ? xhtmlEntity(name) : undefined;
  }

  #unknown(name: string, start: number): string {
    const cursor = this.#cursor;
    const declared = this.declared?.get(name);
    const character = declared ? undefined : xhtmlEntity(name);
    if (declared === "unparsed") {
      cursor.mend(`The entity &${name}; is not text, and cannot be referred to`, start);
    } else {
      const isElsewhere = declared !== undefined || (this.hasUnreadDtd && !character);
      const cause = isElsewhere
        ? `${declared ? "is external, and" : "may be declared in the external DTD, which"} is never fetched; give its text in`
        : "is not declared, and XML has none of HTML's; use a character or its number, or";
      cursor.mend(`The entity &${name}; ${cause} the option entities`, start, "UNKNOWN_ENTITY", !isElsewhere);
    }
    return character ?? `&${name};`;
  }

  /** Counts the `size` characters that the reference from `start` to here adds. Empty ones count too, since they take time. */
  charge(size: number, start: number): void {
    const cursor = this.#cursor;
    // A reference inside an entity has been counted as a part of its text, and now gives way.
    const spelled = cursor.entityDepth ? Math.min(cursor.at - start, 32) : 0;
    cursor.budget.addCharacters(1 + size - spelled, start);
  }

  /** Has the cursor go on in the text of `entity`, whose reference it has read from `start`. */
  enter(entity: Entity, start: number): void {
    if (entity.isOpen) this.#cursor.fail("The entity refers to itself", start);
    this.charge(entity.text.length, start);
    this.#cursor.enter(entity.text, start);
    entity.isOpen = true;
  }

  leave(entity: Entity): void {
    entity.isOpen = false;
    this.#cursor.leave();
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
