import { Document, expectSource } from "../api/document.js";
import type { Element } from "../api/element.js";
import { wrongType } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import { checkDepth } from "../base/limits.js";
import { DeclarationPlanner, requiredNamespace } from "../output/declaration-planner.js";
import { checkCharacters } from "../syntax/characters.js";
import { declarationName, inTagOrder, XMLNS_URI } from "../syntax/declarations.js";
import { cdataSections, quoted } from "../syntax/markup.js";
import type { Doctype } from "../tree/doctype.js";
import type { XmlNode } from "../tree/node.js";
import { placed } from "../tree/place.js";
import { uriOf } from "../tree/scope.js";
import type { Attribute } from "../tree/storage.js";
import { isElement, itemsOf, nameOf, parentOf, type StoredElement } from "../tree/storage.js";
import type { DomFactory } from "./dom-types.js";

interface Parent {
  /** The fragment of an HTML template. Other elements have none, or a string. */
  readonly content?: Parent;
  appendChild(node: unknown): unknown;
  setAttributeNS(namespace: string | null, name: string, value: string): void;
}

type Factory = DomFactory<Parent, Factory & Parent> & { readonly contentType?: string };

/** Builds a DOM element that belongs to `ownerDocument`. */
export function toDOM<E>(source: Element, ownerDocument: DomFactory<E>): E;
/** Builds a new DOM document, of the same implementation as `ownerDocument`. */
export function toDOM<D>(source: Document, ownerDocument: DomFactory<unknown, D>): D;
export function toDOM(source: Element | Document, ownerDocument: DomFactory): unknown {
  if (typeof ownerDocument?.createElementNS !== "function")
    wrongType("The owner", "a DOM document", ownerDocument);
  const factory = ownerDocument as Factory;
  expectSource(source);
  if (!(source instanceof Document)) return buildTree(factory, source);

  const document = factory.implementation.createDocument(null, "", null);
  const { root, doctype, prolog, epilog } = source;
  const { doctypeIndex } = source._surroundings;
  if (doctype?.subset)
    fail("INVALID_CONTENT", "A DOM cannot be given a doctype's subset; pass document.root");
  for (const node of prolog.slice(0, doctypeIndex)) appendNode(document, document, node);
  if (doctype) document.appendChild(buildDoctype(factory, doctype.name ?? root.fullname, doctype));
  for (const node of prolog.slice(doctypeIndex)) appendNode(document, document, node);
  document.appendChild(buildTree(document, root));
  for (const node of epilog) appendNode(document, document, node);
  return document;
}

function buildDoctype({ implementation }: Factory, name: string, { publicId, systemId }: Doctype): unknown {
  // xmldom, whose nodes print as XML, writes the ids as they are given, and so needs them with their quotes.
  const probe = implementation.createDocument(null, "", null);
  probe.appendChild(implementation.createDocumentType("a", "", "b"));
  const needsQuotes = String(probe).endsWith(" b>");
  const id = (text: string | undefined): string =>
    needsQuotes && text !== undefined ? quoted(text) : (text ?? "");
  return implementation.createDocumentType(name, id(publicId), id(systemId));
}

function buildTree(factory: Factory, top: Element): Parent {
  const planner = new DeclarationPlanner();
  if (parentOf(top)) planner.alone = top;
  return buildElement(factory, planner, top);
}

function buildElement(factory: Factory, planner: DeclarationPlanner, element: StoredElement): Parent {
  try {
    checkDepth(planner.depth);
    planner.enter(element);
    const node = factory.createElementNS(uriOf(element) || null, nameOf(element).text);
    setAttributes(node, planner, element);
    const holder = node.content?.appendChild ? node.content : node;
    let text = "";
    const flush = (): void => {
      if (text) holder.appendChild(factory.createTextNode(checkCharacters(text)));
      text = "";
    };
    for (const item of itemsOf(element)) {
      if (typeof item === "string") {
        text += item;
        continue;
      }
      flush();
      if (isElement(item)) holder.appendChild(buildElement(factory, planner, item));
      else appendNode(factory, holder, item);
    }
    flush();
    planner.leave(planner.depth - 1);
    return node;
  } catch (error) {
    throw placed(error, element);
  }
}

/** Sets the attributes and declarations that the start tag would have, in its order. */
function setAttributes(
  node: Parent,
  { declarations, attributes }: DeclarationPlanner,
  element: StoredElement,
): void {
  inTagOrder(
    declarations,
    ({ prefix, uri }) => node.setAttributeNS(XMLNS_URI, declarationName(prefix).text, uri),
    () => {
      for (let each = attributes; each; each = each.next) setDomAttribute(node, element, each);
    },
  );
}

function setDomAttribute(node: Parent, element: StoredElement, attribute: Attribute): void {
  const { name, value } = attribute;
  try {
    const uri = name.prefix ? requiredNamespace(element, attribute).uri : null;
    node.setAttributeNS(uri, name.text, checkCharacters(value));
  } catch (error) {
    throw placed(error, element, name.text);
  }
}

function appendNode(factory: Factory, parent: Parent, { kind, text, target }: XmlNode): void {
  if (kind === "raw")
    fail("INVALID_CONTENT", "toDOM() does not parse raw() markup; use parseFragment() for it");
  checkCharacters(text);
  if (kind === "comment") {
    parent.appendChild(factory.createComment(text));
  } else if (kind === "instruction") {
    parent.appendChild(factory.createProcessingInstruction(target as string, text));
  } else if (kind === "wrapped" || factory.contentType === "text/html") {
    // HTML documents have no CDATA sections.
    parent.appendChild(factory.createTextNode(text));
  } else {
    for (const section of cdataSections(text)) parent.appendChild(factory.createCDATASection(section));
  }
}
