import { FEW } from "../base/limits.js";
import { FreshPrefixes } from "../syntax/declarations.js";

/**
 * Why a prefix is bound on an element.
 * - `explicit`: declared there, and always written.
 * - `carried`: declared by a former ancestor, and written where the new place lacks it.
 * - `implied`: needed by a name, and written where that name needs it.
 */
export type BindingKind = "explicit" | "carried" | "implied";

interface PrefixAndUri {
  readonly prefix: string;
  readonly uri: string;
}

/** A namespace, and why it is bound. */
export interface Binding<N> {
  namespace: N;
  kind: BindingKind;
  previous: Binding<N> | null;
  next: Binding<N> | null;
}

/**
 * The bindings of one element or of the registry, one for each prefix. They are a list, since making a `Map` costs a
 * small document more than it saves, and since test runners would overlook a `Map`'s order.
 */
export class BindingList<N extends PrefixAndUri> {
  first: Binding<N> | null = null;
  size = 0;
  #last: Binding<N> | null = null;
  #byPrefix: Map<string, Binding<N>> | null = null;
  /** Built on first use, since few programs give names by URI. */
  #byUri: Map<string, Set<string>> | null = null;
  #generated: { readonly prefixes: FreshPrefixes; readonly avoided: Set<string> } | null = null;

  get(prefix: string): Binding<N> | undefined {
    if (this.#byPrefix) return this.#byPrefix.get(prefix);
    for (let each = this.first; each; each = each.next) if (each.namespace.prefix === prefix) return each;
  }

  /** Binds the namespace's prefix. One that is bound already keeps its place. */
  bind(namespace: N, kind: BindingKind): void {
    const known = this.get(namespace.prefix);
    if (known) {
      known.namespace = namespace;
      known.kind = kind;
    } else {
      const binding = { namespace, kind, previous: this.#last, next: null };
      this.#join(this.#last, binding);
      this.#last = binding;
      this.#byPrefix?.set(namespace.prefix, binding);
      if (++this.size > FEW)
        this.#byPrefix ??= new Map(this.all().map((each) => [each.namespace.prefix, each]));
    }
    if (this.#byUri) addByUri(this.#byUri, namespace);
  }

  delete(prefix: string): void {
    const binding = this.get(prefix);
    if (!binding) return;
    this.#join(binding.previous, binding.next);
    this.#byPrefix?.delete(prefix);
    this.#byUri?.get(binding.namespace.uri)?.delete(prefix);
    this.size--;
  }

  all(): Binding<N>[] {
    const all: Binding<N>[] = [];
    for (let each = this.first; each; each = each.next) all.push(each);
    return all;
  }

  /** Prefixes that are or were bound to `uri` here. The caller checks what each means now. */
  candidates(uri: string): Iterable<string> {
    if (!this.#byUri) {
      this.#byUri = new Map();
      for (const { namespace } of this.all()) addByUri(this.#byUri, namespace);
    }
    return this.#byUri.get(uri) ?? [];
  }

  /** A generated prefix that is not taken and not to be avoided. `toAvoid` is asked only the first time, since it may be slow. */
  freshPrefix(isTaken: (prefix: string) => unknown, toAvoid: () => Set<string>): string {
    this.#generated ??= { prefixes: new FreshPrefixes(), avoided: toAvoid() };
    const { prefixes, avoided } = this.#generated;
    return prefixes.next((prefix) => avoided.has(prefix) || isTaken(prefix));
  }

  #join(previous: Binding<N> | null, next: Binding<N> | null): void {
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.#last = previous;
  }
}

function addByUri(byUri: Map<string, Set<string>>, { prefix, uri }: PrefixAndUri): void {
  byUri.set(uri, (byUri.get(uri) ?? new Set<string>()).add(prefix));
}
