import { FreshPrefixes, XML_URI } from "../../syntax/declarations.js";
import { qualify } from "../../syntax/names.js";
import { bindingsOf } from "../../tree/declare.js";
import type { Namespace } from "../../tree/namespace.js";
import { createNamespace, NO_NAMESPACE, registry, XML_NAMESPACE } from "../../tree/namespace.js";
import { resolveInTree, resolveUri } from "../../tree/scope.js";
import type { StoredElement } from "../../tree/storage.js";
import { firstAttribute, headerOf, nameOf, setNamespace, visit } from "../../tree/storage.js";
import type { Components } from "../components/components.js";
import type { ChildName } from "../content/content-model.js";

/** Chooses the prefixes of one call of `fromObject`, and declares them on its top element. */
export class PrefixChooser {
  /** How many names in values have relied on the default namespace. */
  reliances = 0;
  readonly #schema: Components;
  readonly #given: ReadonlyMap<string, string>;
  readonly #within: StoredElement | undefined;
  /** The namespaces with a prefix that are in use, by URI. */
  readonly #prefixed = new Map<string, Namespace>();
  /** The namespaces of the names in values. */
  readonly #inValues = new Set<Namespace>();
  readonly #fresh = new FreshPrefixes();
  #default: Namespace | undefined;
  #usesDefault = false;
  #needsNone = false;

  constructor(schema: Components, given: ReadonlyMap<string, string>, within: StoredElement | undefined) {
    this.#schema = schema;
    this.#given = given;
    this.#within = within;
  }

  /** Chooses the default namespace, for a top element in `uri`. */
  start(uri: string): void {
    const within = this.#within;
    const hasPrefix = [...this.#given.values()].includes(uri) || (within && this.#prefixAt(within, uri));
    const chosen =
      this.#given.get("") ?? ((within && resolveInTree(within, "")?.uri) || (hasPrefix ? "" : uri));
    if (chosen && chosen !== XML_URI) this.#default = createNamespace("", chosen, true);
  }

  /** The namespace for an element's name. */
  forElement(uri: string): Namespace {
    if (uri === this.#default?.uri) {
      this.#usesDefault = true;
      return this.#default;
    }
    this.#needsNone ||= uri === "";
    return uri === "" ? NO_NAMESPACE : this.withPrefix(uri);
  }

  /** A name as it is written in a value. */
  inValue({ uri, local }: ChildName): string {
    const namespace = this.forElement(uri);
    if (namespace === this.#default) this.reliances++;
    this.#inValues.add(namespace);
    return qualify(namespace.prefix, local).text;
  }

  /** A namespace for `uri` that has a prefix, as an attribute needs. */
  withPrefix(uri: string): Namespace {
    let namespace = uri === XML_URI ? XML_NAMESPACE : this.#prefixed.get(uri);
    if (namespace) return namespace;
    const given = this.#given;
    const isTaken = (prefix: string | undefined): boolean =>
      !prefix ||
      (given.get(prefix) ?? uri) !== uri ||
      [...this.#prefixed.values()].some((each) => each.prefix === prefix);
    const candidates = [
      ...[...given.keys()].filter((prefix) => given.get(prefix) === uri),
      this.#within && this.#prefixAt(this.#within, uri),
      ...registry.candidates(uri),
      this.#schema.prefixes.get(uri),
    ];
    namespace = createNamespace(
      candidates.find((prefix) => !isTaken(prefix)) ?? this.#fresh.next(isTaken),
      uri,
      true,
    );
    this.#prefixed.set(uri, namespace);
    return namespace;
  }

  /** Forgets the namespaces that were chosen only for elements that have been left out of `top`. */
  forgetUnused(top: StoredElement): void {
    const used = new Set<Namespace | null | undefined>(this.#inValues);
    visit(top, (element) => {
      used.add(headerOf(element).namespace);
      for (let each = firstAttribute(element); each; each = each.next) used.add(each.namespace);
      return true;
    });
    this.#usesDefault &&= used.has(this.#default);
    this.#needsNone &&= used.has(NO_NAMESPACE);
    for (const [uri, namespace] of this.#prefixed) if (!used.has(namespace)) this.#prefixed.delete(uri);
  }

  /** If some name must have no namespace, gives those in the default one a prefix after all. Returns whether it did. */
  giveUpDefault(top: StoredElement): boolean {
    const old = this.#default;
    if (!old || !this.#needsNone) return false;
    this.#default = undefined;
    visit(top, (element) => {
      if (headerOf(element).namespace === old) {
        const namespace = this.withPrefix(old.uri);
        setNamespace(element, namespace, qualify(namespace.prefix, nameOf(element).local));
      }
      return true;
    });
    return true;
  }

  /** Declares all that is in use. For a child of `within`, each is written only where its place lacks it. */
  declareOn(top: StoredElement): void {
    const kind = this.#within ? "carried" : "explicit";
    if (this.#default && this.#usesDefault) bindingsOf(top).bind(this.#default, kind);
    else if (this.#needsNone) bindingsOf(top).bind(NO_NAMESPACE, "carried");
    for (const namespace of this.#prefixed.values()) bindingsOf(top).bind(namespace, kind);
  }

  #prefixAt(element: StoredElement, uri: string): string | undefined {
    return resolveUri(element, uri, (prefix) => prefix !== "" && resolveInTree(element, prefix) !== undefined)
      ?.prefix;
  }
}
