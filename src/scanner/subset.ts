import { show } from "../base/errors.js";
import { checkDepth } from "../base/limits.js";
import { TextBuilder } from "../base/text-builder.js";
import { codePointAt } from "../base/unicode.js";
import { type AttributeLists, collapseSpaces } from "../syntax/attribute-lists.js";
import { indexOfInvalid, withLineFeeds } from "../syntax/characters.js";
import { checkPublicId } from "../syntax/markup.js";
import { NAME_REST } from "../syntax/names.js";
import { DECLARATION_COST } from "./budget.js";
import { CharacterData } from "./character-data.js";
import { type Cursor, cannotCarry } from "./cursor.js";
import type { Entities, Entity } from "./entities.js";
import type { ScannedDoctype } from "./handler.js";
import { isXhtml } from "./xhtml-entities.js";

/** Reads a doctype and its internal subset. It keeps the entities and attribute lists, and checks the rest. */
export class DoctypeScanner {
  readonly #cursor: Cursor;
  readonly #entities: Entities;
  readonly #standalone: boolean;
  readonly #parameterEntities = new Map<string, Entity | undefined>();
  #attributeLists: AttributeLists | undefined;
  /** An unread parameter entity may have overridden what follows it: https://www.w3.org/TR/xml/#proc-types */
  #trusted = true;

  constructor(cursor: Cursor, entities: Entities, standalone: boolean) {
    this.#cursor = cursor;
    this.#entities = entities;
    this.#standalone = standalone;
  }

  /** Reads a [doctypedecl](https://www.w3.org/TR/xml/#NT-doctypedecl), after its keyword. */
  doctype(): ScannedDoctype {
    const cursor = this.#cursor;
    const entities = this.#entities;
    cursor.expectSpace();
    const doctype: ScannedDoctype = {
      name: cursor.name().text,
      ...(cursor.space() && this.#externalId(false)),
    };
    // A standalone document may not rely on its DTD: https://www.w3.org/TR/xml/#wf-entdeclared
    entities.knowsXhtml = !this.#standalone && isXhtml(doctype.publicId ?? "");
    entities.hasUnreadDtd = doctype.systemId !== undefined;
    cursor.space();
    if (cursor.take("[")) {
      const { at, repairs } = cursor;
      const borrowed = new Map<string, string>();
      entities.borrowed = borrowed;
      this.#declarations();
      entities.borrowed = undefined;
      doctype.subset = declarationsFor(borrowed) + withLineFeeds(cursor.text.slice(at, cursor.at));
      doctype.attributeLists = this.#attributeLists;
      doctype.isBroken = cursor.repairs > repairs;
      if (!cursor.take("]")) cursor.fail('Expected a declaration, or "]" to end the subset');
    }
    this.#end();
    return doctype;
  }

  #end(): void {
    this.#cursor.space();
    this.#cursor.expect(">");
  }

  /** Reads an [ExternalID](https://www.w3.org/TR/xml/#NT-ExternalID), if one comes. A notation needs no system id. */
  #externalId(inNotation: boolean): Pick<ScannedDoctype, "publicId" | "systemId"> | undefined {
    const cursor = this.#cursor;
    const keyword = cursor.match(/SYSTEM|PUBLIC/y)?.[0];
    if (!keyword) return undefined;
    cursor.expectSpace();
    const { at } = cursor;
    const id = this.#id();
    if (keyword === "SYSTEM") return { systemId: id };
    cursor.check(at, () => checkPublicId(id));
    if (inNotation && cursor.match(/[ \t\r\n]*(?=>)/y)) return {};
    cursor.expectSpace();
    return { publicId: id, systemId: this.#id() };
  }

  /** Reads an identifier in quotes. It has no repair, since that would name something else. */
  #id(): string {
    const cursor = this.#cursor;
    const start = cursor.at + 1;
    const end = cursor.skipQuoted();
    const invalid = indexOfInvalid(cursor.text.slice(start, end));
    if (invalid >= 0) cursor.fail(cannotCarry(cursor.text.charAt(start + invalid)), start + invalid);
    return cursor.data(start, end);
  }

  /** Reads an [intSubset](https://www.w3.org/TR/xml/#NT-intSubset), up to the first thing that is no part of one. */
  #declarations(): void {
    const cursor = this.#cursor;
    for (;;) {
      cursor.space();
      const { at } = cursor;
      const [opening, keyword] = cursor.match(/%|<\?|<!--|<!(ELEMENT|ATTLIST|ENTITY|NOTATION)/y) ?? [];
      if (!opening) return;
      if (opening === "%") this.#parameterReference(at);
      else if (opening === "<?") cursor.instruction(at);
      else if (!keyword) cursor.comment(at);
      else {
        cursor.expectSpace();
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
    const cursor = this.#cursor;
    const name = cursor.localName();
    cursor.expect(";");
    const entity = this.#parameterEntities.get(name);
    if (!entity) {
      this.#trusted = this.#standalone;
      this.#entities.hasUnreadDtd = true;
      return;
    }
    this.#entities.enter(entity, start);
    this.#declarations();
    if (cursor.at < entity.text.length) cursor.fail("Expected a declaration");
    this.#entities.leave(entity);
  }

  /** Checks an [elementdecl](https://www.w3.org/TR/xml/#NT-elementdecl). */
  #elementDeclaration(): void {
    const cursor = this.#cursor;
    cursor.name();
    cursor.expectSpace();
    if (cursor.match(/EMPTY|ANY/y)) return;
    if (cursor.match(/\([ \t\r\n]*(?=#PCDATA)/y)) {
      let names = -1;
      this.#list(/\|/y, () => (++names ? cursor.name() : cursor.expect("#PCDATA")));
      if (!cursor.take("*") && names) cursor.expect("*");
    } else {
      if (cursor.text[cursor.at] !== "(") cursor.fail('Expected EMPTY, ANY or "("');
      this.#particle(0);
    }
  }

  /** Checks a content particle, [cp](https://www.w3.org/TR/xml/#NT-cp). */
  #particle(depth: number): void {
    const cursor = this.#cursor;
    cursor.check(cursor.at, () => checkDepth(depth + cursor.entityDepth));
    if (cursor.take("(")) this.#list(/[|,]/y, () => this.#particle(depth + 1));
    else cursor.name();
    cursor.match(/[?*+]/y);
  }

  /** Reads entries with one kind of separator between them, and the closing bracket. */
  #list(separators: RegExp, entry: () => unknown): void {
    const cursor = this.#cursor;
    let separator: string | undefined;
    do {
      cursor.space();
      entry();
      cursor.space();
      separators.lastIndex = cursor.at;
      separator ??= separators.exec(cursor.text)?.[0];
    } while (separator && cursor.take(separator));
    cursor.expect(")");
  }

  /** Reads an [AttlistDecl](https://www.w3.org/TR/xml/#NT-AttlistDecl). The first word on an attribute counts. */
  #attributeListDeclaration(): void {
    const cursor = this.#cursor;
    const element = cursor.name().text;
    while (cursor.space() && cursor.text[cursor.at] !== ">") {
      const name = cursor.name().text;
      cursor.expectSpace();
      const tokenized = this.#attributeType();
      cursor.expectSpace();
      const value = this.#defaultValue();
      if (!this.#trusted) continue;
      cursor.budget.addNodes(DECLARATION_COST, cursor.at);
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
    const cursor = this.#cursor;
    const [type] =
      cursor.match(/CDATA|ID(?:REFS?)?|ENTIT(?:Y|IES)|NMTOKENS?|(?:NOTATION[ \t\r\n]+)?\(/y) ??
      cursor.fail("Expected a type");
    if (type === "(")
      this.#list(/\|/y, () => cursor.match(NAME_TOKEN) ?? cursor.fail("Expected a name token"));
    else if (type.endsWith("(")) this.#list(/\|/y, () => cursor.localName());
    return type !== "CDATA";
  }

  /** Reads a [DefaultDecl](https://www.w3.org/TR/xml/#NT-DefaultDecl). */
  #defaultValue(): string | undefined {
    const cursor = this.#cursor;
    if (cursor.match(/#REQUIRED|#IMPLIED/y)) return undefined;
    if (cursor.take("#FIXED")) cursor.expectSpace();
    if (!this.#trusted) return this.#literal("<");
    const { at } = cursor;
    cursor.skipQuoted();
    cursor.at = at;
    return new CharacterData(cursor, this.#entities).value();
  }

  /** Reads an [EntityDecl](https://www.w3.org/TR/xml/#NT-EntityDecl). The first of a name counts. */
  #entityDeclaration(): void {
    const cursor = this.#cursor;
    const isParameter = cursor.match(/%[ \t\r\n]+/y);
    const name = cursor.localName();
    cursor.expectSpace();
    const text = this.#externalId(false) ? undefined : this.#literal("%");
    const unparsed =
      text === undefined && !isParameter && cursor.space() && cursor.match(/NDATA[ \t\r\n]+/y) !== null;
    if (unparsed) cursor.localName();
    if (!this.#trusted) return;
    cursor.budget.addNodes(DECLARATION_COST, cursor.at);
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
    const cursor = this.#cursor;
    const value = new TextBuilder();
    let from = cursor.at + 1;
    const end = cursor.skipQuoted();
    for (let at = from; at < end; at++) {
      const character = cursor.text[at];
      if (character !== forbidden && character !== "&") continue;
      value.add(cursor.data(from, at));
      if (character === forbidden)
        cursor.fail(`A value in the subset cannot hold ${show(forbidden)}; write it as a reference`, at);
      cursor.at = at + 1;
      const replacement = this.#entities.characterReference(at);
      const name = replacement ? undefined : this.#entities.entityName(at);
      value.add(replacement ?? (name ? `&${name};` : "&#38;"));
      from = cursor.at;
    }
    value.add(cursor.data(from, end));
    cursor.at = end + 1;
    return value.take();
  }

  /** Checks a [NotationDecl](https://www.w3.org/TR/xml/#NT-NotationDecl). */
  #notationDeclaration(): void {
    const cursor = this.#cursor;
    cursor.localName();
    cursor.expectSpace();
    if (!this.#externalId(true)) cursor.fail("Expected SYSTEM or PUBLIC");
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
