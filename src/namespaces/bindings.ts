import type { Namespace } from "./namespace.js";

/**
 * Why a prefix is bound on an element.
 * - `explicit`: declared there, and always written.
 * - `carried`: declared by a former ancestor, and written where the new place lacks it.
 * - `implied`: needed by a name, and written where that name needs it.
 */
export type BindingKind = "explicit" | "carried" | "implied";

/** A namespace, and why it is bound. */
export interface Binding {
  readonly namespace: Namespace;
  readonly kind: BindingKind;
}

/** The bindings of one element or of the registry, by prefix. */
export class Bindings extends Map<string, Binding> {
  /** The number of the last `ns1`, `ns2`, ... handed out here, so that finding the next one does not start over. */
  generated = 0;
  /** Built on first use, since few programs give names by URI. */
  byUri: Map<string, Set<string>> | null = null;

  bind(namespace: Namespace, kind: BindingKind): void {
    this.set(namespace.prefix, { namespace, kind });
    if (this.byUri) index(this.byUri, namespace);
  }

  /** Prefixes that are or were bound to `uri` here. The caller checks what each means now. */
  candidates(uri: string): Iterable<string> {
    if (!this.byUri) {
      this.byUri = new Map();
      for (const { namespace } of this.values()) index(this.byUri, namespace);
    }
    return this.byUri.get(uri) ?? [];
  }
}

function index(byUri: Map<string, Set<string>>, { prefix, uri }: Namespace): void {
  byUri.set(uri, (byUri.get(uri) ?? new Set<string>()).add(prefix));
}
