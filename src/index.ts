export { type ErrorCode, MaXMLError } from "./errors.js";
export { Namespace, type NamespaceOptions } from "./namespaces/namespace.js";
export type { Encoding, OutputOptions } from "./output/options.js";
export type { PathVariables } from "./path/select.js";
export type { Value } from "./syntax/values.js";
export type { Attributes, ElementOptions } from "./tree/construct.js";
export type { Content } from "./tree/content.js";
export { Element } from "./tree/element.js";
export type { XmlNode } from "./tree/node.js";
