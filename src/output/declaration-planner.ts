import { fail, show } from "../base/errors.js";
import { declarationName, FreshPrefixes, inTagOrder } from "../syntax/declarations.js";
import { ExpandedNames, qualify } from "../syntax/names.js";
import { declared } from "../tree/declare.js";
import { Flag } from "../tree/header.js";
import { Namespace } from "../tree/namespace.js";
import { at } from "../tree/place.js";
import {
  attributeNamespace,
  bindingsAt,
  namespaceOf,
  resolve,
  resolveOpen,
  unknownPrefix,
} from "../tree/scope.js";
import {
  type Attribute,
  firstAttribute,
  firstChild,
  headerOf,
  isLeaf,
  lineage,
  nameOf,
  nextSibling,
  type StoredElement,
  visit,
} from "../tree/storage.js";
import { OutputScope } from "./output-scope.js";

/** Follows the namespaces in scope in the output, and decides what each start tag declares. */
export class DeclarationPlanner extends OutputScope<Namespace> {
  /** The attributes of the start tag last entered: the element's own, unless one had to take another prefix. */
  attributes: Attribute | null = null;
  /** The element that is written without its ancestors, if any. */
  alone: StoredElement | null = null;
  /** Prefixes for the next start tag to declare on behalf of all below it. */
  #hoisted: Namespace[] | null = null;
  #hoisting = false;
  readonly #declaresForChildren: boolean;

  /** With `declaresForChildren` false, no tag declares a prefix that only its children use. */
  constructor(declaresForChildren = true) {
    super();
    this.#declaresForChildren = declaresForChildren;
  }

  /** Opens `element`, and works out `declarations` and `attributes`. */
  enter(element: StoredElement): void {
    const header = headerOf(element);
    this.beginTag();
    this.attributes = firstAttribute(element);
    const { flags } = header;
    if (flags & Flag.PrefixedAttribute || !this.covers(element)) this.#plan(element);
    if (flags & Flag.PrefixedChild && this.depth > 1 && this.#declaresForChildren)
      this.#planChildren(element);
  }

  /** Whether the name and the bindings of `element` are sure to need no declaration next. */
  covers(element: StoredElement): boolean {
    const { name, namespace, bindings } = headerOf(element);
    if (bindings !== null || this.#hoisted !== null || this.alone !== null) return false;
    if (namespace === null && name.prefix === "") return true;
    const declared = this.scope.get(name.prefix)?.namespace;
    return declared !== undefined && declared === namespaceOf(element);
  }

  /** Has the next start tag, that of `top`, declare every prefix that has one meaning at and below it. */
  hoist(top: StoredElement): void {
    const meanings = new Map<string, Namespace | null>();
    const note = (namespace: Namespace | null | undefined): void => {
      if (!namespace?.prefix) return;
      const known = meanings.get(namespace.prefix);
      if (known === undefined) meanings.set(namespace.prefix, namespace);
      else if (!namespace.equals(known)) meanings.set(namespace.prefix, null);
    };
    visit(top, (element) => {
      const bindings = element === top ? bindingsAt(top) : headerOf(element).bindings;
      for (let each = bindings?.first; each; each = each.next)
        if (each.kind !== "implied") note(each.namespace);
      if (nameOf(element).prefix) note(namespaceOf(element));
      for (let each = firstAttribute(element); each; each = each.next)
        note(attributeNamespace(element, each));
      return true;
    });
    this.#hoisting = false;
    this.#hoisted = [...meanings.values()].filter((namespace) => namespace !== null);
  }

  #plan(element: StoredElement): void {
    const header = headerOf(element);
    const { flags } = header;
    const { prefix } = header.name;
    const bindings = element === this.alone ? bindingsAt(element) : header.bindings;
    for (let each = bindings?.first; each; each = each.next) {
      const { namespace, kind } = each;
      if (kind !== "implied")
        this.#need(namespace, kind === "explicit" && !(this.#hoisting && namespace.prefix));
    }
    // In a whole tree, the output's default namespace is already the one that an unprefixed name follows.
    const own =
      header.namespace ??
      (prefix
        ? (resolveOpen(element, prefix) ?? at(element, () => unknownPrefix(prefix)))
        : this.alone && resolve(element, ""));
    if (own) this.#need(own, false);
    if (flags & Flag.PrefixedAttribute) this.#planAttributes(element);
    if (this.#hoisted) {
      for (const namespace of this.#hoisted)
        if (!this.clashes(namespace.prefix, namespace.uri)) this.#need(namespace, false);
      this.#hoisted = null;
      this.#hoisting = true;
    }
  }

  #planAttributes(element: StoredElement): void {
    let prefix: string | undefined;
    let suspect = false;
    for (let each = firstAttribute(element); each; each = each.next) {
      const { name } = each;
      if (!name.prefix) continue;
      const namespace = requiredNamespace(element, each);
      prefix ??= name.prefix;
      // Only two prefixes, or two meanings of one, can make a duplicate or a clash.
      if (this.clashes(namespace.prefix, namespace.uri)) suspect = true;
      else this.#need(namespace, false);
      suspect ||= prefix !== name.prefix;
    }
    if (suspect) this.#separate(element);
  }

  /** Refuses duplicate attributes, and gives a fresh prefix to each whose own means something else on this tag. */
  #separate(element: StoredElement): void {
    const seen = new ExpandedNames<string>();
    const attributes: Attribute[] = [];
    const prefixes = new FreshPrefixes();
    for (let each = firstAttribute(element); each; each = each.next) {
      let { name } = each;
      if (name.prefix) {
        const namespace = requiredNamespace(element, each);
        const other = seen.get(namespace.uri, name.local);
        if (other) {
          fail(
            "DUPLICATE_ATTRIBUTE",
            `Attributes ${other} and ${name.text} are both ${show(`{${namespace.uri}}${name.local}`)}; unset one`,
          );
        }
        seen.set(namespace.uri, name.local, name.text);
        if (this.clashes(namespace.prefix, namespace.uri)) {
          const prefix = prefixes.next((fresh) => this.scope.get(fresh));
          this.declare(new Namespace(prefix, namespace.uri));
          name = qualify(prefix, name.local);
        }
      }
      attributes.push({ ...each, name });
    }
    this.attributes = chain(attributes);
  }

  #planChildren(element: StoredElement): void {
    let previous = nameOf(element).prefix;
    for (let child = firstChild(element); child !== null; child = nextSibling(child)) {
      if (isLeaf(child)) continue;
      const { prefix } = nameOf(child);
      if (prefix === "" || prefix === previous || declared(child, prefix)) continue;
      const namespace = this.scope.get(prefix) ? undefined : namespaceOf(child);
      if (namespace) this.#need(namespace, false);
      previous = prefix;
    }
  }

  /** Declares `namespace` on this tag if it is not in scope, or if `always`. */
  #need(namespace: Namespace, always: boolean): void {
    if (always || !this.relyOn(namespace.prefix, namespace.uri)) this.declare(namespace);
  }
}

/** The namespace of a prefixed attribute, whose prefix must be known by the time it is written. */
export function requiredNamespace(element: StoredElement, attribute: Attribute): Namespace {
  const { prefix, text } = attribute.name;
  return attributeNamespace(element, attribute) ?? at(element, () => unknownPrefix(prefix), text);
}

/** Copies of the attributes from `first` on. */
export function copiesOf(first: Attribute | null): Attribute[] {
  const copies: Attribute[] = [];
  for (let each = first; each; each = each.next) copies.push({ ...each });
  return copies;
}

/** Links copies of attributes in the given order, and returns the first. */
export function chain(copies: Attribute[]): Attribute | null {
  return copies.reduceRight((next: Attribute | null, each) => Object.assign(each, { next }), null);
}

/** The planner as it stands after the start tag of `element`, when the whole tree is written. */
export function plannerAt(
  element: StoredElement | null,
  planner = new DeclarationPlanner(),
): DeclarationPlanner {
  for (const each of lineage(element)) planner.enter(each);
  return planner;
}

/** The values of a tag's attributes and declarations, by name, in the order of `tostring`. */
export function valuesOf(
  declarations: readonly Namespace[] | null,
  attributes: Attribute | null,
): Map<string, string> {
  const values = new Map<string, string>();
  inTagOrder(
    declarations,
    ({ prefix, uri }) => values.set(declarationName(prefix).text, uri),
    () => {
      for (let each = attributes; each; each = each.next) values.set(each.name.text, each.value);
    },
  );
  return values;
}
