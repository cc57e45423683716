import type { Name } from "../syntax/names.js";
import type { Bindings, Namespace } from "./namespace.js";

/** What is known of an element. The first four are hints that stay set, and let a search be skipped. */
export enum Flag {
  ChildElement = 1,
  PrefixedChild = 2,
  PrefixedAttribute = 4,
  /** Text or a node stands in the list of children. */
  LeafChild = 8,
  /** The name's namespace came from the `namespace` option or from `{uri}`, so declarations do not change it. */
  Bound = 16,
  /** `inline: true`. */
  Inline = 32,
  /** `mixed: false`. */
  Unmixed = 64,
  /** An attribute or a declaration has been unset, which a default of the subset would undo. */
  LostAttribute = 128,
  /** A call gave an attribute a prefix that was not bound yet. It may later match a generated prefix, which a prefix from input never does. */
  PendingAttribute = 256,
  /** It was read, or is a clone of one that was, and the program has added no white space to it. */
  ReadSpace = 512,
  /** It is a clone. */
  Clone = 1024,
}

/** The flags that an element with a prefix starts with when it is read. Its header serves only one document, and setting them later would make a second. */
export const LIKELY_HINTS = Flag.ChildElement | Flag.PrefixedChild;

/** Copies of the library that store elements alike can use each other's. It changes when the storage does. */
export const STORAGE_FORMAT = Symbol.for("maxml storage 2");

/**
 * The fields that elements of one name nearly always have in common. Sharing them takes a third off each element, and
 * building a large tree costs what the garbage collector has to copy. A header with bindings or a cache has one owner.
 *
 * Test runners compare the public fields. So what depends on an element's past, and not on its XML, is private.
 */
export class Header<Cache> {
  readonly name: Name;
  /** `null` for a name that takes its meaning from where it stands: one without a prefix, or with an open one. */
  readonly namespace: Namespace | null;
  /** The flags that the program chose. */
  readonly settings: number;
  readonly bindings: Bindings | null;
  readonly #flags: number;
  readonly #cache: Cache | null;
  /** The latest shared headers of this name. */
  readonly #variants: Header<Cache>[];

  constructor(
    name: Name,
    namespace: Namespace | null,
    flags: number,
    bindings: Bindings | null,
    cache: Cache | null,
    variants: Header<Cache>[],
  ) {
    this.name = name;
    this.namespace = namespace;
    this.settings = flags & (Flag.Bound | Flag.Inline | Flag.Unmixed);
    this.bindings = bindings;
    this.#flags = flags;
    this.#cache = cache;
    this.#variants = variants;
  }

  get flags(): number {
    return this.#flags;
  }

  get cache(): Cache | null {
    return this.#cache;
  }

  get format(): symbol {
    return STORAGE_FORMAT;
  }

  /** Keeps Vue from wrapping it in a proxy, through which private fields cannot be read. */
  get [Symbol.toStringTag](): string {
    return "Header";
  }

  /** A header of the same name with these parts. */
  with(
    namespace: Namespace | null,
    flags: number,
    bindings: Bindings | null,
    cache: Cache | null,
  ): Header<Cache> {
    const variants = this.#variants;
    const isShared = bindings === null && cache === null;
    // The usual flags must give low slots, since V8 keeps an array with wide gaps as a hash table.
    const slot =
      8 * (flags % Flag.ReadSpace) + 2 * ((flags / Flag.ReadSpace) | 0) + (namespace === null ? 0 : 1);
    const known = isShared ? variants[slot] : undefined;
    if (known !== undefined && known.namespace === namespace) return known;
    const header = new Header(this.name, namespace, flags, bindings, cache, variants);
    if (isShared) variants[slot] = header;
    return header;
  }
}
