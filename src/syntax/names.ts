import { expectString } from "../arguments.js";
import { fail, show } from "../errors.js";
import { interned, remember } from "../limits.js";
import { encodeUtf8 } from "../unicode.js";

/** A [NameStartChar](https://www.w3.org/TR/xml/#NT-NameStartChar) other than the colon, for a character class. */
const NAME_START =
  "A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}";

/** A [NameChar](https://www.w3.org/TR/xml/#NT-NameChar) other than the colon, for a character class. */
export const NAME_REST = `${NAME_START}\\-.0-9\xB7\u0300-\u036F\u203F\u2040`;

/** An [NCName](https://www.w3.org/TR/xml-names/#NT-NCName), a name without a colon, as a pattern for the `u` flag. */
export const NCNAME = `[${NAME_START}][${NAME_REST}]*`;

/** A [QName](https://www.w3.org/TR/xml-names/#NT-QName), or `{uri}local`. */
const NAME = new RegExp(`^(?:\\{([^]*)\\}|(${NCNAME}):)?(${NCNAME})$`, "u");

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
    const bytes = this.text.length <= 256 ? scratch : new Uint8Array(3 * this.text.length);
    const words: number[] = [];
    this.#size = encodeUtf8(this.text, bytes);
    for (let i = 0; i < this.#size; i++) words[i >> 2] = (words[i >> 2] ?? 0) | ((bytes[i] ?? 0) << (8 * i));
    this.#words = words;
    return words;
  }
}

const scratch = new Uint8Array(3 * 256);

/** A name that has been checked. Its `text` is `prefix:local`, or as given while a name by URI has no prefix yet. */
export class Name extends Literal {
  /** `""` if there is none. */
  readonly prefix: string;
  readonly local: string;
  /** The URI of a name given as `{uri}local`. */
  readonly uri: string | undefined;
  /** Whether namespaces have no say in it as an attribute's name. */
  readonly plain: boolean;

  constructor(text: string, prefix: string, local: string, uri: string | undefined) {
    super(text);
    this.prefix = prefix;
    this.local = local;
    this.uri = uri;
    this.plain = text === local && text !== "xmlns";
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
    NAME.exec(text) ??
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

/** Whether `parseName` takes `text`. */
export function isName(text: string): boolean {
  return known.has(text) || NAME.test(text);
}

/** Whether `text` is a name without a colon. */
export function isNCName(text: string): boolean {
  return (known.get(text)?.local ?? NAME.exec(text)?.[3]) === text;
}

/** The prefix that an attribute name declares: `""` for `xmlns`, `undefined` if it is no declaration. */
export function declaredPrefix({ prefix, local, uri }: Name): string | undefined {
  return prefix === "xmlns" ? local : local === "xmlns" && !prefix && !uri ? "" : undefined;
}
