import { Char } from "../base/char-codes.js";
import { show } from "../base/errors.js";
import { FEW } from "../base/limits.js";
import { type AttributeList, type AttributeLists, collapseSpaces } from "../syntax/attribute-lists.js";
import { isSpace } from "../syntax/characters.js";
import { untrimmed } from "../syntax/declarations.js";
import { declaredPrefix, ExpandedNames, type Name, parseName } from "../syntax/names.js";
import { PrefixScope } from "../syntax/prefix-scope.js";
import { DECLARATION_COST } from "./budget.js";
import type { CharacterData } from "./character-data.js";
import type { Cursor } from "./cursor.js";
import type { Declared, Handler, ScannedAttribute, StartTag } from "./handler.js";

/** Reads start tags, and keeps the namespaces that they declare. */
export class TagScanner<N extends Declared> {
  /** What the subset declares, if there is one. */
  attributeLists: AttributeLists | undefined;
  readonly #cursor: Cursor;
  readonly #data: CharacterData;
  readonly #handler: Handler<N>;
  readonly scope = new PrefixScope<N>();
  readonly #tag: StartTag<N> = {
    name: parseName("_"),
    namespace: undefined,
    attributes: null,
    hasPrefixedAttribute: false,
    declarations: null,
    position: undefined,
  };
  /** How many undeclared prefixes the current tag has. */
  #undeclared = 0;

  constructor(cursor: Cursor, data: CharacterData, handler: Handler<N>) {
    this.#cursor = cursor;
    this.#data = data;
    this.#handler = handler;
  }

  /**
   * Reads an [STag](https://www.w3.org/TR/xml/#NT-STag) or an [EmptyElemTag](https://www.w3.org/TR/xml/#NT-EmptyElemTag), up to
   * its `>` or `/>`. What it declares stays in scope until that leaves `depth`.
   */
  startTag(depth: number): StartTag<N> {
    const cursor = this.#cursor;
    const { at: start } = cursor;
    const tag = this.#tag;
    if (cursor.settings.positions) tag.position = cursor.positionAt(start);
    cursor.at++;
    const name = cursor.name();
    tag.name = name;
    tag.namespace = undefined;
    tag.attributes = tag.declarations = null;
    tag.hasPrefixedAttribute = false;
    this.#undeclared = 0;
    if (cursor.text.charCodeAt(cursor.at) !== Char.GreaterThan) this.#attributes(tag);
    const list = this.attributeLists?.get(name.text);
    if (list) this.#applyList(tag, list, start);
    if (tag.hasPrefixedAttribute) this.#declare(tag, start, depth);
    if (tag.hasPrefixedAttribute) this.#resolveAttributes(tag, start);
    if (name.prefix !== "") tag.namespace = this.#resolve(name, start);
    return tag;
  }

  /** Reads the name of an [Attribute](https://www.w3.org/TR/xml/#NT-Attribute), and its `=`. */
  attributeName(): Name {
    const cursor = this.#cursor;
    const name = cursor.name();
    if (cursor.text.charCodeAt(cursor.at) === Char.Equals) cursor.at++;
    else if (!cursor.space() || !cursor.take("=")) this.#refuseBare(name);
    return name;
  }

  #refuseBare({ text }: Name): never {
    this.#cursor.fail(`Expected "=" and a value after ${show(text)}`);
  }

  /** Reads the attributes, up to the end of the tag. */
  #attributes(tag: StartTag<N>): void {
    const cursor = this.#cursor;
    const { text } = cursor;
    let last: ScannedAttribute<N> | undefined;
    let seen: Set<string> | undefined;
    for (let count = 0; ; count++) {
      let { at } = cursor;
      let code = text.charCodeAt(at);
      const spaced = isSpace(code);
      while (isSpace(code)) code = text.charCodeAt(++at);
      cursor.at = at;
      if (code === Char.GreaterThan || (code === Char.Slash && text.charCodeAt(at + 1) === Char.GreaterThan))
        return;
      if (!spaced || at === text.length)
        cursor.fail(`Expected white space, ">" or "/>" in <${tag.name.text}>`);
      const attribute =
        this.#handler.attribute?.() ?? scannedAttribute<N>(this.attributeName(), this.#data.value());
      const { text: key, plain } = attribute.name;
      if (count === FEW) seen = namesOf(tag.attributes);
      let twin = seen ? null : tag.attributes;
      while (twin !== null && twin.name.text !== key) twin = twin.next;
      if (twin !== null || seen?.has(key)) cursor.fail(`The attribute ${key} is given twice; remove one`, at);
      seen?.add(key);
      if (cursor.entityDepth > 0) cursor.budget.addExtraNodes(1, at);
      if (!plain) tag.hasPrefixedAttribute = true;
      if (last) last.next = attribute;
      else tag.attributes = attribute;
      last = attribute;
    }
  }

  /** Gives a tag the attribute types and the defaults of the subset. */
  #applyList(tag: StartTag<N>, { tokenized, defaults }: AttributeList, start: number): void {
    const { budget } = this.#cursor;
    const given = namesOf(tag.attributes);
    let last: ScannedAttribute<N> | undefined;
    for (let each = tag.attributes; each; each = each.next) {
      if (tokenized.get(each.name.text)) each.value = collapseSpaces(each.value);
      last = each;
    }
    for (const [name, value] of defaults) {
      if (given.has(name)) continue;
      const attribute = scannedAttribute<N>(parseName(name), value);
      budget.addCharacters(name.length + value.length + 4, start);
      budget.addExtraNodes(declaredPrefix(attribute.name) === undefined ? 1 : DECLARATION_COST, start);
      if (!attribute.name.plain) tag.hasPrefixedAttribute = true;
      if (last) last.next = attribute;
      else tag.attributes = attribute;
      last = attribute;
    }
  }

  /** Takes the declarations out of the attributes and into scope. */
  #declare(tag: StartTag<N>, start: number, depth: number): void {
    const cursor = this.#cursor;
    let previous: ScannedAttribute<N> | undefined;
    tag.hasPrefixedAttribute = false;
    for (let each = tag.attributes; each; each = each.next) {
      const prefix = declaredPrefix(each.name);
      if (prefix === undefined) {
        previous = each;
        if (each.name.prefix) tag.hasPrefixedAttribute = true;
        continue;
      }
      const uri = each.value.trim();
      if (uri.length < each.value.length) cursor.mend(untrimmed(each.value), start);
      cursor.budget.addKey(uri, start);
      if (cursor.entityDepth > 0) cursor.budget.addExtraNodes(DECLARATION_COST, start);
      const namespace = cursor.check(start, () => this.#handler.declaration(prefix, uri, !previous));
      this.scope.add(namespace, depth);
      tag.declarations ??= [];
      tag.declarations.push(namespace);
      if (previous) previous.next = each.next;
      else tag.attributes = each.next;
    }
  }

  /** Resolves the prefixes of the attributes. Only two different prefixes can give one name twice. */
  #resolveAttributes(tag: StartTag<N>, start: number): void {
    let prefix: string | undefined;
    let differ = false;
    for (let each = tag.attributes; each; each = each.next) {
      if (!each.name.prefix) continue;
      each.namespace = this.#resolve(each.name, start);
      prefix ??= each.name.prefix;
      differ ||= prefix !== each.name.prefix;
    }
    const seen = differ ? new ExpandedNames<boolean>() : undefined;
    for (let each = tag.attributes; seen && each; each = each.next) {
      const { namespace, name } = each;
      if (!namespace) continue;
      if (seen.get(namespace.uri, name.local))
        this.#cursor.fail(
          `Two attributes are both ${show(`{${namespace.uri}}${name.local}`)}; remove one`,
          start,
        );
      seen.set(namespace.uri, name.local, true);
    }
  }

  #resolve({ prefix, text }: Name, start: number): N | undefined {
    const cursor = this.#cursor;
    const namespace = this.scope.get(prefix)?.namespace ?? (prefix === "xml" ? this.#handler.xml : undefined);
    if (namespace || (cursor.settings.openPrefixes && prefix !== "xmlns")) return namespace;
    // Searching the tag for each of many would not be linear.
    const at =
      start +
      (this.#undeclared++ < FEW ? Math.max(0, cursor.text.slice(start, cursor.at).lastIndexOf(text)) : 0);
    if (prefix === "xmlns") cursor.fail(`The prefix of ${text} is reserved`, at);
    cursor.mend(`The prefix of ${text} is not declared; add xmlns:${prefix}="..."`, at);
    return undefined;
  }
}

/** An attribute that is not in a list yet. Most have no prefix, and do without the field for its namespace. */
export function scannedAttribute<N>(name: Name, value: string): ScannedAttribute<N> {
  return name.plain ? { name, value, next: null } : { name, value, next: null, namespace: undefined };
}

function namesOf<N>(first: ScannedAttribute<N> | null): Set<string> {
  const names = new Set<string>();
  for (let each = first; each; each = each.next) names.add(each.name.text);
  return names;
}
