import { parse, Schema } from "../../src/index.js";

export const XSD = "http://www.w3.org/2001/XMLSchema";
export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** The text of a schema. With `uri` that is its namespace, which has the prefix `t`, and its elements are qualified. */
export function schemaText(body, uri) {
  const namespace = uri ? ` targetNamespace="${uri}" xmlns:t="${uri}" elementFormDefault="qualified"` : "";
  return `<xs:schema xmlns:xs="${XSD}"${namespace}>${body}</xs:schema>`;
}

export const schemaOf = (body, uri) => new Schema(schemaText(body, uri));

/** A declaration of an element of a named type. */
export const element = (name, type = "xs:string", more = "") =>
  `<xs:element name="${name}" type="${type}" ${more}/>`;

/** A declaration of an element whose anonymous type has this content. */
export const holder = (name, content, more = "") =>
  `<xs:element name="${name}" ${more}><xs:complexType>${content}</xs:complexType></xs:element>`;

export const sequence = (...parts) => `<xs:sequence>${parts.join("")}</xs:sequence>`;

/** A simple type that restricts `base` by facets such as `{ maxLength: 3, enumeration: ["a", "b"] }`. */
export function restriction(name, base, facets = {}) {
  const children = Object.entries(facets).flatMap(([facet, values]) =>
    [values]
      .flat()
      .map(
        (value) =>
          `<xs:${facet} value="${`${value}`.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;")}"/>`,
      ),
  );
  return `<xs:simpleType name="${name}"><xs:restriction base="${base}">${children.join("")}</xs:restriction></xs:simpleType>`;
}

export const OPTIONAL = 'minOccurs="0"';
export const MANY = 'minOccurs="0" maxOccurs="unbounded"';

/** Each problem of a document as its kind and its path. */
export const found = (schema, text) =>
  schema.problems(parse(text)).map(({ kind, path }) => `${kind} ${path}`);
