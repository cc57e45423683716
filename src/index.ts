export { type CanonicalOptions, canonical } from "./api/canonical.js";
export { Document } from "./api/document.js";
export { type Content, Element } from "./api/element.js";
export { cdata, comment, instruction, raw, wrapped } from "./api/nodes.js";
export { type ErrorCode, MaXMLError, type ProblemKind } from "./base/errors.js";
export { type Tag, tags } from "./builders/tags.js";
export { xml } from "./builders/template.js";
export { type EditOptions, edit } from "./edit/edit.js";
export type { Encoding } from "./encodings/charsets.js";
export { fromDOM } from "./interop/from-dom.js";
export type { StyleRules } from "./interop/style.js";
export { toDOM } from "./interop/to-dom.js";
export { xhtml } from "./interop/xhtml.js";
export { fromObject } from "./objects/from-object.js";
export type { ObjectOptions } from "./objects/object-keys.js";
export { type ToObjectOptions, toObject, type XmlObject } from "./objects/to-object.js";
export type { OutputOptions } from "./output/options.js";
export type { PathVariables } from "./path/name-test.js";
export { parse, parseFragment } from "./read/parse.js";
export type { FragmentOptions, ParseOptions, RecordOptions } from "./read/read-options.js";
export { type RecordSource, records } from "./read/records.js";
export type {
  SchemaFromObjectOptions,
  SchemaToObjectOptions,
  SchemaTypes,
} from "./schema/binding/options.js";
export { Schema, type SchemaSource } from "./schema/schema.js";
export { type SchemaTypesOptions, schemaTypes } from "./schema/schema-types.js";
export type { Problem } from "./schema/validate/problems.js";
export type { Sink } from "./stream/sinks.js";
export { type StreamOptions, stream } from "./stream/stream.js";
export { Writer } from "./stream/writer.js";
export { decodeName, encodeName } from "./syntax/name-escapes.js";
export type { Value } from "./syntax/values.js";
export type { Attributes, ElementOptions } from "./tree/construct.js";
export type { Doctype } from "./tree/doctype.js";
export { Namespace, type NamespaceOptions } from "./tree/namespace.js";
export type { XmlNode } from "./tree/node.js";
export type { DocumentOptions } from "./tree/surroundings.js";
export { type XPathResult, type XPathVariables, xpath } from "./xpath/xpath.js";
