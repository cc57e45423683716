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

  add(namespace: N, depth: number, tag: number, shadowed: OpenDeclaration<N> | undefined): void {
    this.#last = { namespace, depth, shadowed, previous: this.#last, tag };
    this.#index?.set(namespace.prefix, this.#last);
    if (++this.#size <= FEW || this.#index) return;
    this.#index = new Map();
    for (let entry: OpenDeclaration<N> | undefined = this.#last; entry; entry = entry.previous) {
      if (!this.#index.has(entry.namespace.prefix)) this.#index.set(entry.namespace.prefix, entry);
    }
  }

  /** Drops the declarations below `depth`. */
  leave(depth: number): void {
    for (let entry = this.#last; entry && entry.depth > depth; entry = this.#last = entry.previous) {
      this.#size--;
      if (entry.shadowed) this.#index?.set(entry.namespace.prefix, entry.shadowed);
      else this.#index?.delete(entry.namespace.prefix);
    }
  }
}
