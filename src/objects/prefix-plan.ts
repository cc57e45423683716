import { fail, show } from "../base/errors.js";
import { addTo } from "../base/lists.js";
import { OutputScope } from "../output/output-scope.js";
import { boundUri, type NamespaceBindings } from "../path/name-test.js";
import { FreshPrefixes, parseDeclaration, XML_URI, XSI_URI } from "../syntax/declarations.js";
import { type Name, qualify } from "../syntax/names.js";
import type { Binding } from "../tree/bindings.js";
import { declared } from "../tree/declare.js";
import { Flag } from "../tree/header.js";
import type { Namespace } from "../tree/namespace.js";
import type { PlainContent } from "../tree/plain-content.js";
import { bindingsAt, resolveInTree } from "../tree/scope.js";
import {
  type Attribute,
  firstAttribute,
  hasFlag,
  headerOf,
  isElement,
  itemsOf,
  nameOf,
  parentOf,
  type StoredElement,
  visit,
} from "../tree/storage.js";
import { hasBareName, holdsName, isOnlyForValues, prefixesIn } from "./names-in-values.js";

/** What a name means by its tree alone, or `undefined` while its prefix is open. */
function uriInTree(
  element: StoredElement,
  prefix: string,
  namespace: Namespace | null | undefined,
): string | undefined {
  return prefix === "xml"
    ? XML_URI
    : ((namespace ?? resolveInTree(element, prefix))?.uri ?? (prefix ? undefined : ""));
}

/** A declaration among the keys of an object. */
interface KeyDeclaration {
  readonly prefix: string;
  readonly uri: string;
  readonly promoted: boolean;
}

/**
 * Decides which prefixes the keys of `toObject` have, and where they are declared. Unlike the planner of `tostring`, it
 * leaves open prefixes alone, passes on only the inherited declarations that are used, and can change prefixes.
 */
export class PrefixPlan extends OutputScope<KeyDeclaration> {
  /** What the top element declares for the sake of all below it. The first pass finds these, and if there are any a second one declares them. */
  readonly hoisted = new Map<string, string>();
  /** Whether the call binds prefixes or the top element inherits some. Only then can anything be hoisted, or a value lose its declaration. */
  readonly mayHoist: boolean;
  readonly #top: StoredElement;
  /** The call's bindings, by prefix and by URI. */
  readonly #bound = new Map<string, string>();
  readonly #prefixes = new Map<string, string[]>();
  /** The URI of each prefix that belongs on the top element once it is used. What that element inherits is looked up instead. */
  readonly #offered = new Map<string, string | undefined>();
  /** The generated prefix for each URI whose names cannot keep their own. */
  readonly #generated = new Map<string, string>();
  readonly #fresh = new FreshPrefixes();
  #prefixesInTree: Set<string> | undefined;
  readonly #separates: boolean;
  /** By depth, the URIs of the children that would get each key. It is filled only where two could meet. */
  readonly #siblingUris: (Map<string, Set<string>> | undefined)[] = [];
  /** The declarations of a default namespace that the call has given a prefix, and that values may still need. */
  readonly #forValues = new Set<Namespace | undefined>();
  #passes = 0;

  /** With `separates`, siblings of one spelling and different URIs get different keys. */
  constructor(top: StoredElement, bindings: NamespaceBindings, separates: boolean) {
    super();
    this.#top = top;
    for (const key of Object.keys(bindings)) {
      const { prefix, uri } = parseDeclaration(key, boundUri(key, bindings) ?? "");
      this.#bound.set(prefix, uri);
      this.#offered.set(prefix, uri);
      addTo(this.#prefixes, uri, prefix);
    }
    this.#separates = separates || this.#bound.size > 0;
    this.mayHoist =
      this.#bound.size > 0 ||
      parentOf(top) !== null ||
      bindingsAt(top)
        .all()
        .some(({ kind, namespace }) => kind !== "explicit" && namespace.uri);
  }

  /** Opens `element`, and returns its name for the object. */
  enter(element: StoredElement): string {
    const { name, namespace, bindings } = headerOf(element);
    const uri = uriInTree(element, name.prefix, namespace);
    const losesKey = this.#separates && this.depth > 0 && uri !== undefined && this.#losesKey(element, uri);
    this.beginTag();
    this.#siblingUris[this.depth] = undefined;
    if (this.depth === 1) this.#passes++;
    for (let each = bindings?.first; each; each = each.next) this.#passOn(element, each);
    const key = this.#nameFor(name, uri, false, losesKey);
    if (this.depth === 1)
      for (const [prefix, uri] of this.hoisted)
        if (!this.scope.get(prefix)) this.declare({ prefix, uri, promoted: true });
    return key;
  }

  /** The name of an attribute of the element last entered. */
  attribute(element: StoredElement, { name, namespace }: Attribute): string {
    return name.prefix
      ? this.#nameFor(name, uriInTree(element, name.prefix, namespace), true, false)
      : name.text;
  }

  /** Declares what the children's names, the values and the text of the element last entered need. */
  finishTag(element: StoredElement, content: PlainContent): void {
    if (this.depth > 1 && hasFlag(element, Flag.PrefixedChild) && typeof content !== "string")
      for (const child of content) if (typeof child !== "string") this.#declareForChild(child);
    if (!this.mayHoist) return;
    const uri = uriInTree(element, nameOf(element).prefix, headerOf(element).namespace);
    for (let each = firstAttribute(element); each; each = each.next) {
      const { prefix, local } = each.name;
      const isType =
        local === "type" && prefix !== "" && uriInTree(element, prefix, each.namespace) === XSI_URI;
      this.#declareForPrefixes(element, each.value);
      this.#declareDefault(element, each.value, isType || (!prefix && holdsName(uri, local)), !isType);
    }
    if (typeof content !== "string") {
      for (const text of content) if (typeof text === "string") this.#declareForPrefixes(element, text);
      return;
    }
    this.#declareForPrefixes(element, content);
    this.#declareDefault(element, content, uri !== "" && holdsName(uri, `#${nameOf(element).local}`), true);
  }

  /** Repeats a binding of the tree as a declaration, unless the call has chosen for its prefix or its URI. */
  #passOn(element: StoredElement, { namespace, kind }: Binding<Namespace>): void {
    const { prefix, uri } = namespace;
    // Where the call chooses the prefixes, `xmlns=""` comes back only if the keys need it.
    if (this.#bound.has(prefix) || this.#prefixes.has(uri) || (!uri && this.#bound.size > 0)) {
      if (!prefix && uri && kind === "explicit" && isOnlyForValues(element)) this.#forValues.add(namespace);
    } else if (kind === "explicit") {
      this.declare(namespace);
    } else if (kind === "carried" && this.depth > 1) {
      this.#need(prefix, uri);
    }
  }

  /** The parent declares a child's prefix, as in `tostring`. So a child without attributes stays a plain string. */
  #declareForChild(child: StoredElement): void {
    const { name, namespace, bindings } = headerOf(child);
    if (!namespace?.prefix || bindings?.get(name.prefix)) return;
    const { prefix, uri } = namespace;
    if (!this.scope.get(prefix) && !this.#bound.has(prefix) && !this.#prefixes.has(uri))
      this.#need(prefix, uri);
  }

  #declareForPrefixes(element: StoredElement, value: string): void {
    for (const prefix of prefixesIn(value)) {
      const uri = resolveInTree(element, prefix)?.uri;
      if (uri === undefined) continue;
      this.#offer(prefix, uri);
      if (!this.#need(prefix, uri)) refuseValue(value, `the prefix ${prefix}`);
    }
  }

  /** Keeps the default namespace for a value that `isName`, or that may be one. With `atTop`, it is declared once for all such. */
  #declareDefault(element: StoredElement, value: string, isName: boolean, atTop: boolean): void {
    const mayBeName = isName || (this.#forValues.size > 0 && this.#forValues.has(resolveInTree(element, "")));
    if (!mayBeName || !hasBareName(value)) return;
    const uri = uriInTree(element, "", null) ?? "";
    if (atTop && uri) this.#offer("", uri);
    if (!this.#need("", uri) && isName) refuseValue(value, "the default namespace");
  }

  /** Whether `element`, whose tag comes next, must leave its key to a sibling in another namespace. */
  #losesKey(element: StoredElement, uri: string): boolean {
    const { prefix, text } = nameOf(element);
    const outer = this.uriOf(prefix) ?? "";
    const bound = prefix || this.#bound.size === 0 ? undefined : this.#bound.get("");
    if (uri === (bound ?? outer) || this.#prefixes.has(uri) || (uri && this.#bound.has(prefix))) return false;
    const byKey = this.#siblingUris[this.depth] ?? this.#urisByKey(parentOf(element) as StoredElement);
    this.#siblingUris[this.depth] = byKey;
    const uris = byKey.get(text) ?? new Set();
    const [first] = uris;
    return uri !== ([bound, outer].find((each) => each !== undefined && uris.has(each)) ?? first);
  }

  /** The URIs of the children of `parent`, by the key that each would get if it had no siblings. */
  #urisByKey(parent: StoredElement): Map<string, Set<string>> {
    const byKey = new Map<string, Set<string>>();
    for (const child of itemsOf(parent).filter(isElement)) {
      const { name, namespace } = headerOf(child);
      const uri = uriInTree(child, name.prefix, namespace);
      const given = this.#prefixes.get(uri ?? "")?.[0];
      if (uri === undefined || (given === undefined && uri && this.#bound.has(name.prefix))) continue;
      const key = qualify(given ?? name.prefix, name.local).text;
      byKey.set(key, (byKey.get(key) ?? new Set<string>()).add(uri));
    }
    return byKey;
  }

  #nameFor(
    { text, prefix, local }: Name,
    uri: string | undefined,
    isAttribute: boolean,
    losesKey: boolean,
  ): string {
    if (uri === undefined || prefix === "xml") return text;
    const isBound = this.#bound.size > 0;
    const given = isBound ? this.#prefixes.get(uri)?.find((each) => each || !isAttribute) : undefined;
    let chosen = given ?? prefix;
    const isTaken = losesKey || (isBound && given === undefined && uri !== "" && this.#bound.has(prefix));
    if (isTaken || !this.#need(chosen, uri)) {
      if (!uri) return this.#inNoNamespace(local);
      chosen = this.#generated.get(uri) ?? this.#generate(uri);
      while (!this.#need(chosen, uri)) chosen = this.#generate(uri);
    }
    return chosen === prefix ? text : qualify(chosen, local).text;
  }

  /** The key for an element in no namespace, for which no prefix can stand. It resets the default namespace without a declaration. */
  #inNoNamespace(local: string): string {
    if (!this.clashes("", "")) this.scope.add({ prefix: "", uri: "", promoted: true }, this.depth);
    return `{}${local}`;
  }

  #generate(uri: string): string {
    this.#prefixesInTree ??= prefixesBelow(this.#top);
    const prefix = this.#fresh.next((each) => this.#prefixesInTree?.has(each) || this.#offeredUri(each));
    this.#generated.set(uri, prefix);
    this.#offered.set(prefix, uri);
    return prefix;
  }

  #offeredUri(prefix: string): string | undefined {
    if (this.#offered.has(prefix)) return this.#offered.get(prefix);
    return declared(this.#top, prefix) ? undefined : resolveInTree(this.#top, prefix, true)?.uri || undefined;
  }

  #offer(prefix: string, uri: string): void {
    if (!this.#offered.has(prefix) && this.#offeredUri(prefix) === undefined) this.#offered.set(prefix, uri);
  }

  /** Has `prefix` mean `uri` from this tag on. Returns `false` if the tag needs it for another. */
  #need(prefix: string, uri: string): boolean {
    if (this.relyOn(prefix, uri)) {
      // If the top element needs a name in no namespace, it cannot declare a default namespace for those below.
      if (!uri && this.depth === 1) this.#offered.set("", undefined);
      return true;
    }
    if (this.clashes(prefix, uri)) return false;
    const offered = this.#offeredUri(prefix);
    const hoists = this.#passes === 1 && this.depth > 1 && offered === uri && !this.scope.get(prefix);
    if (hoists && !this.hoisted.has(prefix)) this.hoisted.set(prefix, uri);
    else this.declare({ prefix, uri, promoted: offered !== undefined });
    return true;
  }
}

/** Every prefix that is declared or used at and below `top`. */
function prefixesBelow(top: StoredElement): Set<string> {
  const prefixes = new Set<string>();
  visit(top, (element) => {
    const { name, bindings } = headerOf(element);
    prefixes.add(name.prefix);
    for (let each = bindings?.first; each; each = each.next) prefixes.add(each.namespace.prefix);
    for (let each = firstAttribute(element); each; each = each.next) prefixes.add(each.name.prefix);
    return true;
  });
  return prefixes;
}

function refuseValue(value: string, what: string): never {
  fail(
    "INVALID_DATA",
    `The value ${show(value)} uses ${what} for another URI; give namespaces another prefix`,
  );
}
