import { expectString } from "../arguments.js";
import { fail, show } from "../errors.js";
import { interned, remember } from "../limits.js";
import type { Traits } from "../tree/traits.js";

/** A [NameStartChar](https://www.w3.org/TR/xml/#NT-NameStartChar) other than the colon, for a character class. */
export const NAME_START =
  "A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}";

/** A [NameChar](https://www.w3.org/TR/xml/#NT-NameChar) other than the colon, for a character class. */
export const NAME_REST = `${NAME_START}\\-.0-9\xB7\u0300-\u036F\u203F\u2040`;

/** An [NCName](https://www.w3.org/TR/xml-names/#NT-NCName), a name without a colon, as a pattern for the `u` flag. */
export const NCNAME = `[${NAME_START}][${NAME_REST}]*`;

/** A [QName](https://www.w3.org/TR/xml-names/#NT-QName), or `{uri}local`. */
const NAME = new RegExp(`^(?:\\{([^]*)\\}|(${NCNAME}):)?(${NCNAME})$`, "u");

/** Text that needs no escaping, and is written many times. */
export interface Literal {
  readonly text: string;
  /** The UTF-8 form, four bytes to a number, and its length. The buffer fills these in on first use. */
  words: number[] | null;
  size: number;
}

/** A name that has been checked. */
export interface Name extends Literal {
  /** `prefix:local`, or the text as given while a name by URI has no prefix yet. */
  readonly text: string;
  /** `""` if there is none. */
  readonly prefix: string;
  readonly local: string;
  /** The URI of a name given as `{uri}local`. */
  readonly uri: string | undefined;
  /** Whether it is an attribute name that namespaces have no say in. */
  readonly plain: boolean;
  /** What the latest elements of this name share. */
  readonly traits: Traits[];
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
  const name: Name = {
    text: whole,
    prefix: interned(prefix),
    local: local === text ? whole : interned(local),
    uri,
    plain: text === local && text !== "xmlns",
    words: null,
    size: 0,
    traits: [],
  };
  remember(known, whole, name, 4096);
  return name;
}

/** The name with this prefix, which may be `""`, and this local part. */
export function qualify(prefix: string, local: string): Name {
  return parseName(prefix ? `${prefix}:${local}` : local);
}

/** Whether `text` is a name without a colon. */
export function isNCName(text: string): boolean {
  return (known.get(text)?.local ?? NAME.exec(text)?.[3]) === text;
}
