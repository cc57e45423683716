import { createElement } from "../api/element.js";
import { nodeOfKind } from "../api/nodes.js";
import type { NodeKind } from "../syntax/markup.js";
import { Scanner, type StartTag } from "../syntax/scanner.js";
import { adoptAttributes } from "../tree/attributes.js";
import { appendAfter } from "../tree/children.js";
import { bindingsOf } from "../tree/declare.js";
import { createNamespace, type Namespace, XML_NAMESPACE } from "../tree/namespace.js";
import type { XmlNode } from "../tree/node.js";
import { type Child, headerFor, type Item, parentOf, type StoredElement } from "../tree/storage.js";

/** Builds a tree from what the scanner reports. */
export class TreeScanner extends Scanner<Namespace> {
  /** What stands outside every element. */
  readonly top: Item[] = [];
  /** If set, it gathers the elements, and `null` for the top, in which a reference stands for text. */
  referring: Set<StoredElement | null> | undefined;
  #parent: StoredElement | null = null;
  #last: Child | null = null;
  /** Text waits for the next markup, since an entity's edge may cut it. */
  #text = "";

  constructor(input: string) {
    super(input, XML_NAMESPACE);
  }

  /** Reads the whole input as content. */
  fragment(): void {
    this.allowsOpenPrefixes = true;
    this.checkCharacters();
    if (this.supplied) this.chargeAhead(this.input.length);
    this.content();
    this.#addText();
  }

  protected onDeclaration(prefix: string, uri: string, leading: boolean): Namespace {
    return createNamespace(prefix, uri, leading);
  }

  protected onStartTag(tag: StartTag<Namespace>, _start: number): StoredElement {
    const { name, namespace, declarations, hasPrefixedAttribute } = tag;
    let header = headerFor(name.text);
    if (namespace !== undefined) header = header.with(namespace, 0, null, null);
    const element = createElement(header, null);
    adoptAttributes(element, tag.attributes, hasPrefixedAttribute);
    if (declarations !== null) for (const each of declarations) bindingsOf(element).bind(each, "explicit");
    this.#add(element);
    this.#parent = element;
    this.#last = null;
    return element;
  }

  protected onEndTag(_start: number): void {
    this.#addText();
    const element = this.#parent;
    this.#last = element;
    this.#parent = element && parentOf(element);
  }

  protected onText(text: string, _start: number, literal: boolean): void {
    this.#text += text;
    if (!literal) this.referring?.add(this.#parent);
  }

  onNode(kind: NodeKind, text: string, target: string | null, _start: number): XmlNode {
    const node = nodeOfKind(kind, text, target, true);
    this.#add(node);
    return node;
  }

  #add(item: Item): void {
    this.#addText();
    if (this.#parent === null) this.top.push(item);
    else this.#last = appendAfter(this.#parent, this.#last, item);
  }

  #addText(): void {
    const text = this.#text;
    if (text === "") return;
    this.#text = "";
    this.#add(text);
  }
}
