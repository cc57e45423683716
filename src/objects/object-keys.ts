import { BOOLEAN, checkOptions, FUNCTION, oneOf, type Rule, STRING } from "../base/arguments.js";
import { interned, remember } from "../base/caches.js";
import { fail, show } from "../base/errors.js";
import { parseDeclaration } from "../syntax/declarations.js";
import { isName } from "../syntax/names.js";
import { type ElementHeader, headerFor } from "../tree/storage.js";

/** Options for `fromObject`. */
export interface ObjectOptions {
  /** Marks the key of an attribute or a declaration. Default: `"@"`. */
  attributePrefix?: string | undefined;
  /** The key that holds an object of attributes. Default: the bare prefix. */
  attributesKey?: string | undefined;
  /** The key that holds a value, or an array of content in order. Digits may follow it, unless that makes a name. Default: `"#text"`. */
  textKey?: string | undefined;
  /** The key that holds the text of a CDATA section, or an array for several. Default: `"#cdata"`. */
  cdataKey?: string | undefined;
  /** The key that holds the text of a comment, or an array for several. Default: `"#comment"`. */
  commentKey?: string | undefined;
  /** What `null` gives: `<a/>` (the default), nothing, or `<a xsi:nil="true"/>`. */
  nulls?: "empty" | "skip" | "nil" | undefined;
  /** What an array under an element's key gives: one such element for each entry (the default), or the content of one, in order. */
  arrays?: "repeat" | "content" | undefined;
  /** Leaves out each element below the top that ends up with no text, children or attributes. */
  skipEmpty?: boolean | undefined;
  /** Turns the key of an element or an attribute into its name, as `encodeName` does. */
  names?: ((key: string) => string) | undefined;
}

/** What a key stands for. Only those of elements and attributes have a header, for their name. */
export type Key =
  | { readonly role: "element" | "attribute"; readonly header: ElementHeader }
  | { readonly role: "attributes" | "text" | "cdata" | "comment"; readonly header: null };

/** Keys that other libraries reserve, and the options that give them their meaning. */
const FOREIGN: Record<string, (keyof ObjectOptions)[]> = {
  $: ["attributesKey", "cdataKey"],
  ":@": ["attributesKey"],
  _attributes: ["attributesKey"],
  _: ["textKey"],
  "#": ["textKey"],
  _text: ["textKey"],
  _cdata: ["cdataKey"],
  __cdata: ["cdataKey"],
  "!": ["commentKey"],
  _comment: ["commentKey"],
};

const KEY: Rule = [(value) => typeof value === "string" && value !== "", "a string that is not empty"];

/** The rules for the options that `fromObject` and `toObject` share. */
export const KEY_RULES = { attributePrefix: STRING, attributesKey: KEY, textKey: KEY };

/** Kept between calls, since small documents have the same keys over and over. */
let defaultDialect: Dialect | undefined;

/** The dialect for these options. */
export function dialectFor(options: ObjectOptions | undefined): Dialect {
  defaultDialect ??= new Dialect({});
  return options === undefined ? defaultDialect : new Dialect(options);
}

/** Says what the keys of an object mean under one set of options. Each distinct key is judged once. */
export class Dialect {
  readonly options: ObjectOptions;
  readonly textKey: string;
  readonly #prefix: string;
  readonly #keys = new Map<string, Key>();

  constructor(options: ObjectOptions) {
    checkOptions(options, {
      ...KEY_RULES,
      cdataKey: KEY,
      commentKey: KEY,
      nulls: oneOf("empty", "skip", "nil"),
      arrays: oneOf("repeat", "content"),
      skipEmpty: BOOLEAN,
      names: FUNCTION,
    });
    this.options = options;
    this.textKey = options.textKey ?? "#text";
    this.#prefix = options.attributePrefix ?? "@";
  }

  /** What `key` stands for in an element's object. */
  key(key: string): Key {
    let known = this.#keys.get(key);
    if (known === undefined) {
      known = this.#judge(key);
      remember(this.#keys, interned(key), known, 4096);
    }
    return known;
  }

  /** The name for an attribute's key, with or without the prefix. */
  attributeHeader(key: string): ElementHeader {
    const { attributePrefix, names } = this.options;
    if (/^@_(?!_proto__$)/.test(key) && attributePrefix === undefined && !names)
      refuseKey(key, 'set attributePrefix to "@_"');
    return this.#header(key.startsWith(this.#prefix) ? key.slice(this.#prefix.length) : key);
  }

  #judge(key: string): Key {
    const { options } = this;
    const { attributesKey = this.#prefix, cdataKey = "#cdata", commentKey = "#comment" } = options;
    // xmlbuilder2 numbers these keys, but a name such as `_1` or `comment1` stays a name.
    const isNodeKey = (stem: string): boolean =>
      key === stem || (key.startsWith(stem) && /^\d+$/.test(key.slice(stem.length)) && !isName(key));
    if (key === attributesKey && key) return { role: "attributes", header: null };
    // Where the key of text is `#`, xmlbuilder2 takes `#text` too.
    if (isNodeKey(this.textKey) || (this.textKey === "#" && isNodeKey("#text")))
      return { role: "text", header: null };
    if (isNodeKey(cdataKey)) return { role: "cdata", header: null };
    if (isNodeKey(commentKey)) return { role: "comment", header: null };
    if (this.#prefix && key.startsWith(this.#prefix))
      return { role: "attribute", header: this.attributeHeader(key) };
    if (!options.names) this.#refuseForeign(key);
    const header = this.#header(key);
    // Trying to bind `xmlns` gives the right error for a name that uses it.
    if (header.name.prefix === "xmlns") parseDeclaration("xmlns", key);
    return { role: "element", header };
  }

  #refuseForeign(key: string): void {
    if (key === "?xml" || key === "_declaration")
      refuseKey(key, "leave it out, and write with declaration: true");
    if (key[0] === "?" || key === "_instruction")
      refuseKey(key, "leave it out, and add an instruction() node");
    const roles = Object.hasOwn(FOREIGN, key) ? FOREIGN[key] : undefined;
    if (roles?.every((option) => this.options[option] === undefined))
      refuseKey(
        key,
        key === ":@" ? "parse without preserveOrder" : `set ${roles.join(" or ")} to ${show(key)}`,
      );
  }

  #header(key: string): ElementHeader {
    const { names } = this.options;
    const name: unknown = names && !/^xml(ns$|ns:|:)/.test(key) ? names(key) : key;
    return typeof name === "string"
      ? headerFor(name)
      : fail("INVALID_OPTION", `names must return a string, not ${show(name)}`);
  }
}

function refuseKey(key: string, remedy: string): never {
  fail(
    "INVALID_NAME",
    `The key ${show(key)} is another library's; ${remedy}, or give names to keep it as a name`,
  );
}
