import { PrefixScope } from "../syntax/prefix-scope.js";

/**
 * What the start tags of some output have declared so far. It holds the two rules of all planning: a tag declares a prefix
 * only if that does not have the right URI already, and on one tag a prefix has one meaning.
 */
export class OutputScope<N extends { readonly prefix: string; readonly uri: string }> {
  /** The number of open elements. */
  depth = 0;
  /** What the start tag last entered declares, in order. */
  declarations: N[] | null = null;
  protected readonly scope = new PrefixScope<N>();
  /** Numbers the start tags. */
  #tag = 0;

  /** What `prefix` means in the output at this point. */
  uriOf(prefix: string): string | undefined {
    return this.scope.get(prefix)?.namespace.uri;
  }

  /** Closes the elements below `depth`. */
  leave(depth: number): void {
    this.depth = depth;
    this.scope.leave(depth);
  }

  /** Opens an element, whose start tag declares nothing yet. */
  protected beginTag(): void {
    this.depth++;
    this.#tag++;
    this.declarations = null;
  }

  /** Whether this tag relies on `prefix` for another URI. */
  protected clashes(prefix: string, uri: string): boolean {
    const entry = this.scope.get(prefix);
    return entry?.tag === this.#tag && entry.namespace.uri !== uri;
  }

  /** Whether `prefix` means `uri` without a declaration here. If so, this tag relies on that from now on. */
  protected relyOn(prefix: string, uri: string): boolean {
    const entry = this.scope.get(prefix);
    if (!entry) return prefix === "xml" || !uri;
    if (entry.namespace.uri !== uri) return false;
    entry.tag = this.#tag;
    return true;
  }

  /** Declares `namespace` on this tag. */
  protected declare(namespace: N): void {
    this.scope.add(namespace, this.depth, this.#tag);
    if (this.declarations) this.declarations.push(namespace);
    else this.declarations = [namespace];
  }
}
