import { BOOLEAN, checkOptions, expectString, wrongType } from "../base/arguments.js";
import { fail, show, THIS_COPY } from "../base/errors.js";
import { parseDeclaration, XML_URI } from "../syntax/declarations.js";
import { BindingList } from "./bindings.js";

/** Options for a namespace binding. */
export interface NamespaceOptions {
  /** Whether the declaration is written before the attributes. */
  promoted?: boolean | undefined;
}

/** Options for declaring a prefix on an element. */
export interface DeclarationOptions extends NamespaceOptions {
  /** Gives a prefix that is taken the new URI, and moves the names that use it there. */
  replace?: boolean | undefined;
}

const RULES = { promoted: BOOLEAN };

/** The global registry. Only `register` and `unregister` write to it. */
export const registry = new BindingList<Namespace>();

/** The bindings of an element. */
export type Bindings = BindingList<Namespace>;

/** A prefix bound to a URI. */
export class Namespace {
  /** The prefix, or `""` for a default namespace. */
  readonly prefix: string;
  /** The namespace name. */
  readonly uri: string;
  /** @internal */
  _promoted: boolean | undefined;

  constructor(prefix: string, uri: string, options?: NamespaceOptions) {
    expectString("A prefix", prefix);
    expectString("A namespace URI", uri);
    checkOptions(options, RULES);
    const declaration = parseDeclaration(prefix, uri);
    this.prefix = declaration.prefix;
    this.uri = declaration.uri;
    this._promoted = options?.promoted;
  }

  /** @internal */
  get _origin(): symbol {
    return THIS_COPY;
  }

  /** Whether the declaration is written before the attributes. Until set, it follows an equal registered namespace. */
  get promoted(): boolean {
    if (this._promoted !== undefined) return this._promoted;
    const registered = registry.get(this.prefix)?.namespace;
    return registered?._promoted === true && registered.uri === this.uri;
  }

  set promoted(value: boolean) {
    if (typeof value !== "boolean") wrongType("promoted", BOOLEAN[1], value);
    this._promoted = value;
  }

  /** Has the declaration written before the attributes. */
  promote(): this {
    this._promoted = true;
    return this;
  }

  /** Has the declaration written after the attributes. */
  unpromote(): this {
    this._promoted = false;
    return this;
  }

  /** An equal namespace whose promotion can change by itself. */
  copy(): Namespace {
    return createNamespace(this.prefix, this.uri, this._promoted);
  }

  /** Whether `other` has the same prefix and URI. */
  equals(other: Namespace | null | undefined): boolean {
    return other?.prefix === this.prefix && other.uri === this.uri;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Namespace xmlns${this.prefix && ":"}${this.prefix}=${show(this.uri)}${this.promoted ? " (promoted)" : ""}`;
  }
}

/** As the constructor, without an object of options to check. */
export function createNamespace(prefix: string, uri: string, promoted: boolean | undefined): Namespace {
  const namespace = new Namespace(prefix, uri);
  namespace._promoted = promoted;
  return namespace;
}

const generated = new WeakSet<Namespace>();

/** Notes that the library chose the prefix of `namespace`, and returns that. */
export function asGenerated(namespace: Namespace): Namespace {
  generated.add(namespace);
  return namespace;
}

/** Whether the library chose its prefix. */
export function isGenerated(namespace: Namespace): boolean {
  return namespace.prefix[0] === "n" && generated.has(namespace);
}

/** What an unprefixed name holds that is in no namespace, wherever it stands. */
export const NO_NAMESPACE = new Namespace("", "");

/** Refuses a second meaning for a prefix. */
export function conflict(
  existing: Namespace,
  uri: string,
  remedy = "give the other URI a prefix of its own",
): never {
  fail(
    "NAMESPACE_CONFLICT",
    `${existing.prefix ? `Prefix ${show(existing.prefix)}` : "The default namespace"} is already bound to ${show(existing.uri)}, not ${show(uri)}; ${remedy}`,
  );
}

/** Adds a namespace to the global registry, or returns the equal one that is there. */
export function register(namespace: Namespace): Namespace {
  if (!namespace.prefix) {
    fail("NAMESPACE_CONFLICT", "A default namespace cannot be global; give an element the namespace option");
  }
  const existing = registry.get(namespace.prefix)?.namespace;
  if (!existing) registry.bind(namespace, "explicit");
  else if (existing.uri !== namespace.uri)
    conflict(existing, namespace.uri, "unregister it, or declare it on an element");
  // A registered namespace has no other to take its promotion from. Setting it now spares a lookup in `promoted`.
  namespace._promoted ??= false;
  return existing ?? namespace;
}

/** Removes a prefix from the global registry. `xml` stays. */
export function unregister(prefix: string): void {
  expectString("A prefix", prefix);
  if (prefix !== "xml") registry.delete(prefix);
}

/** What `xml` means. */
export const XML_NAMESPACE = register(new Namespace("xml", XML_URI));
