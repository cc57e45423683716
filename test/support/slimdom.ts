import { parseXmlDocument } from "slimdom";
import { addContent } from "./parse.js";

function describe(node) {
  if (node.nodeType === 8) return { comment: node.data };
  if (node.nodeType === 7) return { target: node.target, data: node.data };
  if (node.nodeType !== 1) return node.data;
  const content = [];
  for (const child of node.childNodes) addContent(content, describe(child));
  const attributes = node.attributes
    .filter(({ namespaceURI }) => namespaceURI !== "http://www.w3.org/2000/xmlns/")
    .map(({ namespaceURI, localName, value }) => [`{${namespaceURI ?? ""}}${localName}`, value]);
  return { name: `{${node.namespaceURI ?? ""}}${node.localName}`, attributes, content };
}

/** The root that slimdom reads, as `{ name, attributes, content }`. Unlike saxes, it reads the internal subset. */
export function readRoot(xml) {
  return describe(parseXmlDocument(xml).documentElement);
}
