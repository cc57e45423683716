import { show } from "../../base/errors.js";
import { XML_URI, XSD_URI, XSI_URI } from "../../syntax/declarations.js";
import { parentOf } from "../../tree/storage.js";
import { isBuiltIn } from "../datatypes/built-ins.js";
import { parseQName } from "../datatypes/primitives.js";
import { likelyMeant } from "../wording/nearest.js";
import { namespaceWords } from "../wording/phrases.js";
import type { Construct } from "./constructs.js";
import { childOf, refuseSchema, refuseVersion, urisAt } from "./constructs.js";
import { ADDED_IN_1_1 } from "./syntax-rules.js";

/** The [symbol spaces](https://www.w3.org/TR/xmlschema-1/#concepts-nameSymbolSpaces) of global definitions. */
export type SymbolSpace = "type" | "element" | "attribute" | "group" | "attributeGroup" | "notation";

/** What the schemas of `xml:` and `xsi:` define. */
export const knownSchemas =
  (): string => `<schemas xmlns="${XSD_URI}" xmlns:xs="${XSD_URI}" xmlns:xsi="${XSI_URI}">
<schema targetNamespace="${XML_URI}">
<attribute name="lang"><simpleType><union memberTypes="language"><simpleType><restriction base="string"><enumeration value=""/></restriction></simpleType></union></simpleType></attribute>
<attribute name="space"><simpleType><restriction base="NCName"><enumeration value="default"/><enumeration value="preserve"/></restriction></simpleType></attribute>
<attribute name="base" type="anyURI"/><attribute name="id" type="ID"/>
<attributeGroup name="specialAttrs"><attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/></attributeGroup>
</schema>
<schema targetNamespace="${XSI_URI}">
<attribute name="type" type="QName"/><attribute name="nil" type="boolean"/><attribute name="noNamespaceSchemaLocation" type="anyURI"/>
<attribute name="schemaLocation"><simpleType><list itemType="anyURI"/></simpleType></attribute>
</schema>
</schemas>`;

function spaceOf({ kind }: Construct): SymbolSpace {
  return kind.endsWith("Type") ? "type" : (kind as SymbolSpace);
}

/** The global definitions of all documents, by name. */
export class Definitions {
  /** In the order in which they were added. */
  readonly all = new Map<string, Construct>();
  /** For each namespace, why definitions of it may be missing. */
  readonly notes = new Map<string, string>();
  /** For each reference of a redefinition to its own name, the definition that it replaces. */
  readonly #originals = new Map<Construct, Construct>();

  /** Adds a definition. With `mayYield`, an earlier one from another entry wins: real schemas import copies of one file from several places. */
  add(construct: Construct, mayYield: boolean): void {
    const key = this.#keyOf(construct);
    const first = this.all.get(key);
    if (!first) this.all.set(key, construct);
    else if (!mayYield || first.document.entry === construct.document.entry)
      refuseSchema(
        construct,
        `The ${spaceOf(construct)} ${show(construct.attributes.name)} is defined twice, first in ${first.document.file.label}; remove or rename one`,
      );
  }

  /** Puts a child of `xs:redefine` in the place of the definition of its name. */
  redefine(construct: Construct): void {
    const { kind, attributes, document } = construct;
    const key = this.#keyOf(construct);
    const original = this.all.get(key);
    if (original?.kind !== kind)
      this.#refuseMissing(construct, spaceOf(construct), document.targetNamespace, attributes.name ?? "");
    const isType = spaceOf(construct) === "type";
    const candidates = isType
      ? [childOf(construct, "simpleContent", "complexContent") ?? construct].flatMap(
          ({ children }) => children,
        )
      : descendantsOf(construct, kind);
    const references = candidates.filter((each) => {
      const text = each.attributes[isType ? "base" : "ref"];
      return (
        text !== undefined &&
        this.nameIn(each, text).join() === [document.targetNamespace, attributes.name].join()
      );
    });
    const [own] = references;
    if (
      isType
        ? !own
        : references.length > 1 ||
          Number(own?.attributes.minOccurs ?? 1) !== 1 ||
          Number(own?.attributes.maxOccurs ?? 1) !== 1
    )
      refuseSchema(
        construct,
        `The redefinition of ${show(attributes.name)} must ${isType ? "have that as its base" : "refer to that at most once, and without a count"}`,
      );
    if (own) this.#originals.set(own, original);
    this.all.set(key, construct);
  }

  /** The namespace and the local name that `text` stands for in an attribute of `from`. */
  nameIn(from: Construct, text: string): [uri: string, local: string] {
    const { isChameleon, targetNamespace } = from.document;
    const [uri, local] =
      parseQName(text, urisAt(from)) ??
      refuseSchema(
        from,
        `${show(text)} is no name with a declared prefix; correct it, or declare the prefix`,
      );
    return [uri || (isChameleon ? targetNamespace : ""), local];
  }

  /** The definition that `from` refers to by this name. */
  find(space: SymbolSpace, from: Construct, uri: string, local: string): Construct {
    const { targetNamespace, imports, file } = from.document;
    const found =
      this.#originals.get(from) ??
      this.all.get(`${space} ${local} ${uri}`) ??
      this.#refuseMissing(from, space, uri, local);
    // The schemas inside a WSDL file often use each other without an import.
    if (
      uri !== targetNamespace &&
      !imports.has(uri) &&
      uri !== XML_URI &&
      uri !== XSI_URI &&
      !parentOf(file.root)
    )
      refuseSchema(
        from,
        `The ${space} ${show(local)} is in ${namespaceWords(uri)}, which this file does not import; add an <import>`,
      );
    return found;
  }

  #keyOf(construct: Construct): string {
    return `${spaceOf(construct)} ${construct.attributes.name} ${construct.document.targetNamespace}`;
  }

  #refuseMissing(from: Construct, space: SymbolSpace, uri: string, local: string): never {
    if (uri === XSD_URI && ADDED_IN_1_1.test(`xs:${local}`)) refuseVersion(from, `The type ${local}`);
    const others = [...this.all.values()].filter((each) => spaceOf(each) === space);
    const meant = likelyMeant(local, others, ({ attributes }) => attributes.name ?? "");
    const note = this.notes.get(uri);
    let advice = "define it, or give the file that does";
    if (note) advice = note;
    else if (space === "type" && isBuiltIn(local))
      advice = `for the built-in type, give it the prefix of ${namespaceWords(XSD_URI)}`;
    else if (meant)
      advice = `there is ${show(meant.attributes.name)} in ${namespaceWords(meant.document.targetNamespace)}`;
    refuseSchema(from, `The ${space} ${show(local)} is not defined in ${namespaceWords(uri)}; ${advice}`);
  }
}

/** The constructs of `kind` below `top`, apart from those inside the declaration of an element. */
function descendantsOf(top: Construct, kind: string): Construct[] {
  return top.children.flatMap((child) =>
    child.kind === kind ? child : child.kind === "element" ? [] : descendantsOf(child, kind),
  );
}
