import { fail, show } from "../base/errors.js";
import { addTo } from "../base/lists.js";
import { boundUri, type NamespaceBindings } from "../path/name-test.js";
import { declarationName, parseDeclaration, XML_URI, XSI_URI } from "../syntax/declarations.js";
import { NAME_REST, type Name, NCNAME, qualify } from "../syntax/names.js";
import { PrefixScope } from "../syntax/prefix-scope.js";
import { Flag } from "../tree/header.js";
import type { Namespace } from "../tree/namespace.js";
import { bindingsAt, resolveInTree } from "../tree/scope.js";
import {
  type Attribute,
  firstAttribute,
  hasFlag,
  headerOf,
  nameOf,
  type StoredElement,
} from "../tree/storage.js";

/** The prefix of each qualified name in a value. */
const IN_VALUE = /* @__PURE__ */ (() => new RegExp(`(?<![:${NAME_REST}])(${NCNAME}):(?=${NCNAME})`, "g"))();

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

/**
 * Decides which prefixes the keys of `toObject` have, and where they are declared. Unlike the layout of `tostring`, it
 * leaves open prefixes alone, passes on only the inherited declarations that are used, and can change prefixes.
 */
export class PrefixPlan {
  /** What the top element declares for the sake of all below it. The first pass finds these, and if there are any a second one declares them. */
  readonly hoisted = new Map<string, string>();
  /** The declarations of the element last entered, and whether each stands before the attributes. */
  declarations: Map<string, [uri: string, leading: boolean]> | undefined;
  /** What belongs on the top element once it is used: the call's bindings, and what that element inherits. */
  readonly #offered = new Map<string, string>();
  readonly #bound = new Map<string, string>();
  /** The call's prefixes for each URI, or a fresh one for a URI whose own prefix the call has taken. */
  readonly #prefixes = new Map<string, string[]>();
  readonly #fresh = new Map<string, string>();
  readonly #scope = new PrefixScope<{ prefix: string; uri: string }>();
  /** Whether a value may use a prefix that would not be declared otherwise. */
  readonly #readsValues: boolean;
  #isFirstPass = true;
  #depth = 0;
  #tag = 0;

  constructor(top: StoredElement, bindings: NamespaceBindings) {
    for (const { namespace, kind } of bindingsAt(top).all())
      if (kind !== "explicit" && namespace.uri) this.#offered.set(namespace.prefix, namespace.uri);
    for (const key of Object.keys(bindings)) {
      const { prefix, uri } = parseDeclaration(key, boundUri(key, bindings) ?? "");
      this.#bound.set(prefix, uri);
      this.#offered.set(prefix, uri);
      addTo(this.#prefixes, uri, prefix);
    }
    this.#readsValues = this.#offered.size > 0;
  }

  /** Opens `element`, and returns its name for the object. */
  enter(element: StoredElement): string {
    const { name, namespace, bindings } = headerOf(element);
    if (++this.#depth === 1) this.#isFirstPass = this.#tag === 0;
    this.#tag++;
    this.declarations = undefined;
    for (let each = bindings?.first; each; each = each.next) {
      const { prefix, uri, promoted } = each.namespace;
      // Where the call chooses the prefixes, `xmlns=""` comes back only if the keys need it.
      if (this.#bound.has(prefix) || this.#prefixes.has(uri) || (!uri && this.#bound.size > 0)) continue;
      if (each.kind === "explicit") this.#declare(prefix, uri, promoted);
      else if (each.kind === "carried" && this.#depth > 1) this.#need(prefix, uri);
    }
    const key = this.#nameFor(name, uriInTree(element, name.prefix, namespace), false);
    if (this.#depth === 1)
      for (const [prefix, uri] of this.hoisted)
        if (!this.#scope.get(prefix)) this.#declare(prefix, uri, true);
    return key;
  }

  leave(): void {
    this.#scope.leave(--this.#depth);
  }

  /** The name of an attribute of the element last entered. */
  attribute(element: StoredElement, { name, namespace }: Attribute): string {
    return name.prefix ? this.#nameFor(name, uriInTree(element, name.prefix, namespace), true) : name.text;
  }

  /** Sees to the prefixes that the values and the text of the element last entered use, and those of its children's names. */
  finishTag(element: StoredElement, content: string | (string | StoredElement)[]): void {
    if (this.#depth > 1 && hasFlag(element, Flag.PrefixedChild) && typeof content !== "string") {
      for (const child of content) {
        // As `tostring` does, which keeps the children of a tree that was built plain text.
        if (typeof child === "string" || headerOf(child).bindings?.get(nameOf(child).prefix)) continue;
        const { prefix = "", uri = "" } = headerOf(child).namespace ?? {};
        if (prefix && !this.#scope.get(prefix) && !this.#bound.has(prefix) && !this.#prefixes.has(uri))
          this.#need(prefix, uri);
      }
    }
    if (!this.#readsValues) return;
    for (let each = firstAttribute(element); each; each = each.next) {
      const { prefix, local } = each.name;
      const isType = local === "type" && prefix && uriInTree(element, prefix, each.namespace) === XSI_URI;
      if (isType && !each.value.includes(":")) this.#need("", uriInTree(element, "", null) ?? "");
      this.#readValue(element, each.value);
    }
    for (const text of typeof content === "string" ? [content] : content)
      if (typeof text === "string") this.#readValue(element, text);
  }

  #readValue(element: StoredElement, value: string): void {
    if (!value.includes(":")) return;
    for (const [, prefix = ""] of value.matchAll(IN_VALUE)) {
      const uri = resolveInTree(element, prefix)?.uri;
      if (uri === undefined) continue;
      if (!this.#offered.has(prefix)) this.#offered.set(prefix, uri);
      if (!this.#need(prefix, uri))
        fail(
          "INVALID_DATA",
          `The value ${show(value)} uses the prefix ${prefix} for another URI; give namespaces another prefix`,
        );
    }
  }

  #nameFor({ text, prefix, local }: Name, uri: string | undefined, isAttribute: boolean): string {
    if (uri === undefined || prefix === "xml") return text;
    const given = this.#prefixes.get(uri)?.find((each) => each || !isAttribute);
    let chosen = given ?? prefix;
    if ((given === undefined && prefix && this.#bound.has(prefix)) || !this.#need(chosen, uri)) {
      chosen = this.#fresh.get(uri) ?? this.#freshPrefix(uri);
      while (!this.#need(chosen, uri)) chosen = this.#freshPrefix(uri);
    }
    return chosen === prefix ? text : qualify(chosen, local).text;
  }

  #freshPrefix(uri: string): string {
    let count = this.#fresh.size;
    while (this.#offered.has(`ns${++count}`) || this.#scope.get(`ns${count}`));
    this.#fresh.set(uri, `ns${count}`);
    this.#offered.set(`ns${count}`, uri);
    return `ns${count}`;
  }

  /** Has `prefix` mean `uri` from this tag on. Returns `false` if the tag needs it for another. */
  #need(prefix: string, uri: string): boolean {
    const entry = this.#scope.get(prefix);
    if (entry && entry.namespace.uri === uri) entry.tag = this.#tag;
    else if (entry?.tag === this.#tag) return false;
    else if (
      !entry &&
      this.#isFirstPass &&
      this.#depth > 1 &&
      uri &&
      this.#offered.get(prefix) === uri &&
      !this.hoisted.has(prefix)
    )
      this.hoisted.set(prefix, uri);
    else if (entry || uri) this.#declare(prefix, uri, this.#offered.has(prefix));
    // A name in no namespace keeps the top element from taking the default namespace for those below.
    else if (this.#depth === 1 && this.#offered.has("")) this.#offered.delete("");
    return true;
  }

  #declare(prefix: string, uri: string, leading: boolean): void {
    this.#scope.add({ prefix, uri }, this.#depth, this.#tag, this.#scope.get(prefix));
    this.declarations ??= new Map();
    this.declarations.set(declarationName(prefix).text, [uri, leading]);
  }
}
