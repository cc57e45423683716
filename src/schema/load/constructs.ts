import type { ErrorCode } from "../../base/errors.js";
import { MaXMLError, show } from "../../base/errors.js";
import { checkDepth, MAX_DEPTH } from "../../base/limits.js";
import { isBlank, trimSpace } from "../../syntax/characters.js";
import { XSD_URI } from "../../syntax/declarations.js";
import { plainContent } from "../../tree/plain-content.js";
import { attributeUri, resolve, uriOf } from "../../tree/scope.js";
import type { StoredElement } from "../../tree/storage.js";
import { firstAttribute, nameOf } from "../../tree/storage.js";
import type { UriLookup } from "../datatypes/primitives.js";
import { parseBoolean } from "../datatypes/primitives.js";
import { normalize } from "../datatypes/simple-values.js";
import { byNearness, likelyMeant } from "../wording/nearest.js";
import { alternatives, namespaceWords } from "../wording/phrases.js";
import type { SchemaFile } from "./schema-file.js";
import { errorInFile } from "./schema-file.js";
import type { SyntaxRule } from "./syntax-rules.js";
import { ADDED_IN_1_1, expectedValue, syntaxRule } from "./syntax-rules.js";

const VERSIONING_URI = "http://www.w3.org/2007/XMLSchema-versioning";

/** A file as a part of one namespace. A file without a namespace is a document once for each that includes it. */
export interface SchemaDocument {
  readonly file: SchemaFile;
  readonly targetNamespace: string;
  /** Whether it takes its namespace from the file that includes it. */
  readonly isChameleon: boolean;
  /** The attributes of its `xs:schema`. */
  defaults: Construct["attributes"];
  /** The namespaces that it imports. */
  readonly imports: Set<string>;
  /** The file that was named or imported, and is or includes this one. */
  readonly entry: SchemaFile;
}

/** An element of a schema whose syntax has been checked. Its annotations are left out. */
export interface Construct {
  /** The element's local name. */
  readonly kind: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly Construct[];
  readonly element: StoredElement;
  readonly document: SchemaDocument;
}

type Place = Pick<Construct, "element" | "document">;

/** Refuses the schema for a fault at `place`. */
export function refuseSchema(
  { document, element }: Place,
  reason: string,
  code: ErrorCode = "INVALID_SCHEMA",
): never {
  throw errorInFile(document.file, element, code, reason);
}

/** Refuses what only XSD 1.1 has. */
export function refuseVersion(place: Place, what: string): never {
  refuseSchema(
    place,
    `${what} belongs to XSD 1.1, and only XSD 1.0 is built in; take it out, or use the schema's version for 1.0`,
  );
}

/** Runs `action`, and gives its error the file and the line of `place`. */
export function atConstruct<T>(place: Place, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof MaXMLError) || error._details) throw error;
    refuseSchema(place, error._reason, error.code);
  }
}

/** What prefixes mean in the attributes of `construct`. */
export function urisAt({ element }: Construct): UriLookup {
  return (prefix) => resolve(element, prefix, false)?.uri ?? (prefix ? undefined : "");
}

/** The first child of one of these kinds. */
export function childOf({ children }: Construct, ...kinds: string[]): Construct | undefined {
  return children.find(({ kind }) => kinds.includes(kind));
}

/** Whether the attribute `name` is true. */
export function isSet({ attributes }: Construct, name: string): boolean {
  return parseBoolean(attributes[name] ?? "") === true;
}

/** The words of `block` or `final`, or of the document's default for it. */
export function derivationSet({ attributes, document }: Construct, name: "block" | "final"): string[] {
  const value = attributes[name] ?? document.defaults[`${name}Default`];
  return value === "#all"
    ? ["extension", "restriction", "substitution", "list", "union"]
    : value
      ? value.split(" ")
      : [];
}

/** Checks the syntax of a document, and returns its `xs:schema`. */
export function readConstructs(document: SchemaDocument): Construct {
  const { root } = document.file;
  if (nameOf(root).local !== "schema" || uriOf(root) !== XSD_URI) {
    const hint = /^(definitions|description)$/.test(nameOf(root).local)
      ? '; of a WSDL file, give new Schema() the result of findall(".//{*}schema")'
      : "";
    refuseSchema(
      { document, element: root },
      `A schema must start with <schema> in ${namespaceWords(XSD_URI)}, not with <${nameOf(root).text}> in ${namespaceWords(uriOf(root) ?? "")}${hint}`,
    );
  }
  const schema = readConstruct({ document, element: root }, "schema", new Set(), 0);
  document.defaults = schema.attributes;
  return schema;
}

function readConstruct(place: Place, ruleName: string, ids: Set<string>, depth: number): Construct {
  const { document, element } = place;
  const rule = syntaxRule(ruleName);
  const attributes = readAttributes(place, ruleName, rule);
  const children: Construct[] = [];
  const { local: kind, text: tag } = nameOf(element);
  if (depth > MAX_DEPTH) atConstruct(place, () => checkDepth(depth));
  if (attributes.id && ids.size === ids.add(attributes.id).size)
    refuseSchema(place, `The id ${show(attributes.id)} is given twice; change one`);
  const content = kind === "appinfo" || kind === "documentation" ? "" : plainContent(element);
  let index = 0;
  let count = 0;
  for (const child of typeof content === "string" ? [content] : content) {
    if (typeof child === "string") {
      if (!isBlank(child))
        refuseSchema(
          place,
          `<${tag}> cannot hold the text ${show(trimSpace(child))}; put it into an annotation's documentation`,
        );
      continue;
    }
    const name = uriOf(child) === XSD_URI ? nameOf(child).local : "";
    let slot = rule.slots[index];
    for (; slot && !(slot.rules.has(name) && count < slot.max) && count >= slot.min; count = 0)
      slot = rule.slots[++index];
    const childRule = slot?.rules.get(name) ?? refuseChild({ document, element: child }, name, element, rule);
    const construct = readConstruct({ document, element: child }, childRule, ids, depth + 1);
    if (name !== "annotation") children.push(construct);
    count++;
  }
  const lacking = rule.slots.find(({ min }, i) => i >= index && min > (i === index ? count : 0));
  if (lacking) refuseSchema(place, `<${tag}> needs a child ${alternatives([...lacking.rules.keys()])}`);
  return { kind, attributes, children, element, document };
}

function refuseChild(place: Place, name: string, parent: StoredElement, { slots }: SyntaxRule): never {
  const child = `<${nameOf(place.element).text}>`;
  const allowed = [...new Set(slots.flatMap(({ rules }) => [...rules.keys()]))];
  if (ADDED_IN_1_1.test(name)) refuseVersion(place, child);
  if (nameOf(parent).local === "all" && /^(any|group)$/.test(name))
    refuseVersion(place, `${child} in an all group`);
  const order = slots
    .map(({ rules, max }) => `${max > 1 ? "" : "one "}${alternatives([...rules.keys()])}`)
    .join("; then ");
  const meant = likelyMeant(nameOf(place.element).local, allowed, String);
  const advice =
    allowed.includes(name) || !meant ? `it takes ${order}` : `write ${meant}, in ${namespaceWords(XSD_URI)}`;
  refuseSchema(place, `${child} cannot stand here in <${nameOf(parent).text}>; ${advice}`);
}

function readAttributes(place: Place, ruleName: string, rule: SyntaxRule): Construct["attributes"] {
  const { element } = place;
  const tag = nameOf(element).text;
  const attributes: Record<string, string> = {};
  for (let each = firstAttribute(element); each; each = each.next) {
    const { text, local } = each.name;
    const uri = attributeUri(element, each);
    if (
      uri === VERSIONING_URI &&
      (local === "minVersion" ? Number(each.value) > 1 : local !== "maxVersion" || Number(each.value) <= 1)
    )
      refuseVersion(place, `The attribute ${text}=${show(each.value)}`);
    if (uri && uri !== XSD_URI) continue;
    if (!rule.attributes.includes(text)) {
      const isLater =
        ADDED_IN_1_1.test(`@${text}`) ||
        /^((element|attribute)@targetNamespace|(unique|key|keyref)@ref)$/.test(`${ruleName}@${text}`);
      if (isLater) refuseVersion(place, `The attribute ${text} of <${tag}>`);
      refuseSchema(
        place,
        `<${tag}> cannot have the attribute ${text} here; it takes ${alternatives(byNearness(text, rule.attributes, String))}`,
      );
    }
    const isText = text === "value" || text === "default" || (text === "fixed" && ruleName !== "facet");
    const value = isText ? each.value : normalize(each.value, "collapse");
    const expected = expectedValue(ruleName, text, value);
    if (expected)
      refuseSchema(place, `The attribute ${text} of <${tag}> must be ${expected}, not ${show(value)}`);
    attributes[text] = value;
  }
  for (const name of rule.required)
    if (attributes[name] === undefined) refuseSchema(place, `<${tag}> needs the attribute ${name} here`);
  return attributes;
}
