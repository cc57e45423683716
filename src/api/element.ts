import { BOOLEAN, checkOptions, wrongType } from "../base/arguments.js";
import { THIS_COPY } from "../base/errors.js";
import type { Bytes } from "../base/unicode.js";
import { plannerAt } from "../output/declaration-planner.js";
import { ELEMENT_OUTPUT_RULES, type ElementOutputOptions, type OutputOptions } from "../output/options.js";
import { render, writeInner, writeTree } from "../output/walk.js";
import type { PathVariables } from "../path/name-test.js";
import { gather, iterate, select, selectText } from "../path/select.js";
import { parseElementPath } from "../path/steps.js";
import { parseName } from "../syntax/names.js";
import type { Value } from "../syntax/values.js";
import { attributesOf, readAttribute, resolveFromCall, setAttribute } from "../tree/attributes.js";
import { appendChild, childrenOf, elementFrom, nodesOf, previousElement } from "../tree/children.js";
import { cloneTree } from "../tree/clone.js";
import { configure, type ElementOptions, headerBelow, NAMESPACE } from "../tree/construct.js";
import {
  detach,
  getText,
  insert,
  insertBeside,
  replace,
  replaceChildren,
  setText,
  textContent,
} from "../tree/content.js";
import { declare } from "../tree/declare.js";
import { Flag } from "../tree/header.js";
import type { DeclarationOptions } from "../tree/namespace.js";
import {
  createNamespace,
  Namespace,
  type NamespaceOptions,
  register,
  unregister,
} from "../tree/namespace.js";
import type { XmlNode } from "../tree/node.js";
import { at, pathOf, positionOf } from "../tree/place.js";
import { rename } from "../tree/rename.js";
import { replaceNamespace } from "../tree/replace-namespace.js";
import { namespaceOf, namespacesAt } from "../tree/scope.js";
import {
  type Attribute,
  type Child,
  type ElementHeader,
  firstChild,
  hasFlag,
  isElement,
  lineage,
  mark,
  nameOf,
  nextSibling,
  parentOf,
  rootOf,
  type StoredElement,
  setUp,
} from "../tree/storage.js";
import { describe, xmlOrDescription } from "./description.js";

/** An element, a node, a value, or an iterable of these. `null` and `undefined` are skipped. */
export type Content =
  Element | XmlNode | Value | { toString(): string } | null | undefined | Iterable<Content>;

/** `T` with `Element` for `StoredElement`. */
type Public<T> = T extends StoredElement
  ? Element
  : T extends readonly unknown[]
    ? { [Index in keyof T]: Public<T[Index]> }
    : T extends Generator<StoredElement>
      ? Generator<Element>
      : T;

/** The lower layers know only an element's storage, but every element is made here. */
export function asPublic<T>(value: T): Public<T> {
  return value as Public<T>;
}

/** Stands for the name when the library itself makes an element. */
const READY = Symbol();

/** An XML element: a name, attributes and content. */
export class Element {
  /** @internal */
  declare _header: ElementHeader;
  /** @internal */
  declare _parent: StoredElement | null;
  /** @internal */
  declare _next: Child | null;
  /** @internal */
  declare _content: Child | string | null;
  /** @internal */
  declare _attributes: Attribute | null;

  /** Makes an element named `name`, `prefix:name` or `{uri}name`. With `parent`, it is appended there. */
  constructor(name: string, options?: ElementOptions & { parent?: Element | null | undefined });
  /** @internal */
  constructor(name: typeof READY, header: ElementHeader, parent: StoredElement | null);
  constructor(name: string | typeof READY, second?: unknown, parent?: StoredElement | null) {
    if (name === READY) setUp(this, second as ElementHeader, parent ?? null);
    else construct(this, name, second as ElementOptions | undefined);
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
  get _origin(): symbol {
    return THIS_COPY;
  }

  /** Tells an element from the other entries of `nodes`. */
  get kind(): "element" {
    return "element";
  }

  /** The name's prefix, or `null`. */
  get prefix(): string | null {
    return nameOf(this).prefix || null;
  }

  /** The name without its prefix. */
  get name(): string {
    return nameOf(this).local;
  }

  /** The name with its prefix. */
  get fullname(): string {
    return nameOf(this).text;
  }

  /** The live namespace of the name, or `null`. */
  get namespace(): Namespace | null {
    const namespace = namespaceOf(this);
    return namespace?.uri ? namespace : null;
  }

  /** The namespaces in scope here, outermost first. */
  get namespaces(): Namespace[] {
    return namespacesAt(this);
  }

  /** The namespaces that this start tag declares when the whole tree is written with default options. */
  get namespaced(): Namespace[] {
    return plannerAt(this).declarations ?? [];
  }

  /** The parent, or `null` for a root. */
  get parent(): Element | null {
    return asPublic(parentOf(this));
  }

  /** The top of the tree. */
  get root(): Element {
    return asPublic(rootOf(this));
  }

  /** The number of ancestors. */
  get depth(): number {
    return lineage(this).length - 1;
  }

  /** Where it stands, as errors give it: `/order/item[2]`. */
  get path(): string {
    return pathOf(this);
  }

  /** The line and column of its start tag, if it was read with `positions: true`. */
  get position(): { readonly line: number; readonly column: number } | null {
    return positionOf(this);
  }

  /** The next element among the siblings, or `null`. */
  get nextElement(): Element | null {
    return asPublic(elementFrom(parentOf(this), nextSibling(this)));
  }

  /** The previous element among the siblings, or `null`. */
  get previousElement(): Element | null {
    return asPublic(previousElement(this));
  }

  /** The child elements, as a read-only snapshot. */
  get children(): readonly Element[] {
    return asPublic(childrenOf(this));
  }

  /** All content in order, with text as strings, as a read-only snapshot. */
  get nodes(): readonly (Element | XmlNode | string)[] {
    return asPublic(nodesOf(this));
  }

  /** A copy of the attributes, without declarations. */
  get attributes(): Record<string, string> {
    return attributesOf(this);
  }

  /** The text before the first child element, or before a node that the program made. `""` writes `<a></a>`, `null` writes `<a/>`. */
  get text(): string | null {
    return getText(this);
  }

  set text(value: Value | null | undefined) {
    setText(this, value);
  }

  /** All text below, CDATA included. Assigning to it replaces all content. */
  get textContent(): string {
    return textContent(this);
  }

  set textContent(value: Value | null | undefined) {
    replaceChildren(this, [value]);
  }

  /** Whether it has no child elements. */
  get empty(): boolean {
    return !elementFrom(this, firstChild(this));
  }

  /** Whether it may hold both text and child elements. */
  get mixed(): boolean {
    return !hasFlag(this, Flag.Unmixed);
  }

  /** Whether `pretty` adds no white space anywhere inside it. */
  get inline(): boolean {
    return hasFlag(this, Flag.Inline);
  }

  set inline(value: boolean) {
    if (typeof value !== "boolean") wrongType("inline", BOOLEAN[1], value);
    mark(this, Flag.Inline, value);
  }

  /** Makes an element, appends it and returns it. */
  subelement(name: string, options?: ElementOptions): Element {
    const child = createBelow(this, name, options);
    appendChild(this, child);
    return child;
  }

  /** An attribute's value, else `fallback`, else `null`. The name may be `{uri}local` or `{*}local`. */
  get(name: string): string | null;
  get<T>(name: string, fallback: T): string | (T extends undefined ? null : T);
  get(name: string, fallback: unknown = null): unknown {
    return readAttribute(this, parseName(name)) ?? fallback;
  }

  /** Sets an attribute, or with `xmlns` and `xmlns:p` a declaration. `null` and `undefined` unset it. */
  set(name: string, value: Value | null | undefined): this {
    setAttribute(this, name, value, resolveFromCall, true);
    return this;
  }

  /** Removes an attribute or a declaration. */
  unset(name: string): this {
    return this.set(name, null);
  }

  /**
   * Declares a prefix on this element, for its own name and all below it. It is written here, used or not. With `replace`, a
   * prefix that is taken gets the new URI, and so do the names that use it.
   */
  registerNamespace(prefix: string, uri: string, options?: DeclarationOptions): this {
    at(this, () => {
      checkOptions(options, { promoted: BOOLEAN, replace: BOOLEAN });
      (options?.replace ? replaceNamespace : declare)(this, createNamespace(prefix, uri, options?.promoted));
    });
    return this;
  }

  /** Changes the name. Without `namespace`, the same prefix keeps its URI and another is looked up. Other names keep theirs. */
  rename(name: string, options?: Pick<ElementOptions, "namespace">): this {
    at(this, () => {
      checkOptions(options, { namespace: NAMESPACE });
      rename(this, name, options?.namespace);
    });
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

  /** Adds content to the parent, just before this element. */
  before(...content: Content[]): this {
    insertBeside(this, false, content);
    return this;
  }

  /** Adds content to the parent, just after this element. */
  after(...content: Content[]): this {
    insertBeside(this, true, content);
    return this;
  }

  /** Puts content in this element's place, and returns this element, detached. */
  replaceWith(...content: Content[]): this {
    replace(this, content);
    return this;
  }

  /** Replaces all of `nodes`. It takes the element's own nodes too, so it clears, sorts and filters. */
  replaceChildren(...content: Content[]): this {
    replaceChildren(this, content);
    return this;
  }

  /** Detaches this element and returns it. The text around it stays. */
  remove(): this;
  remove(child?: unknown): this {
    if (isElement(child) && parentOf(child) === this)
      throw new TypeError("remove() detaches the element that it is called on; call child.remove()");
    detach(this);
    return this;
  }

  /** A deep, detached copy. */
  clone(): Element {
    return cloneTree(this, createElement);
  }

  /** The first match of `path`, or `null`. `variables` gives the values of `$name`, and binds prefixes to URIs. */
  find(path: string, variables?: PathVariables): Element | null {
    return asPublic(select(this, parseElementPath(path), variables).next());
  }

  /** All matches of `path`, in document order. */
  findall(path: string, variables?: PathVariables): Element[] {
    return asPublic(gather(select(this, parseElementPath(path), variables)));
  }

  /** The `textContent` of the first match of `path`, or for a path that ends in `@name` that attribute. Else `null`. */
  findtext(path: string, variables?: PathVariables): string | null {
    return selectText(this, path, variables);
  }

  /** The matches of `path`, found one at a time. */
  iterfind(path: string, variables?: PathVariables): IterableIterator<Element> {
    return asPublic(iterate(select(this, parseElementPath(path), variables)));
  }

  /** Writes this element and all below it: as a string, or with `encoding` as bytes. */
  tostring(options?: ElementOutputOptions & { encoding?: undefined }): string;
  tostring(options: ElementOutputOptions & { encoding: NonNullable<OutputOptions["encoding"]> }): Bytes;
  tostring(options?: ElementOutputOptions): string | Bytes;
  tostring(options?: ElementOutputOptions): string | Bytes {
    checkOptions(options, ELEMENT_OUTPUT_RULES);
    return render(options ?? {}, (emitter) => {
      // Content is no document, so it gets a declaration only on request.
      if (options?.inner ? options.declaration : emitter.declares) emitter.declaration();
      (options?.inner ? writeInner : writeTree)(emitter, this);
    });
  }

  /** The compact string. */
  toString(): string {
    return this.tostring();
  }

  /** The compact string, for logs and snapshots. A tree that cannot be written gives a short description. */
  toJSON(): string {
    return xmlOrDescription(this, "Element", this);
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return describe("Element", this);
  }
}

// These stand outside the class, since a bundler renames a class that mentions itself.

function construct(
  element: Element,
  name: string,
  options: (ElementOptions & { parent?: unknown }) | undefined,
): void {
  const parent = isElement(options?.parent) ? options.parent : null;
  setUp(element, headerBelow(parent, name), parent);
  configure(element, options, true);
  if (parent) appendChild(parent, element);
}

/** Makes an element with a ready header. It sees the namespaces of `parent`, which does not hold it yet. */
export function createElement(header: ElementHeader, parent: StoredElement | null): Element {
  return new Element(READY, header, parent);
}

/** Makes an element from a name and options. It sees the namespaces of `parent`, which does not hold it yet. */
export function createBelow(
  parent: StoredElement | null,
  name: string,
  options: ElementOptions | undefined,
): Element {
  const element = createElement(headerBelow(parent, name), parent);
  configure(element, options, false);
  return element;
}
