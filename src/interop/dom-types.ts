/** The part of a W3C DOM node that is read. A browser's DOM and xmldom both fit. */
export interface DomNode {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly nodeValue: string | null;
  readonly parentNode: DomNode | null;
  readonly firstChild: DomNode | null;
  readonly nextSibling: DomNode | null;
}

/** The part of a DOM element or attribute that names it. */
export interface DomNamed {
  readonly namespaceURI: string | null;
  readonly prefix: string | null;
  readonly localName: string | null;
}

/** The part of a DOM element that is read. */
export interface DomElement extends DomNode, DomNamed {
  readonly attributes: ArrayLike<DomNamed & { readonly value: string }>;
}

/** The part of a DOM document that is read. */
export interface DomDocument extends DomNode {
  readonly documentElement: DomElement | null;
}

/** The part of a DOM document that makes nodes: elements of type `E`, and documents of type `D`. */
export interface DomFactory<E = unknown, D = unknown> {
  readonly implementation: {
    createDocument(namespace: null, name: string, doctype: null): D;
    createDocumentType(name: string, publicId: string, systemId: string): unknown;
  };
  createElementNS(namespace: string | null, name: string): E;
  createTextNode(text: string): unknown;
  createCDATASection(text: string): unknown;
  createComment(text: string): unknown;
  createProcessingInstruction(target: string, data: string): unknown;
}
