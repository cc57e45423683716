import { wrongType } from "../arguments.js";
import { show } from "../errors.js";
import { declare } from "../namespaces/declare.js";
import { layoutAt } from "../namespaces/layout.js";
import { Namespace, type NamespaceOptions, register, unregister } from "../namespaces/namespace.js";
import { bindingsAt, lineage, resolve } from "../namespaces/scope.js";
import { type Bytes, checkOutputOptions, type OutputOptions } from "../output/options.js";
import { render, writeTree } from "../output/walk.js";
import { type PathVariables, select, selectAll } from "../path/select.js";
import { type Name, parseName } from "../syntax/names.js";
import { toText, type Value } from "../syntax/values.js";
import { getAttribute, setAttribute } from "./attributes.js";
import { cloneTree } from "./clone.js";
import { checkElementOptions, type ElementOptions, initialize, isUnresolved } from "./construct.js";
import { type Content, detach, getText, insert, setText, textContent } from "./content.js";
import { appendChild } from "./links.js";
import { Listing, NOTHING } from "./listing.js";
import type { XmlNode } from "./node.js";
import { placed } from "./place.js";
import {
  type Attribute,
  type Extra,
  extraOf,
  Flag,
  firstLink,
  isElement,
  itemsOf,
  type Link,
} from "./storage.js";
import { type Traits, traitsFor } from "./traits.js";

const NO_OPTIONS: ElementOptions = {};

/** An XML element: a name, attributes and content. */
export class Element {
  /** @internal */
  _traits: Traits;
  /** @internal */
  _parent: Element | null;
  /** @internal */
  _next: Link | null;
  /**
   * The first link, or the text itself when that is all there is.
   * @internal
   */
  _content: Link | string | null;
  /** @internal */
  _attributes: Attribute | null;

  /** Makes an element named `name`, `prefix:name` or `{uri}name`. With `parent`, it is appended there. */
  constructor(name: string, options?: ElementOptions & { parent?: Element | null | undefined });
  /**
   * Makes an element that sees the namespaces of `host`, which does not hold it yet.
   * @internal
   */
  constructor(name: string, options: ElementOptions | undefined, host: Element | null);
  constructor(
    name: string,
    options?: ElementOptions & { parent?: Element | null | undefined },
    host?: Element | null,
  ) {
    const hosted = host !== undefined;
    const parent = hosted ? host : isElement(options?.parent) ? options.parent : null;
    try {
      const parsed = parseName(name);
      // What the prefix means outside. The options may still give it another meaning.
      this._traits = traitsFor(parsed, (parsed.prefix && resolve(parent, parsed.prefix)) || null, 0, null);
    } catch (error) {
      throw placed(error, parent);
    }
    this._parent = parent;
    this._next = null;
    this._content = null;
    this._attributes = null;
    try {
      if (options !== undefined) checkElementOptions(options, !hosted);
      if (options || isUnresolved(this)) initialize(this, options ?? NO_OPTIONS);
    } catch (error) {
      throw placed(error, this);
    }
    if (parent && !hosted) appendChild(parent, this);
  }

  /** Registers a prefix for the whole program. The same pair again changes nothing. */
  static registerNamespace(prefix: string, uri: string, options?: NamespaceOptions): Namespace {
    return register(new Namespace(prefix, uri, options));
  }

  /** Undoes `Element.registerNamespace`. Names that are already bound keep their URI. */
  static unregisterNamespace(prefix: string): void {
    unregister(prefix);
  }

  /** @internal */
  get _name(): Name {
    return this._traits.name;
  }

  /** @internal */
  get _namespace(): Namespace | null {
    return this._traits.namespace;
  }

  /** @internal */
  get _flags(): number {
    return this._traits.flags;
  }

  /** @internal */
  get _extra(): Extra | null {
    return this._traits.extra;
  }

  /** The name's prefix, or `null`. */
  get prefix(): string | null {
    return this._name.prefix || null;
  }

  /** The name without its prefix. */
  get name(): string {
    return this._name.local;
  }

  /** The name with its prefix. */
  get fullname(): string {
    return this._name.text;
  }

  /** The live namespace of the name, or `null`. */
  get namespace(): Namespace | null {
    const namespace = this._namespace ?? resolve(this, "");
    return namespace?.uri ? namespace : null;
  }

  /** The namespaces in scope here, outermost first. */
  get namespaces(): Namespace[] {
    const all = bindingsAt(this);
    for (let each = this._attributes; each; each = each.next) {
      const namespace = each.name.prefix && (each.namespace ?? resolve(this, each.name.prefix));
      if (namespace && !all.has(namespace.prefix)) all.bind(namespace, "implied");
    }
    all.delete("xml");
    return Array.from(all.values(), (binding) => binding.namespace).filter((namespace) => namespace.uri);
  }

  /** The namespaces that this start tag declares when the whole tree is written with default options. */
  get namespaced(): Namespace[] {
    return layoutAt(this).declarations ?? [];
  }

  /** The parent, or `null` for a root. */
  get parent(): Element | null {
    return this._parent;
  }

  /** The top of the tree. */
  get root(): Element {
    return lineage(this)[0] as Element;
  }

  /** The number of ancestors. */
  get depth(): number {
    return lineage(this._parent).length;
  }

  /** The child elements, as a read-only snapshot. */
  get children(): readonly Element[] {
    if (!firstLink(this)) return NOTHING;
    const extra = extraOf(this);
    extra.children ??= new Listing(itemsOf(this).filter(isElement));
    return extra.children.read();
  }

  /** All content in order, with text as strings, as a read-only snapshot. */
  get nodes(): readonly (Element | XmlNode | string)[] {
    if (!firstLink(this)) return Object.freeze(itemsOf(this));
    const extra = extraOf(this);
    extra.nodes ??= new Listing(itemsOf(this));
    return extra.nodes.read();
  }

  /** A copy of the attributes, without declarations. */
  get attributes(): Record<string, string> {
    const pairs: [string, string][] = [];
    for (let each = this._attributes; each; each = each.next) pairs.push([each.name.text, each.value]);
    return Object.fromEntries(pairs);
  }

  /** The text before the first node that is not text. `""` writes `<a></a>`, `null` writes `<a/>`. */
  get text(): string | null {
    return getText(this);
  }

  set text(value: Value | null | undefined) {
    try {
      setText(this, value === null || value === undefined ? null : toText(value));
    } catch (error) {
      throw placed(error, this);
    }
  }

  /** All text below, CDATA included. */
  get textContent(): string {
    return textContent(this);
  }

  /** Whether it has no child elements. */
  get empty(): boolean {
    let each = firstLink(this);
    while (each && !each._name) each = each._next;
    return !each;
  }

  /** Whether it may hold both text and child elements. */
  get mixed(): boolean {
    return !(this._flags & Flag.Unmixed);
  }

  /** Makes an element, appends it and returns it. */
  subelement(name: string, options?: ElementOptions): Element {
    const child = new Element(name, options, this);
    appendChild(this, child);
    return child;
  }

  /** An attribute's value, else `fallback`, else `null`. */
  get(name: string): string | null;
  get<T>(name: string, fallback: T): string | (T extends undefined ? null : T);
  get(name: string, fallback: unknown = null): unknown {
    return getAttribute(this, parseName(name)) ?? fallback;
  }

  /** Sets an attribute, or with `xmlns` and `xmlns:p` a declaration. `null` and `undefined` unset it. */
  set(name: string, value: Value | null | undefined): this {
    setAttribute(this, name, value);
    return this;
  }

  /** Removes an attribute or a declaration. */
  unset(name: string): this {
    return this.set(name, null);
  }

  /** Declares a prefix on this element, for its own name and all below it. It is written here, used or not. */
  registerNamespace(prefix: string, uri: string, options?: NamespaceOptions): this {
    try {
      declare(this, prefix, uri, options);
    } catch (error) {
      throw placed(error, this);
    }
    return this;
  }

  /** Adds content at the end. An attached element moves. */
  append(...content: Content[]): this {
    insert(this, null, content);
    return this;
  }

  /** Adds content before `nodes[index]`. The index works as in `Array.prototype.splice`. */
  insert(index: number, ...content: Content[]): this {
    if (!Number.isInteger(index)) wrongType("An index", "an integer", index);
    insert(this, index, content);
    return this;
  }

  /** Detaches this element and returns it. The text around it stays. */
  remove(): this {
    detach(this);
    return this;
  }

  /** A deep, detached copy. */
  clone(): Element {
    return cloneTree(this, () => new Element("_"));
  }

  /** The first match of `path`, or `null`. */
  find(path: string, variables?: PathVariables): Element | null {
    return select(this, path, variables)();
  }

  /** All matches of `path`, in document order. */
  findall(path: string, variables?: PathVariables): Element[] {
    return selectAll(this, path, variables);
  }

  /** The `textContent` of the first match of `path`, or `null`. */
  findtext(path: string, variables?: PathVariables): string | null {
    return this.find(path, variables)?.textContent ?? null;
  }

  /** The matches of `path`, found one at a time. */
  iterfind(path: string, variables?: PathVariables): IterableIterator<Element> {
    const next = select(this, path, variables);
    return (function* (): Generator<Element> {
      for (let match = next(); match; match = next()) yield match;
    })();
  }

  /** Writes this element and all below it: as a string, or with `encoding` as bytes. */
  tostring(options?: OutputOptions & { encoding?: undefined }): string;
  tostring(options: OutputOptions & { encoding: NonNullable<OutputOptions["encoding"]> }): Bytes;
  tostring(options?: OutputOptions): string | Bytes;
  tostring(options?: OutputOptions): string | Bytes {
    return render(checkOutputOptions(options), (emitter) => {
      if (emitter.declares) emitter.declaration();
      writeTree(emitter, this);
    });
  }

  /** The compact string. */
  toString(): string {
    return this.tostring();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    const attributes = Object.keys(this.attributes);
    const names = attributes.slice(0, 6).map((name) => ` ${name.slice(0, 40)}=${show(this.get(name))}`);
    const text = this.text === null ? "" : ` ${show(this.text)}`;
    const children = this.empty ? "" : ` (children: ${this.children.length})`;
    return `Element <${this.fullname}${names.join("")}${attributes.length > 6 ? " ..." : ""}>${text}${children}`;
  }
}
