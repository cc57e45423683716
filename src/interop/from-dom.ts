import { Document } from "../api/document.js";
import { createElement, type Element } from "../api/element.js";
import { nodeOfKind, raw } from "../api/nodes.js";
import { wrongType } from "../base/arguments.js";
import { fail, show } from "../base/errors.js";
import { checkDepth } from "../base/limits.js";
import { noteSubset } from "../output/subset-rule.js";
import { TreeBuilder } from "../read/tree-builder.js";
import { Cursor } from "../scanner/cursor.js";
import { Entities } from "../scanner/entities.js";
import { Scanner } from "../scanner/scanner.js";
import { DoctypeScanner } from "../scanner/subset.js";
import { isBlank } from "../syntax/characters.js";
import { declaredPrefix, parseName } from "../syntax/names.js";
import { addAttribute, getAttribute } from "../tree/attributes.js";
import { appendAfter } from "../tree/children.js";
import { bindingsOf, declare, declared, resolveNewName, unbind } from "../tree/declare.js";
import type { Doctype } from "../tree/doctype.js";
import { Flag } from "../tree/header.js";
import { createNamespace, Namespace } from "../tree/namespace.js";
import type { XmlNode } from "../tree/node.js";
import { placed } from "../tree/place.js";
import { resolve } from "../tree/scope.js";
import { type Child, headerFor, type Item, mark, setNamespace } from "../tree/storage.js";
import { type DocumentOptions, surroundingsFor } from "../tree/surroundings.js";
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
  if (node.nodeType === NodeType.Fragment) return childNodes(node).map((child) => readNode(child, null, 0));
  return readNode(node, null, 0);
}

function childNodes(node: DomNode): DomNode[] {
  const children: DomNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

/** `nodeName` will not do, since HTML documents give it in upper case. */
function qualifiedName({ prefix, localName }: DomNamed): string {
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
      return nodeOfKind("cdata", text, null, true);
    case NodeType.Comment:
      return nodeOfKind("comment", text, null, true);
    case NodeType.Instruction:
      return nodeOfKind("instruction", text, node.nodeName, true);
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
  const element = createElement(headerFor("_"), parent);
  try {
    const name = parseName(qualifiedName(node));
    const uri = node.namespaceURI ?? "";
    setNamespace(element, null, name);
    mark(element, Flag.ReadSpace);
    if (!parent) inheritDeclarations(node, element);
    readDeclarations(node, element);
    if ((resolve(element, name.prefix)?.uri ?? "") !== uri) {
      if (!declared(element, name.prefix)) unbind(element, name.prefix);
      resolveNewName(element, uri);
    } else if (name.prefix) {
      resolveNewName(element, undefined);
    }
    readAttributes(node, element);
    // An HTML template keeps parsed content in a fragment of its own, and appended content as children.
    const template = node.content?.nodeType === NodeType.Fragment ? childNodes(node.content) : [];
    let last: Child | null = null;
    for (const child of [...template, ...childNodes(node)])
      last = appendAfter(element, last, readNode(child, element, depth + 1));
  } catch (error) {
    throw placed(error, element);
  }
  return element;
}

function declarationsOf(node: DomElement): { prefix: string; uri: string; index: number }[] {
  return Array.from(node.attributes).flatMap((attribute, index) => {
    const name = qualifiedName(attribute);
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
    declare(element, createNamespace(prefix, uri, attributes ? index - count < attributes : undefined));
  });
}

function readAttributes(node: DomElement, element: Element): void {
  for (const attribute of Array.from(node.attributes)) {
    const { namespaceURI: uri, value } = attribute;
    const name = parseName(qualifiedName(attribute));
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
  let doctypeIndex = 0;
  if ((node as { xmlStandalone?: boolean }).xmlStandalone) options.standalone = true;
  for (const child of childNodes(node)) {
    if (child.nodeType === NodeType.Doctype) {
      options.doctype = readDoctype(child);
      doctypeIndex = before.length;
    } else if (child.nodeType === NodeType.Element && !root) {
      root = readElement(child as DomElement, null, 0);
    } else if (child.nodeType === NodeType.Instruction && child.nodeName === "xml") {
      // xmldom keeps the XML declaration as an instruction, and the white space outside the root as text.
      const standalone = /standalone\s*=\s*["'](yes|no)/.exec(child.nodeValue ?? "");
      if (standalone) options.standalone = standalone[1] === "yes";
    } else if (child.nodeType !== NodeType.Text || !isBlank(child.nodeValue ?? "")) {
      (root ? after : before).push(readNode(child, null, 0) as XmlNode);
    }
  }
  if (!root) fail("INVALID_CONTENT", "The DOM document has no root element; add one");
  const document = new Document(root, undefined, {
    ...surroundingsFor(root.fullname, options),
    doctypeIndex,
  });
  if (document.doctype?.subset) checkSubset(document, document.doctype.subset);
  return document;
}

/** DOM parsers hand the subset over as text, and not all of them check it. */
function checkSubset(document: Document, subset: XmlNode): void {
  const cursor = new Cursor(`<!DOCTYPE ${document.root.fullname} [${subset.text}]>`, {
    size: subset.text.length,
  });
  cursor.expect("<!DOCTYPE");
  const { attributeLists } = new DoctypeScanner(
    cursor,
    new Entities(cursor),
    document.standalone === true,
  ).doctype();
  if (cursor.at < cursor.text.length) cursor.fail("The subset ends its doctype early");
  // A default can bring a prefix or a declaration that only the whole document shows to be wrong.
  if (attributeLists)
    new Scanner(new TreeBuilder(), {}).write(document.tostring({ invalidCharacters: "remove" }), true);
  noteSubset(subset, attributeLists, false);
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
