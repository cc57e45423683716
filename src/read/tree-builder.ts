import { Document } from "../api/document.js";
import { createElement, type Element } from "../api/element.js";
import { nodeOfKind, raw } from "../api/nodes.js";
import { TextBuilder } from "../base/text-builder.js";
import { noteSubset } from "../output/subset-rule.js";
import type { Handler, ScannedDoctype, StartTag } from "../scanner/handler.js";
import type { NodeKind } from "../syntax/markup.js";
import { adoptAttributes } from "../tree/attributes.js";
import { BindingList } from "../tree/bindings.js";
import { appendAfter } from "../tree/children.js";
import { bindingsOf, declared } from "../tree/declare.js";
import type { Doctype } from "../tree/doctype.js";
import { Flag, LIKELY_HINTS } from "../tree/header.js";
import {
  type Bindings,
  createNamespace,
  type Namespace,
  NO_NAMESPACE,
  XML_NAMESPACE,
} from "../tree/namespace.js";
import { isNode, type XmlNode } from "../tree/node.js";
import { setPosition } from "../tree/place.js";
import {
  bareHeader,
  type Child,
  type Item,
  isElement,
  parentOf,
  type StoredElement,
} from "../tree/storage.js";

/** Builds a tree from what the scanner reports. */
export class TreeBuilder implements Handler<Namespace> {
  readonly xml = XML_NAMESPACE;
  /** What stands outside every element. */
  readonly top: Item[] = [];
  /** If set, it gathers the elements, and `null` for the top, in which a reference stands for text. */
  referring: Set<StoredElement | null> | undefined;
  #doctype: Doctype | null = null;
  #doctypeIndex = 0;
  #parent: StoredElement | null = null;
  #last: Child | null = null;
  /** Text waits for the next markup, since an entity's edge may cut it. */
  readonly #text = new TextBuilder();

  declaration(prefix: string, uri: string, leading: boolean): Namespace {
    return createNamespace(prefix, uri, leading);
  }

  startTag(tag: StartTag<Namespace>): StoredElement {
    const element = elementFor(tag, null);
    this.#add(element);
    this.#parent = element;
    this.#last = null;
    return element;
  }

  endTag(): void {
    this.flush();
    const element = this.#parent;
    this.#last = element;
    this.#parent = element && parentOf(element);
  }

  text(text: string, _start: number, _end: number, literal: boolean): void {
    this.#text.add(text);
    if (!literal) this.referring?.add(this.#parent);
  }

  node(kind: NodeKind, text: string, target: string | null): XmlNode {
    const node = nodeOfKind(kind, text, target, true);
    this.#add(node);
    return node;
  }

  doctype({
    name,
    publicId,
    systemId,
    subset: text,
    attributeLists,
    isBroken = false,
  }: ScannedDoctype): void {
    const subset = text === undefined ? undefined : raw(text);
    if (subset) noteSubset(subset, attributeLists, isBroken);
    this.#doctype = Object.freeze({ name, publicId, systemId, subset });
    this.#doctypeIndex = this.top.length;
  }

  /** Has what comes next go into `element`, which is new and empty. */
  continueIn(element: StoredElement): void {
    this.#parent = element;
    this.#last = null;
  }

  /** Adds the text that waits. */
  flush(): void {
    const text = this.#text.take();
    if (text !== "") this.#append(text);
  }

  /** The document that has been read. */
  document(standalone: boolean | null): Document {
    const { top } = this;
    const index = top.findIndex(isElement);
    const root = top[index] as Element;
    markAsRoot(root);
    const prolog = Object.freeze(top.slice(0, index).filter(isNode));
    const epilog = Object.freeze(top.slice(index).filter(isNode));
    return new Document(root, undefined, {
      standalone,
      doctype: this.#doctype,
      doctypeIndex: this.#doctypeIndex,
      prolog,
      epilog,
    });
  }

  #add(item: Item): void {
    this.flush();
    this.#append(item);
  }

  #append(item: Item): void {
    if (this.#parent === null) this.top.push(item);
    else this.#last = appendAfter(this.#parent, this.#last, item);
  }
}

/** The element for a start tag. It sees the namespaces of `parent`, which does not hold it yet. */
export function elementFor(tag: StartTag<Namespace>, parent: StoredElement | null): StoredElement {
  const { name, namespace, declarations, position } = tag;
  const hints = (namespace ? LIKELY_HINTS : 0) | (tag.hasPrefixedAttribute ? Flag.PrefixedAttribute : 0);
  let bindings: Bindings | null = null;
  if (declarations !== null) {
    bindings = new BindingList();
    for (const each of declarations) bindings.bind(each, "explicit");
  }
  const element = createElement(
    bareHeader(name).with(namespace ?? null, Flag.ReadSpace | hints, bindings, null),
    parent,
  );
  adoptAttributes(element, tag.attributes);
  if (position !== undefined) setPosition(element, position);
  return element;
}

/** Records that the root has no default namespace, unless it declares one. An element moved out of this document then stays in no namespace. */
export function markAsRoot(root: StoredElement): void {
  if (!declared(root, "")) bindingsOf(root).bind(NO_NAMESPACE, "carried");
}
