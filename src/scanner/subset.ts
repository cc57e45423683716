import { show } from "../errors.js";
import { checkDepth } from "../limits.js";
import { type AttributeLists, collapseSpaces } from "../syntax/attribute-lists.js";
import { indexOfInvalid, withLineFeeds } from "../syntax/characters.js";
import { checkPublicId } from "../syntax/markup.js";
import { NAME_REST } from "../syntax/names.js";
import { TextBuilder } from "../text-builder.js";
import { codePointAt } from "../unicode.js";
import { DECLARATION_COST } from "./budget.js";
import { CharacterData } from "./character-data.js";
import type { Entities, Entity } from "./entities.js";
import type { ScannedDoctype } from "./handler.js";
import { cannotCarry, type Reader } from "./reader.js";
import { isXhtml } from "./xhtml-entities.js";

/** Reads a doctype and its internal subset. It keeps the entities and attribute lists, and checks the rest. */
export class DoctypeScanner {
  readonly #reader: Reader;
  readonly #entities: Entities;
  readonly #standalone: boolean;
  readonly #parameterEntities = new Map<string, Entity | undefined>();
  #attributeLists: AttributeLists | undefined;
  /** An unread parameter entity may have overridden what follows it: https://www.w3.org/TR/xml/#proc-types */
  #trusted = true;

  constructor(reader: Reader, entities: Entities, standalone: boolean) {
    this.#reader = reader;
    this.#entities = entities;
    this.#standalone = standalone;
  }

  /** Reads a [doctypedecl](https://www.w3.org/TR/xml/#NT-doctypedecl), after its keyword. */
  doctype(): ScannedDoctype {
    const reader = this.#reader;
    const entities = this.#entities;
    reader.expectSpace();
    const doctype: ScannedDoctype = {
      name: reader.name().text,
      ...(reader.space() && this.#externalId(false)),
    };
    // A standalone document may not rely on its DTD: https://www.w3.org/TR/xml/#wf-entdeclared
    entities.knowsXhtml = !this.#standalone && isXhtml(doctype.publicId ?? "");
    reader.space();
    if (reader.take("[")) {
      const { at, repairs } = reader;
      const borrowed = new Map<string, string>();
      entities.borrowed = borrowed;
      this.#declarations();
      entities.borrowed = undefined;
      doctype.subset = declarationsFor(borrowed) + withLineFeeds(reader.text.slice(at, reader.at));
      doctype.attributeLists = this.#attributeLists;
      doctype.isBroken = reader.repairs > repairs;
      if (!reader.take("]")) reader.fail('Expected a declaration, or "]" to end the subset');
    }
    this.#end();
    return doctype;
  }

  #end(): void {
    this.#reader.space();
    this.#reader.expect(">");
  }

  /** Reads an [ExternalID](https://www.w3.org/TR/xml/#NT-ExternalID), if one comes. A notation needs no system id. */
  #externalId(inNotation: boolean): Pick<ScannedDoctype, "publicId" | "systemId"> | undefined {
    const reader = this.#reader;
    const keyword = reader.match(/SYSTEM|PUBLIC/y)?.[0];
    if (!keyword) return undefined;
    reader.expectSpace();
    const { at } = reader;
    const id = this.#id();
    if (keyword === "SYSTEM") return { systemId: id };
    reader.check(at, () => checkPublicId(id));
    if (inNotation && reader.match(/[ \t\r\n]*(?=>)/y)) return {};
    reader.expectSpace();
    return { publicId: id, systemId: this.#id() };
  }

  /** Reads an identifier in quotes. It has no repair, since that would name something else. */
  #id(): string {
    const reader = this.#reader;
    const start = reader.at + 1;
    const end = reader.skipQuoted();
    const invalid = indexOfInvalid(reader.text.slice(start, end));
    if (invalid >= 0) reader.fail(cannotCarry(reader.text.charAt(start + invalid)), start + invalid);
    return reader.data(start, end);
  }

  /** Reads an [intSubset](https://www.w3.org/TR/xml/#NT-intSubset), up to the first thing that is no part of one. */
  #declarations(): void {
    const reader = this.#reader;
    for (;;) {
      reader.space();
      const { at } = reader;
      const [opening, keyword] = reader.match(/%|<\?|<!--|<!(ELEMENT|ATTLIST|ENTITY|NOTATION)/y) ?? [];
      if (!opening) return;
      if (opening === "%") this.#parameterReference(at);
      else if (opening === "<?") reader.instruction(at);
      else if (!keyword) reader.comment(at);
      else {
        reader.expectSpace();
        if (keyword === "ELEMENT") this.#elementDeclaration();
        else if (keyword === "ATTLIST") this.#attributeListDeclaration();
        else if (keyword === "ENTITY") this.#entityDeclaration();
        else this.#notationDeclaration();
        this.#end();
      }
    }
  }

  /** Reads a [PEReference](https://www.w3.org/TR/xml/#NT-PEReference), whose text must be whole declarations. */
  #parameterReference(start: number): void {
    const reader = this.#reader;
    const name = reader.localName();
    reader.expect(";");
    const entity = this.#parameterEntities.get(name);
    if (!entity) {
      this.#trusted = this.#standalone;
      return;
    }
    this.#entities.enter(entity, start);
    this.#declarations();
    if (reader.at < entity.text.length) reader.fail("Expected a declaration");
    this.#entities.leave(entity);
  }

  /** Checks an [elementdecl](https://www.w3.org/TR/xml/#NT-elementdecl). */
  #elementDeclaration(): void {
    const reader = this.#reader;
    reader.name();
    reader.expectSpace();
    if (reader.match(/EMPTY|ANY/y)) return;
    if (reader.match(/\([ \t\r\n]*(?=#PCDATA)/y)) {
      let names = -1;
      this.#list(/\|/y, () => (++names ? reader.name() : reader.expect("#PCDATA")));
      if (!reader.take("*") && names) reader.expect("*");
    } else {
      if (reader.text[reader.at] !== "(") reader.fail('Expected EMPTY, ANY or "("');
      this.#particle(0);
    }
  }

  /** Checks a content particle, [cp](https://www.w3.org/TR/xml/#NT-cp). */
  #particle(depth: number): void {
    const reader = this.#reader;
    reader.check(reader.at, () => checkDepth(depth + reader.entityDepth));
    if (reader.take("(")) this.#list(/[|,]/y, () => this.#particle(depth + 1));
    else reader.name();
    reader.match(/[?*+]/y);
  }

  /** Reads entries with one kind of separator between them, and the closing bracket. */
  #list(separators: RegExp, entry: () => unknown): void {
    const reader = this.#reader;
    let separator: string | undefined;
    do {
      reader.space();
      entry();
      reader.space();
      separators.lastIndex = reader.at;
      separator ??= separators.exec(reader.text)?.[0];
    } while (separator && reader.take(separator));
    reader.expect(")");
  }

  /** Reads an [AttlistDecl](https://www.w3.org/TR/xml/#NT-AttlistDecl). The first word on an attribute counts. */
  #attributeListDeclaration(): void {
    const reader = this.#reader;
    const element = reader.name().text;
    while (reader.space() && reader.text[reader.at] !== ">") {
      const name = reader.name().text;
      reader.expectSpace();
      const tokenized = this.#attributeType();
      reader.expectSpace();
      const value = this.#defaultValue();
      if (!this.#trusted) continue;
      reader.budget.addNodes(DECLARATION_COST, reader.at);
      this.#attributeLists ??= new Map();
      const list = this.#attributeLists.get(element) ?? { tokenized: new Map(), defaults: new Map() };
      this.#attributeLists.set(element, list);
      if (list.tokenized.has(name)) continue;
      list.tokenized.set(name, tokenized);
      if (value !== undefined) list.defaults.set(name, tokenized ? collapseSpaces(value) : value);
    }
  }

  /** Reads an [AttType](https://www.w3.org/TR/xml/#NT-AttType), and says whether it is made of tokens. */
  #attributeType(): boolean {
    const reader = this.#reader;
    const [type] =
      reader.match(/CDATA|ID(?:REFS?)?|ENTIT(?:Y|IES)|NMTOKENS?|(?:NOTATION[ \t\r\n]+)?\(/y) ??
      reader.fail("Expected a type");
    if (type === "(")
      this.#list(/\|/y, () => reader.match(NAME_TOKEN) ?? reader.fail("Expected a name token"));
    else if (type.endsWith("(")) this.#list(/\|/y, () => reader.localName());
    return type !== "CDATA";
  }

  /** Reads a [DefaultDecl](https://www.w3.org/TR/xml/#NT-DefaultDecl). */
  #defaultValue(): string | undefined {
    const reader = this.#reader;
    if (reader.match(/#REQUIRED|#IMPLIED/y)) return undefined;
    if (reader.take("#FIXED")) reader.expectSpace();
    if (!this.#trusted) return this.#literal("<");
    const { at } = reader;
    reader.skipQuoted();
    reader.at = at;
    return new CharacterData(reader, this.#entities).value();
  }

  /** Reads an [EntityDecl](https://www.w3.org/TR/xml/#NT-EntityDecl). The first of a name counts. */
  #entityDeclaration(): void {
    const reader = this.#reader;
    const isParameter = reader.match(/%[ \t\r\n]+/y);
    const name = reader.localName();
    reader.expectSpace();
    const text = this.#externalId(false) ? undefined : this.#literal("%");
    const unparsed =
      text === undefined && !isParameter && reader.space() && reader.match(/NDATA[ \t\r\n]+/y) !== null;
    if (unparsed) reader.localName();
    if (!this.#trusted) return;
    reader.budget.addNodes(DECLARATION_COST, reader.at);
    const entity = text === undefined ? undefined : { text };
    this.#entities.declared ??= new Map();
    if (isParameter) {
      if (!this.#parameterEntities.has(name)) this.#parameterEntities.set(name, entity);
    } else if (!this.#entities.declared.has(name)) {
      this.#entities.declared.set(name, entity ?? (unparsed ? "unparsed" : "external"));
    }
  }

  /** Reads a quoted value without `forbidden`. Character references are replaced, and those to entities only checked. */
  #literal(forbidden: "%" | "<"): string {
    const reader = this.#reader;
    const value = new TextBuilder();
    let from = reader.at + 1;
    const end = reader.skipQuoted();
    for (let at = from; at < end; at++) {
      const character = reader.text[at];
      if (character !== forbidden && character !== "&") continue;
      value.add(reader.data(from, at));
      if (character === forbidden)
        reader.fail(`A value in the subset cannot hold ${show(forbidden)}; write it as a reference`, at);
      reader.at = at + 1;
      const replacement = this.#entities.characterReference(at);
      const name = replacement ? undefined : this.#entities.entityName(at);
      value.add(replacement ?? (name ? `&${name};` : "&#38;"));
      from = reader.at;
    }
    value.add(reader.data(from, end));
    reader.at = end + 1;
    return value.take();
  }

  /** Checks a [NotationDecl](https://www.w3.org/TR/xml/#NT-NotationDecl). */
  #notationDeclaration(): void {
    const reader = this.#reader;
    reader.localName();
    reader.expectSpace();
    if (!this.#externalId(true)) reader.fail("Expected SYSTEM or PUBLIC");
  }
}

/** An [Nmtoken](https://www.w3.org/TR/xml/#NT-Nmtoken). */
const NAME_TOKEN = /* @__PURE__ */ (() => new RegExp(`[:${NAME_REST}]+`, "y"))();

/** Declares entities that defaults took from elsewhere, so that the subset can be written without that. */
function declarationsFor(borrowed: Map<string, string>): string {
  const asText = (character: string): string => `&#38;#${codePointAt(character, 0)};`;
  return Array.from(
    borrowed,
    ([name, text]) => `<!ENTITY ${name} "${text.replace(/[^\w ]/gu, asText)}">`,
  ).join("");
}
