import { wrongType } from "../arguments.js";
import { fail, show } from "../errors.js";
import { checkDepth } from "../limits.js";
import { bindingsOf, bindName, declare, declared } from "../namespaces/declare.js";
import { Namespace } from "../namespaces/namespace.js";
import { resolve } from "../namespaces/scope.js";
import { parseName } from "../syntax/names.js";
import { addAttribute, declaredPrefix, getAttribute } from "../tree/attributes.js";
import { insert } from "../tree/content.js";
import type { Doctype } from "../tree/doctype.js";
import { Document, type DocumentOptions } from "../tree/document.js";
import { Element } from "../tree/element.js";
import { link } from "../tree/links.js";
import { cdata, comment, instruction, raw } from "../tree/markup.js";
import type { XmlNode } from "../tree/node.js";
import { placed } from "../tree/place.js";
import { type Item, isElement, setNamespace } from "../tree/storage.js";
import type { DomDocument, DomElement, DomNamed, DomNode } from "./dom-types.js";

/** The values of `nodeType`: https://dom.spec.whatwg.org/#dom-node-nodetype */
enum NodeType {
  Element = 1,
  Text = 3,
  Cdata = 4,
  Instruction = 7,
  Comment = 8,
  Document = 9,
  Doctype = 10,
  Fragment = 11,
}

/** Copies a DOM document. */
export function fromDOM(node: DomDocument): Document;
/** Copies a DOM element, with the declarations of its ancestors. */
export function fromDOM(node: DomElement): Element;
/** Copies any DOM node. Text gives a string, and a fragment an array. */
export function fromDOM(
  node: DomNode,
): Document | Element | XmlNode | string | (Element | XmlNode | string)[];
export function fromDOM(node: DomNode): Document | Item | Item[] {
  if (typeof node?.nodeType !== "number") wrongType("The node", "a DOM node", node);
  if (node.nodeType === NodeType.Document) return readDocument(node);
  if (node.nodeType === NodeType.Fragment) return childrenOf(node).map((child) => readNode(child, null, 0));
  return readNode(node, null, 0);
}

function childrenOf(node: DomNode): DomNode[] {
  const children: DomNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

/** `nodeName` will not do, since HTML documents give it in upper case. */
function nameOf({ prefix, localName }: DomNamed): string {
  return prefix ? `${prefix}:${localName}` : `${localName}`;
}

function readNode(node: DomNode, parent: Element | null, depth: number): Item {
  const text = node.nodeValue ?? "";
  switch (node.nodeType) {
    case NodeType.Element:
      return readElement(node as DomElement, parent, depth);
    case NodeType.Text:
      return text;
    case NodeType.Cdata:
      return cdata(text);
    case NodeType.Comment:
      return comment(text);
    case NodeType.Instruction:
      return instruction(node.nodeName, text);
    default:
      fail(
        "INVALID_CONTENT",
        `The DOM node ${show(node.nodeName)}, of type ${node.nodeType}, is no content; leave it out`,
      );
  }
}

function readElement(
  node: DomElement & { content?: DomNode },
  parent: Element | null,
  depth: number,
): Element {
  checkDepth(depth);
  // The name comes last, because the element's own declarations may be what binds it.
  const element = new Element("_", undefined, parent);
  try {
    const name = parseName(nameOf(node));
    const uri = node.namespaceURI ?? "";
    setNamespace(element, null, name);
    if (!parent) inheritDeclarations(node, element);
    readDeclarations(node, element);
    if ((resolve(element, name.prefix)?.uri ?? "") !== uri) {
      if (!declared(element, name.prefix)) element._extra?.bindings?.delete(name.prefix);
      bindName(element, name, uri);
    } else if (name.prefix) {
      bindName(element, name, undefined);
    }
    readAttributes(node, element);
    // An HTML template keeps parsed content in a fragment of its own, and appended content as children.
    const template = node.content?.nodeType === NodeType.Fragment ? childrenOf(node.content) : [];
    for (const child of [...template, ...childrenOf(node)]) {
      const item = readNode(child, element, depth + 1);
      if (isElement(item)) link(element, item, null);
      else insert(element, null, [item]);
    }
  } catch (error) {
    throw placed(error, element);
  }
  return element;
}

function declarationsOf(node: DomElement): { prefix: string; uri: string; index: number }[] {
  return Array.from(node.attributes).flatMap((attribute, index) => {
    const name = nameOf(attribute);
    const prefix = name.startsWith("xmlns") ? declaredPrefix(parseName(name)) : undefined;
    return prefix === undefined ? [] : { prefix, uri: attribute.value, index };
  });
}

/** Values such as `xsi:type="t:Code"` may depend on what the ancestors declare. */
function inheritDeclarations(node: DomNode, element: Element): void {
  const ancestors: DomElement[] = [];
  for (let each = node.parentNode; each?.nodeType === NodeType.Element; each = each.parentNode)
    ancestors.push(each as DomElement);
  for (const { prefix, uri } of ancestors.reverse().flatMap(declarationsOf)) {
    bindingsOf(element).bind(new Namespace(prefix, uri), "carried");
  }
}

function readDeclarations(node: DomElement, element: Element): void {
  const declarations = declarationsOf(node);
  const attributes = node.attributes.length - declarations.length;
  declarations.forEach(({ prefix, uri, index }, count) => {
    // Promotion keeps a declaration on the side of the attributes where it stood.
    declare(element, prefix, uri, attributes ? { promoted: index - count < attributes } : undefined);
  });
}

function readAttributes(node: DomElement, element: Element): void {
  for (const attribute of Array.from(node.attributes)) {
    const { namespaceURI: uri, value } = attribute;
    const name = parseName(nameOf(attribute));
    if (declaredPrefix(name) !== undefined) continue;
    if (!uri) {
      element.set(name.text, value);
    } else if (!name.prefix || getAttribute(element, name) !== undefined) {
      element.set(`{${uri}}${name.local}`, value);
    } else {
      const known = resolve(element, name.prefix);
      addAttribute(element, name, value, known?.uri === uri ? known : new Namespace(name.prefix, uri));
    }
  }
}

function readDocument(node: DomNode): Document {
  const before: XmlNode[] = [];
  const after: XmlNode[] = [];
  const options: DocumentOptions = { before, after };
  let root: Element | undefined;
  if ((node as { xmlStandalone?: boolean }).xmlStandalone) options.standalone = true;
  for (const child of childrenOf(node)) {
    if (child.nodeType === NodeType.Doctype) {
      options.doctype = readDoctype(child);
    } else if (child.nodeType === NodeType.Element && !root) {
      root = readElement(child as DomElement, null, 0);
    } else if (child.nodeType === NodeType.Instruction && child.nodeName === "xml") {
      // xmldom keeps the XML declaration as an instruction, and the white space outside the root as text.
      const standalone = /standalone\s*=\s*["'](yes|no)/.exec(child.nodeValue ?? "");
      if (standalone) options.standalone = standalone[1] === "yes";
    } else if (child.nodeType !== NodeType.Text || /[^ \t\r\n]/.test(child.nodeValue ?? "")) {
      (root ? after : before).push(readNode(child, null, 0) as XmlNode);
    }
  }
  return new Document(
    root ?? fail("INVALID_CONTENT", "The DOM document has no root element; add one"),
    options,
  );
}

function readDoctype(
  node: DomNode & Partial<Record<"publicId" | "systemId" | "internalSubset", string | null>>,
): Doctype {
  // xmldom's parser leaves the quotes on.
  const id = (text: string | null | undefined): string | undefined =>
    text?.replace(/^(["'])(.*)\1$/s, "$2") || undefined;
  const publicId = id(node.publicId);
  return {
    name: node.nodeName,
    publicId,
    // The DOM does not tell a missing id from an empty one, and XML needs one after a public id.
    systemId: id(node.systemId) ?? (publicId && ""),
    subset: node.internalSubset ? raw(node.internalSubset) : undefined,
  };
}
