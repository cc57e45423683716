import { FEW } from "../base/limits.js";

/** A declaration on an open element. */
interface OpenDeclaration<N> {
  readonly namespace: N;
  readonly depth: number;
  /** The entry of the same prefix that it hides. */
  readonly shadowed: OpenDeclaration<N> | undefined;
  readonly previous: OpenDeclaration<N> | undefined;
  /** In output, the last start tag that relied on it, where the prefix cannot get another meaning. */
  tag: number;
}

/** The declarations on the open elements of the XML that is being read or written. */
export class PrefixScope<N extends { readonly prefix: string }> {
  #last: OpenDeclaration<N> | undefined = undefined;
  #size = 0;
  /** Only for many declarations. With few, making a map costs a small document more than it saves. */
  #index: Map<string, OpenDeclaration<N> | undefined> | null = null;

  /** The innermost declaration of `prefix`. */
  get(prefix: string): OpenDeclaration<N> | undefined {
    if (this.#index) return this.#index.get(prefix);
    let entry = this.#last;
    while (entry && entry.namespace.prefix !== prefix) entry = entry.previous;
    return entry;
  }

  add(namespace: N, depth: number, tag = 0): void {
    this.#last = { namespace, depth, shadowed: this.get(namespace.prefix), previous: this.#last, tag };
    this.#index?.set(namespace.prefix, this.#last);
    // The index is made anew once most of its keys are prefixes that have gone out of scope.
    const size = ++this.#size;
    if (this.#index ? this.#index.size > 2 * size + FEW : size > FEW) this.#buildIndex();
  }

  /** Drops the declarations below `depth`. */
  leave(depth: number): void {
    for (let entry = this.#last; entry && entry.depth > depth; entry = this.#last = entry.previous) {
      this.#size--;
      // The key stays. In V8, a key that is deleted and added over and over makes every lookup of it slower.
      this.#index?.set(entry.namespace.prefix, entry.shadowed);
    }
  }

  #buildIndex(): void {
    this.#index = new Map();
    for (let entry = this.#last; entry; entry = entry.previous)
      if (!this.#index.has(entry.namespace.prefix)) this.#index.set(entry.namespace.prefix, entry);
  }
}
