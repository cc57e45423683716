import iconv from "iconv-lite";
import { SaxesParser } from "saxes";

/**
 * What saxes reads from a document, as `{ root, outside, declaration, doctype }`. An element is
 * `{ name, written, attributes, scope, content }`, with names as `{uri}local` and adjacent text joined.
 */
export function parseDocument(xml) {
  const parser = new SaxesParser({ xmlns: true });
  const top = { content: [], scope: {} };
  const open = [top];
  const document = {};
  const add = (node) => addContent(open.at(-1).content, node);
  parser.on("xmldecl", (declaration) => Object.assign(document, { declaration }));
  parser.on("doctype", (doctype) => Object.assign(document, { doctype }));
  parser.on("text", (text) => open.length > 1 && add(text));
  parser.on("cdata", add);
  parser.on("comment", (comment) => add({ comment }));
  parser.on("processinginstruction", ({ target, body }) => add({ target, data: body }));
  parser.on("opentag", (tag) => {
    const element = {
      name: `{${tag.uri}}${tag.local}`,
      written: tag.name,
      attributes: Object.values(tag.attributes)
        .filter(({ name, prefix }) => name !== "xmlns" && prefix !== "xmlns")
        .map(({ uri, local, value }) => [`{${uri}}${local}`, value]),
      scope: { ...open.at(-1).scope, ...tag.ns },
      content: [],
    };
    add(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.write(xml).close();
  return { ...document, root: top.content.find((node) => node.name), outside: top.content };
}

/** The root element that saxes reads. */
export function parse(xml) {
  return parseDocument(xml).root;
}

/** Adds a node to a list of content, joining adjacent text as a parser does. */
export function addContent(content, node) {
  if (typeof node === "string" && typeof content.at(-1) === "string") content.push(content.pop() + node);
  else if (node !== "") content.push(node);
}

/** The text of bytes, by iconv-lite. */
export function decode(bytes, encoding = "utf-8") {
  return iconv.decode(Buffer.from(bytes), encoding);
}

/** An iconv-lite encoding in the plug-in form. */
export function plugIn(name) {
  return { name, encode: (text) => iconv.encode(text, name), decode: (bytes) => decode(bytes, name) };
}
