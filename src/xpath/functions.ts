import { TextBuilder } from "../base/text-builder.js";
import { parseName } from "../syntax/names.js";
import { getAttribute } from "../tree/attributes.js";
import { attributeUri, uriOf } from "../tree/scope.js";
import { isElement, nameOf, type StoredElement } from "../tree/storage.js";
import {
  asBoolean,
  asNumber,
  asString,
  type Expression,
  type Focus,
  oncePerDocument,
  type Result,
  type ResultType,
} from "./expression.js";
import { OtherNode, type XPathNode } from "./model.js";

/**
 * A function's result type, its parameters and its body, which gets the arguments converted. A letter is a string, number,
 * boolean, list of nodes, or any value. After it, `.` stands for the context node as a default, `?` for none, and `*` for more.
 */
type Definition = readonly [
  type: ResultType,
  parameters: string,
  // biome-ignore lint/suspicious/noExplicitAny: the letters give the types
  body: (args: any[], focus: Focus) => Result,
];

/** The parts of a node's name: as it is written, without the prefix, and the URI. */
function namesOfNode(node: XPathNode | undefined): [name: string, local: string, uri: string | undefined] {
  if (!node) return ["", "", ""];
  if (!(node instanceof OtherNode)) return [nameOf(node).text, nameOf(node).local, uriOf(node)];
  const { attribute, parent, local } = node;
  return attribute
    ? [attribute.name.text, attribute.name.local, attributeUri(parent as StoredElement, attribute)]
    : [local, local, ""];
}

function words(text: string): string[] {
  return text.match(/[^ \t\r\n]+/g) ?? [];
}

/** Something that is indexed by characters. Only surrogates make that differ from the string. */
function charactersOf(text: string): string | string[] {
  return /[\uD800-\uDBFF]/.test(text) ? Array.from(text) : text;
}

function substring([text, start, length]: [string, number, number?]): string {
  const from = Math.round(start);
  const to = length === undefined ? Infinity : from + Math.round(length);
  const part = from < to ? charactersOf(text).slice(Math.max(0, from - 1), Math.max(0, to - 1)) : "";
  return typeof part === "string" ? part : part.join("");
}

function translate([text = "", from = "", to = ""]: string[]): string {
  const replacements = new Map<string, string>();
  const characters = charactersOf(to);
  Array.from(from).forEach((character, index) => {
    if (!replacements.has(character)) replacements.set(character, characters[index] ?? "");
  });
  const result = new TextBuilder();
  for (const character of text) result.add(replacements.get(character) ?? character);
  return result.take();
}

function lang([wanted = ""]: string[], { node, evaluation: { model } }: Focus): boolean {
  for (let each: XPathNode | null = node; each; each = model.parent(each)) {
    const language = isElement(each) ? getAttribute(each, parseName("xml:lang")) : undefined;
    if (language !== undefined) return `${language}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase());
  }
  return false;
}

function id([value = ""]: Result[], focus: Focus): XPathNode[] {
  const { model, order } = focus.evaluation;
  const byId = oncePerDocument(focus, id, (document) => {
    const elements = new Map<string, XPathNode>();
    model.descendants(document, true, (element) => {
      const key = getAttribute(element as StoredElement, parseName("xml:id"))?.trim();
      if (key && !elements.has(key)) elements.set(key, element);
    });
    return elements;
  });
  const texts =
    typeof value === "object" ? value.map((node) => model.stringValue(node)) : [asString(value, model)];
  return order.sorted(texts.flatMap(words).flatMap((key) => byId.get(key) ?? []));
}

/** The [core functions](https://www.w3.org/TR/xpath-10/#corelib), and three from XPath 2.0. */
export const FUNCTIONS: Record<string, Definition> = {
  last: ["number", "", (_, { size }) => size],
  position: ["number", "", (_, { position }) => position],
  count: ["number", "l", ([nodes]) => nodes.length],
  id: ["node-set", "v", id],
  name: ["string", "l.", ([nodes]) => namesOfNode(nodes[0])[0]],
  "local-name": ["string", "l.", ([nodes]) => namesOfNode(nodes[0])[1]],
  "namespace-uri": ["string", "l.", ([nodes]) => namesOfNode(nodes[0])[2] ?? ""],
  string: ["string", "s.", ([text]) => text],
  concat: ["string", "ss*", (texts) => texts.join("")],
  "starts-with": ["boolean", "ss", ([text, part]) => text.startsWith(part)],
  "ends-with": ["boolean", "ss", ([text, part]) => text.endsWith(part)],
  contains: ["boolean", "ss", ([text, part]) => text.includes(part)],
  "substring-before": ["string", "ss", ([text, part]) => text.slice(0, Math.max(0, text.indexOf(part)))],
  "substring-after": [
    "string",
    "ss",
    ([text, part]) => (text.includes(part) ? text.slice(text.indexOf(part) + part.length) : ""),
  ],
  substring: ["string", "snn?", ([text, start, length]) => substring([text, start, length])],
  "string-length": ["number", "s.", ([text]) => charactersOf(text).length],
  "normalize-space": ["string", "s.", ([text]) => words(text).join(" ")],
  translate: ["string", "sss", translate],
  "lower-case": ["string", "s", ([text]) => text.toLowerCase()],
  "upper-case": ["string", "s", ([text]) => text.toUpperCase()],
  boolean: ["boolean", "b", ([value]) => value],
  not: ["boolean", "b", ([value]) => !value],
  true: ["boolean", "", () => true],
  false: ["boolean", "", () => false],
  lang: ["boolean", "s", lang],
  number: ["number", "n.", ([number]) => number],
  sum: [
    "number",
    "l",
    ([nodes = []]: XPathNode[][], { evaluation }) =>
      nodes.reduce((sum, node) => sum + asNumber([node], evaluation.model), 0),
  ],
  floor: ["number", "n", ([number]) => Math.floor(number)],
  ceiling: ["number", "n", ([number]) => Math.ceil(number)],
  round: ["number", "n", ([number]) => Math.round(number)],
};

/** The context node. */
export const CONTEXT_NODE: Expression = { type: "node-set", run: ({ node }) => [node] };

/** A call of the function `name`. `kinds` has the letter of each argument. */
export function callOf(
  name: string,
  [type, , body]: Definition,
  kinds: string,
  args: Expression[],
): Expression {
  const convert = (argument: Expression, kind: string | undefined, focus: Focus): Result => {
    const result = argument.run(focus, kind === "b");
    const { model } = focus.evaluation;
    return kind === "s"
      ? asString(result, model)
      : kind === "n"
        ? asNumber(result, model)
        : kind === "b"
          ? asBoolean(result)
          : result;
  };
  return {
    type,
    name,
    fromEnd: name === "last" ? 1 : undefined,
    run: (focus) =>
      body(
        args.map((argument, i) => convert(argument, kinds[i], focus)),
        focus,
      ),
  };
}
