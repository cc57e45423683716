import { expectString } from "../base/arguments.js";
import { interned, remember } from "../base/caches.js";
import { fail, show } from "../base/errors.js";
import { borrowUtf8 } from "../base/unicode.js";
import { isValidText } from "./characters.js";

/**
 * A [NameStartChar](https://www.w3.org/TR/xml/#NT-NameStartChar) other than the colon, for a character class. It goes by
 * UTF-16 units, since under the flag `u` a long name overflows the stack. So it does not see a lone surrogate.
 */
const NAME_START =
  "A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\\uDB7F\\uDC00-\\uDFFF\uF900-\uFDCF\uFDF0-\uFFFD";

/** A [NameChar](https://www.w3.org/TR/xml/#NT-NameChar) other than the colon, for a character class. */
export const NAME_REST = `${NAME_START}\\-.0-9\xB7\u0300-\u036F\u203F\u2040`;

/** An [NCName](https://www.w3.org/TR/xml-names/#NT-NCName), a name without a colon, as a pattern. */
export const NCNAME = `[${NAME_START}][${NAME_REST}]*`;

/** A [QName](https://www.w3.org/TR/xml-names/#NT-QName), or `{uri}local`. */
const NAME = new RegExp(`^(?:\\{([^]*)\\}|(${NCNAME}):)?(${NCNAME})$`);

function partsOf(text: string): RegExpExecArray | null {
  const parts = NAME.exec(text);
  return parts && isValidText(parts[1] ? (parts[3] as string) : text) ? parts : null;
}

/** Text that needs no escaping, and is written many times. */
export class Literal {
  readonly text: string;
  // Private, so that writing a tree does not change what a comparison sees.
  #words: number[] | null = null;
  #size = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** The UTF-8 form, four bytes to a number. */
  get words(): number[] {
    return this.#words ?? this.#pack();
  }

  /** The count of those bytes, once `words` has been read. */
  get size(): number {
    return this.#size;
  }

  /** Keeps Vue from wrapping it in a proxy, through which private fields cannot be read. */
  get [Symbol.toStringTag](): string {
    return "Literal";
  }

  #pack(): number[] {
    const bytes = borrowUtf8(this.text);
    const words: number[] = [];
    this.#size = bytes.length;
    for (let i = 0; i < this.#size; i++) words[i >> 2] = (words[i >> 2] ?? 0) | ((bytes[i] ?? 0) << (8 * i));
    this.#words = words;
    return words;
  }
}

/** A name that has been checked. Its `text` is `prefix:local`, or as given while a name by URI has no prefix yet. */
export class Name extends Literal {
  /** `""` if there is none. */
  readonly prefix: string;
  readonly local: string;
  /** The URI of a name given as `{uri}local`. */
  readonly uri: string | undefined;
  /** Whether namespaces have no say in it as an attribute's name. */
  readonly plain: boolean;
  #header: unknown;

  constructor(text: string, prefix: string, local: string, uri: string | undefined) {
    super(text);
    this.prefix = prefix;
    this.local = local;
    this.uri = uri;
    this.plain = text === local && text !== "xmlns";
  }

  /** What the tree keeps for elements of this name, which `make` gives the first time. It spares a lookup for each element. */
  header<T>(make: (name: Name) => T): T {
    this.#header ??= make(this);
    return this.#header as T;
  }
}

const known = new Map<string, Name>();

/** Checks and splits a name. Each distinct name is checked once. */
export function parseName(text: string): Name {
  return known.get(text) ?? learn(text);
}

function learn(text: string): Name {
  expectString("A name", text);
  const [, uri, prefix = "", local = ""] =
    partsOf(text) ??
    fail(
      "INVALID_NAME",
      `${show(text)} is not an XML name; use name, prefix:name or {uri}name, or convert it with encodeName()`,
    );
  const whole = interned(text);
  const name = new Name(
    whole,
    interned(prefix),
    local === text ? whole : interned(local),
    uri && interned(uri),
  );
  remember(known, whole, name, 4096);
  return name;
}

/** The name with this prefix, which may be `""`, and this local part. */
export function qualify(prefix: string, local: string): Name {
  return parseName(prefix ? `${prefix}:${local}` : local);
}

/** Whether `text` has been checked lately, and so has a `Name` already. */
export function isKnownName(text: string): boolean {
  return known.has(text);
}

/** Whether `parseName` takes `text`. */
export function isName(text: string): boolean {
  return known.has(text) || partsOf(text) !== null;
}

/** Whether `text` is a name without a colon. */
export function isNCName(text: string): boolean {
  return (known.get(text)?.local ?? partsOf(text)?.[3]) === text;
}

/** The prefix that an attribute name declares: `""` for `xmlns`, `undefined` if it is no declaration. */
export function declaredPrefix({ prefix, local, uri }: Name): string | undefined {
  return prefix === "xmlns" ? local : local === "xmlns" && !prefix && !uri ? "" : undefined;
}

/** A map by namespace URI and local name. A key joined from the two would copy a long URI each time. */
export class ExpandedNames<T> {
  readonly #byUri = new Map<string, Map<string, T>>();

  get(uri: string, local: string): T | undefined {
    return this.#byUri.get(uri)?.get(local);
  }

  set(uri: string, local: string, value: T): void {
    this.#byUri.set(uri, (this.#byUri.get(uri) ?? new Map<string, T>()).set(local, value));
  }
}
