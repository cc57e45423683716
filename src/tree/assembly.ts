import { declaredPrefix, type Name } from "../syntax/names.js";
import { setAttribute } from "./attributes.js";
import { appendAfter } from "./children.js";
import { abandon, replace } from "./content.js";
import { declare } from "./declare.js";
import { createNamespace, type Namespace, XML_NAMESPACE } from "./namespace.js";
import { isTextNode, type XmlNode } from "./node.js";
import { placed } from "./place.js";
import { resolveInTree } from "./scope.js";
import {
  bareHeader,
  type Child,
  firstAttribute,
  type Item,
  isElement,
  nameOf,
  parentOf,
  type StoredElement,
  setNamespace,
  setUp,
} from "./storage.js";

/**
 * Puts the user's own elements into a tree that is being built, so that a refusal leaves them as they were. One without
 * a parent may go in at once, since it can be let go again. Any other has a stand-in until the end.
 */
export class Assembly {
  readonly #mayDeclareLater: boolean;
  #adopted: StoredElement[] | undefined;
  #waiting: [standIn: StoredElement, element: StoredElement][] | undefined;

  /** With `mayDeclareLater`, every element waits, since a declaration would rebind the names already below it. */
  constructor(mayDeclareLater: boolean) {
    this.#mayDeclareLater = mayDeclareLater;
  }

  /** Gives what is to stand in the tree for now. */
  adopt(element: StoredElement): StoredElement {
    if (parentOf(element) === null && !this.#mayDeclareLater) {
      this.#adopted ??= [];
      this.#adopted.push(element);
      return element;
    }
    const standIn: StoredElement = Object.create(Object.getPrototypeOf(element));
    setUp(standIn, bareHeader(nameOf(element)), null);
    this.#waiting ??= [];
    this.#waiting.push([standIn, element]);
    return standIn;
  }

  /** The elements that stand in the tree for the user's own, until `finish`. */
  standIns(): Set<StoredElement> {
    return new Set(this.#waiting?.map(([standIn]) => standIn));
  }

  finish(): void {
    if (this.#waiting) for (const [standIn, element] of this.#waiting) replace(standIn, [element]);
  }

  undo(): void {
    for (const element of this.#adopted ?? []) abandon(element);
  }
}

/** Fills one new element from start to end, and joins adjacent text. */
export class ContentBuilder {
  readonly element: StoredElement;
  readonly #assembly: Assembly;
  #last: Child | null = null;
  #text: string | null = null;
  /** What stays if text comes next. It is `null` unless text came last. */
  #indentation: string | null = null;

  constructor(element: StoredElement, assembly: Assembly) {
    this.element = element;
    this.#assembly = assembly;
  }

  text(text: string): void {
    const added = text !== "" && this.#indentation ? this.#indentation + text : text;
    this.#text = this.#text === null ? added : this.#text + added;
    if (text !== "") this.#indentation = "";
  }

  /** Adds white space that counts only between two pieces of text that are not empty. */
  indentation(text: string): void {
    if (this.#indentation !== null) this.#indentation += text;
  }

  /** Adds a checked item from the user. */
  item(item: Item): void {
    if (typeof item === "string") {
      this.text(item);
      return;
    }
    const isText = isTextNode(item);
    const indentation = this.#indentation;
    if (isText && item.text && indentation) this.#text = (this.#text ?? "") + indentation;
    this.child(isElement(item) ? this.#assembly.adopt(item) : item);
    if (isText) this.#indentation = item.text ? "" : indentation;
  }

  /** Adds a node, or an element that was made for this one. */
  child(child: StoredElement | XmlNode): void {
    if (this.#text) this.flush();
    this.#text = this.#indentation = null;
    this.#last = appendAfter(this.element, this.#last, child);
  }

  /** Adds the text that waits. Empty text counts only as all there is, where it makes `<a></a>`. */
  flush(): void {
    const text = this.#text;
    if (text || (text === "" && this.#last === null))
      this.#last = appendAfter(this.element, this.#last, text);
    this.#text = null;
  }
}

/** Sets an attribute or a declaration as it stood in the input. A prefix that the tree does not bind stays open. */
export function setFromInput(element: StoredElement, name: Name, value: string): void {
  const prefix = declaredPrefix(name);
  if (prefix === undefined) {
    setAttribute(element, name.text, value, resolveFromInput);
    return;
  }
  try {
    declare(element, createNamespace(prefix, value, firstAttribute(element) === null));
    if (prefix && prefix === nameOf(element).prefix)
      setNamespace(element, resolveFromInput(element, prefix) ?? null);
  } catch (error) {
    throw placed(error, element, name.text);
  }
}

/** What a prefix means by the tree alone. The registry is not asked yet, since the place where the element is put comes first. */
export function resolveFromInput(element: StoredElement | null, prefix: string): Namespace | undefined {
  return prefix === "xml" ? XML_NAMESPACE : resolveInTree(element, prefix);
}
