import { FEW } from "../limits.js";
import type { Namespace } from "../tree/namespace.js";

/** A declaration on an open element. */
interface OpenDeclaration {
  readonly namespace: Namespace;
  readonly depth: number;
  /** The entry of the same prefix that it hides. */
  readonly shadowed: OpenDeclaration | undefined;
  readonly previous: OpenDeclaration | undefined;
  /** The last start tag that relied on it, where the prefix cannot get another meaning. */
  tag: number;
}

/** The declarations on the open elements of the output. */
export class OutputScope {
  #last: OpenDeclaration | undefined = undefined;
  #size = 0;
  /** Only for many declarations. With few, making a map costs a small document more than it saves. */
  #index: Map<string, OpenDeclaration | undefined> | null = null;

  /** The innermost declaration of `prefix`. */
  get(prefix: string): OpenDeclaration | undefined {
    if (this.#index) return this.#index.get(prefix);
    let entry = this.#last;
    while (entry && entry.namespace.prefix !== prefix) entry = entry.previous;
    return entry;
  }

  add(namespace: Namespace, depth: number, tag: number, shadowed: OpenDeclaration | undefined): void {
    this.#last = { namespace, depth, shadowed, previous: this.#last, tag };
    this.#index?.set(namespace.prefix, this.#last);
    if (++this.#size <= FEW || this.#index) return;
    this.#index = new Map();
    for (let entry: OpenDeclaration | undefined = this.#last; entry; entry = entry.previous) {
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
