import { fail, show } from "../errors.js";
import { qualify } from "../syntax/names.js";
import type { Element } from "../tree/element.js";
import { placed } from "../tree/place.js";
import { type Attribute, Flag, firstLink, visit } from "../tree/storage.js";
import { declared } from "./declare.js";
import { Namespace } from "./namespace.js";
import { OutputScope } from "./output-scope.js";
import { bindingsAt, lineage, resolve, resolveKnown } from "./scope.js";

/** Follows the namespaces in scope in the output, and decides what each start tag declares. */
export class Layout {
  /** The number of open elements. */
  depth = 0;
  /** What the start tag last entered declares, in order. */
  declarations: Namespace[] | null = null;
  /** Its attributes: the element's own, unless one had to take another prefix. */
  attributes: Attribute | null = null;
  /** The element that is written without its ancestors, if any. */
  alone: Element | null = null;
  /** Prefixes for the next start tag to declare on behalf of all below it. */
  private hoisted: Namespace[] | null = null;
  private hoisting = false;
  private readonly scope = new OutputScope();
  private tag = 0;

  /** Opens `element`, and works out `declarations` and `attributes`. */
  enter(element: Element): void {
    this.depth++;
    this.declarations = null;
    this.attributes = element._attributes;
    const needs = element._flags & (Flag.Bindings | Flag.PrefixedAttribute | Flag.PrefixedChild);
    if (needs || !this.covers(element._namespace)) this.plan(element);
  }

  /** Whether an element's name, with this namespace, is sure to need no declaration next. */
  covers(namespace: Namespace | null): boolean {
    if (this.hoisted || this.alone) return false;
    return !namespace || this.scope.get(namespace.prefix)?.namespace === namespace;
  }

  /** Closes the elements below `depth`. */
  leave(depth: number): void {
    this.depth = depth;
    this.scope.leave(depth);
  }

  /** Has the next start tag, that of `top`, declare every prefix that has one meaning at and below it. */
  hoist(top: Element): void {
    const meanings = new Map<string, Namespace | null>();
    const note = (namespace: Namespace | null | undefined): void => {
      if (!namespace?.prefix) return;
      const known = meanings.get(namespace.prefix);
      if (known === undefined) meanings.set(namespace.prefix, namespace);
      else if (!namespace.equals(known)) meanings.set(namespace.prefix, null);
    };
    visit(top, (element) => {
      const bindings = element === top ? bindingsAt(top) : element._extra?.bindings;
      for (const { namespace, kind } of bindings?.values() ?? []) if (kind !== "implied") note(namespace);
      note(element._namespace);
      for (let each = element._attributes; each; each = each.next) {
        if (each.name.prefix) note(each.namespace ?? resolve(element, each.name.prefix));
      }
      return true;
    });
    this.hoisted = [...meanings.values()].filter((namespace) => namespace !== null);
  }

  private plan(element: Element): void {
    const { _flags: flags } = element;
    this.tag++;
    const bindings = element === this.alone ? bindingsAt(element) : element._extra?.bindings;
    if (bindings) {
      for (const { namespace, kind } of bindings.values()) {
        if (kind !== "implied")
          this.need(namespace, kind === "explicit" && !(this.hoisting && namespace.prefix));
      }
    }
    // In a whole tree, the output's default namespace is already the one that an unprefixed name follows.
    const own = element._namespace ?? (this.alone && resolve(element, ""));
    if (own) this.need(own, false);
    if (flags & Flag.PrefixedAttribute) this.planAttributes(element);
    if (this.hoisted) {
      for (const namespace of this.hoisted) if (!this.clashes(namespace)) this.need(namespace, false);
      this.hoisted = null;
      this.hoisting = true;
    }
    if (flags & Flag.PrefixedChild && this.depth > 1) this.planChildren(element);
  }

  private planAttributes(element: Element): void {
    let prefix: string | undefined;
    let suspect = false;
    for (let each = element._attributes; each; each = each.next) {
      const { name } = each;
      if (!name.prefix) continue;
      const namespace = namespaceOf(element, each);
      prefix ??= name.prefix;
      // Only two prefixes, or two meanings of one, can make a duplicate or a clash.
      if (this.clashes(namespace)) suspect = true;
      else this.need(namespace, false);
      suspect ||= prefix !== name.prefix;
    }
    if (suspect) this.separate(element);
  }

  /** Refuses duplicate attributes, and gives a fresh prefix to each whose own means something else on this tag. */
  private separate(element: Element): void {
    const seen = new Map<string, string>();
    const attributes: Attribute[] = [];
    let count = 0;
    for (let each = element._attributes; each; each = each.next) {
      let { name } = each;
      if (name.prefix) {
        const namespace = namespaceOf(element, each);
        const key = `{${namespace.uri}}${name.local}`;
        const other = seen.get(key);
        if (other) {
          fail(
            "DUPLICATE_ATTRIBUTE",
            `Attributes ${other} and ${name.text} are both ${show(key)}; unset one`,
          );
        }
        seen.set(key, name.text);
        if (this.clashes(namespace)) {
          do count++;
          while (this.scope.get(`ns${count}`));
          this.need(new Namespace(`ns${count}`, namespace.uri), true);
          name = qualify(`ns${count}`, name.local);
        }
      }
      attributes.push({ ...each, name });
    }
    this.attributes = chain(attributes);
  }

  private planChildren(element: Element): void {
    let previous: Namespace | undefined;
    for (let child = firstLink(element); child; child = child._next) {
      if (!child._name) continue;
      const namespace = child._namespace;
      if (!namespace?.prefix || namespace === previous || declared(child, namespace.prefix)) continue;
      if (!this.scope.get(namespace.prefix)) this.need(namespace, false);
      previous = namespace;
    }
  }

  private clashes({ prefix, uri }: Namespace): boolean {
    const entry = this.scope.get(prefix);
    return entry?.tag === this.tag && entry.namespace.uri !== uri;
  }

  /** Declares `namespace` on this tag if it is not in scope, or if `always`. */
  private need(namespace: Namespace, always: boolean): void {
    const { prefix } = namespace;
    const entry = this.scope.get(prefix);
    if (!always && (entry ? entry.namespace.uri === namespace.uri : prefix === "xml" || !namespace.uri)) {
      if (entry) entry.tag = this.tag;
      return;
    }
    this.scope.add(namespace, this.depth, this.tag, entry);
    if (this.declarations) this.declarations.push(namespace);
    else this.declarations = [namespace];
  }
}

/** The namespace of a prefixed attribute, whose prefix must be known by the time it is written. */
export function namespaceOf(element: Element, { name, namespace }: Attribute): Namespace {
  try {
    return namespace ?? resolveKnown(element, name.prefix);
  } catch (error) {
    throw placed(error, element, name.text);
  }
}

/** Links copies of attributes in the given order, and returns the first. */
export function chain(copies: Attribute[]): Attribute | null {
  return copies.reduceRight((next: Attribute | null, each) => Object.assign(each, { next }), null);
}

/** The layout as it stands after the start tag of `element`, when the whole tree is written. */
export function layoutAt(element: Element | null, layout = new Layout()): Layout {
  for (const each of lineage(element)) layout.enter(each);
  return layout;
}
