import { show } from "../errors.js";
import { checkDepth } from "../limits.js";
import { collapseSpaces } from "./attribute-lists.js";
import { withLineFeeds } from "./characters.js";
import type { EntityReader } from "./entities.js";
import { checkPublicId } from "./markup.js";
import { NAME_REST } from "./names.js";

/** A doctype as it was read. */
export interface ScannedDoctype {
  name: string;
  publicId?: string | undefined;
  systemId?: string | undefined;
  subset?: string;
}

/** Reads a doctype and its internal subset. It gives the reader the entities and attribute lists, and checks the rest. */
export class DoctypeScanner {
  readonly #reader: EntityReader;
  readonly #standalone: boolean;
  readonly #parameterEntities = new Map<string, string | undefined>();
  readonly #openEntities = new Set<string>();
  /** An unread parameter entity may have overridden what follows it: https://www.w3.org/TR/xml/#proc-types */
  #trusted = true;

  constructor(reader: EntityReader, standalone: boolean) {
    this.#reader = reader;
    this.#standalone = standalone;
  }

  /** Reads a [doctypedecl](https://www.w3.org/TR/xml/#NT-doctypedecl), after its keyword. */
  doctype(): ScannedDoctype {
    const reader = this.#reader;
    reader.expectSpace();
    const doctype: ScannedDoctype = {
      name: reader.name().text,
      ...(reader.space() && this.#externalId(false)),
    };
    reader.space();
    if (reader.take("[")) {
      const start = reader.at;
      this.#declarations();
      doctype.subset = withLineFeeds(reader.text.slice(start, reader.at));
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
    const id = reader.quoted();
    if (keyword === "SYSTEM") return { systemId: id };
    reader.check(at, () => checkPublicId(id));
    if (inNotation && reader.match(/[ \t\r\n]*(?=>)/y)) return {};
    reader.expectSpace();
    return { publicId: id, systemId: reader.quoted() };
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
    const text = this.#parameterEntities.get(name);
    if (text === undefined) {
      this.#trusted = this.#standalone;
      return;
    }
    if (this.#openEntities.has(name)) reader.fail("The entity refers to itself", start);
    reader.charge(text.length + 1, start);
    this.#openEntities.add(name);
    reader.within(text, start, () => {
      this.#declarations();
      if (reader.at < text.length) reader.fail("Expected a declaration");
    });
    this.#openEntities.delete(name);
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
    reader.check(reader.at, () => checkDepth(depth));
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
      reader.attributeLists ??= new Map();
      const list = reader.attributeLists.get(element) ?? { tokenized: new Map(), defaults: new Map() };
      reader.attributeLists.set(element, list);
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
    reader.quoted();
    const end = reader.at;
    reader.at = at;
    reader.chargeAhead(end);
    return reader.attributeValue();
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
    reader.entities ??= new Map();
    if (isParameter) {
      if (!this.#parameterEntities.has(name)) this.#parameterEntities.set(name, text);
    } else if (!reader.entities.has(name)) {
      reader.entities.set(name, { text, unparsed });
    }
  }

  /** Reads a quoted value without `forbidden`. Character references are replaced, and those to entities only checked. */
  #literal(forbidden: "%" | "<"): string {
    const reader = this.#reader;
    const start = reader.at + 1;
    reader.quoted();
    const end = reader.at - 1;
    let value = "";
    let from = start;
    for (let at = start; at < end; at++) {
      const character = reader.text[at];
      if (character === forbidden)
        reader.fail(`A value in the subset cannot hold ${show(forbidden)}; write it as a reference`, at);
      if (character !== "&") continue;
      reader.at = at + 1;
      const replacement = reader.characterReference(at);
      if (replacement) {
        value += reader.withLineFeeds(reader.text.slice(from, at)) + replacement;
        from = reader.at;
      } else {
        reader.entityName(at);
      }
    }
    reader.at = end + 1;
    return value + reader.withLineFeeds(reader.text.slice(from, end));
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
