import { show } from "../errors.js";
import { checkDepth, FEW, MAX_DEPTH } from "../limits.js";
import { type AttributeList, collapseSpaces } from "./attribute-lists.js";
import { type Entity, EntityReader } from "./entities.js";
import type { NodeKind } from "./markup.js";
import { declaredPrefix, type Name, parseName } from "./names.js";
import { positionIn } from "./position.js";

/** An attribute as it was read. `N` is what stands for a namespace. */
export interface ScannedAttribute<N> {
  readonly name: Name;
  value: string;
  next: ScannedAttribute<N> | null;
  /** Only on a prefixed name, and `undefined` while its prefix is open. */
  namespace?: N | undefined;
}

/** A start tag as it was read. One object serves all tags. */
export interface StartTag<N> {
  name: Name;
  /** What the name's prefix means. It is `undefined` for an open prefix, and for none. */
  namespace: N | undefined;
  /** The attributes, without declarations. */
  attributes: ScannedAttribute<N> | null;
  hasPrefixedAttribute: boolean;
  declarations: N[] | null;
}

/** An element whose end tag is still to come. */
interface OpenElement<N> {
  readonly name: Name;
  readonly start: number;
  /** The prefixes that it declares, with what they meant before. */
  readonly shadowed: [string, N | undefined][] | null;
  readonly outer: OpenElement<N> | null;
}

/**
 * The one scanner of XML content. It checks well-formedness and the namespace constraints, and reports what it finds to
 * a subclass. Each report gives where the thing starts, and `at` is where it ends.
 */
export abstract class Scanner<N extends { readonly uri: string }> extends EntityReader {
  /** Whether a prefix may be left for the place to declare where the result is put. */
  allowsOpenPrefixes = false;
  #open: OpenElement<N> | null = null;
  #depth = 0;
  /** Whether the text last read held a reference. */
  #hadReference = false;
  readonly #scope = new Map<string, N | undefined>();
  readonly #tag: StartTag<N> = {
    name: parseName("_"),
    namespace: undefined,
    attributes: null,
    hasPrefixedAttribute: false,
    declarations: null,
  };

  constructor(input: string, xml: N) {
    super(input);
    this.#scope.set("xml", xml);
  }

  /** Makes the namespace for a declaration. `leading` says that it stood before all attributes. */
  protected abstract onDeclaration(prefix: string, uri: string, leading: boolean): N;
  protected abstract onStartTag(tag: StartTag<N>, start: number): void;
  /** For an empty-element tag, `start` is where that ends. */
  protected abstract onEndTag(start: number): void;
  /** `literal` says that the text held no reference. */
  protected abstract onText(text: string, start: number, literal: boolean): void;
  abstract onNode(kind: NodeKind, text: string, target: string | null, start: number): void;

  /** Reads one [element](https://www.w3.org/TR/xml/#NT-element). */
  element(): void {
    this.#startTag();
    while (this.#open !== null && this.at < this.text.length) this.#step(null);
    this.#expectClosed(null);
  }

  /** Reads [content](https://www.w3.org/TR/xml/#NT-content) to the end of the text, in which every tag has its partner. */
  content(): void {
    const outer = this.#open;
    while (this.at < this.text.length) this.#step(outer);
    this.#expectClosed(outer);
  }

  /** Reads a comment or an instruction, if one comes. */
  misc(): boolean {
    const { at } = this;
    if (this.take("<!--")) {
      this.onNode("comment", this.comment(at), null, at);
    } else if (this.take("<?")) {
      const [target, data] = this.instruction(at);
      this.onNode("instruction", data, target, at);
    }
    return this.at > at;
  }

  /** Reads the content of an entity that holds markup, and is referred to at `start`. */
  protected expand(replacement: string, start: number): void {
    this.within(replacement, start, () => this.content());
  }

  /** Reads an [Attribute](https://www.w3.org/TR/xml/#NT-Attribute). */
  protected attribute(): ScannedAttribute<N> {
    const name = this.name();
    if (this.text.charCodeAt(this.at) !== 61) this.space();
    if (this.text.charCodeAt(this.at) !== 61) this.fail(`Expected "=" and a value after ${show(name.text)}`);
    this.at++;
    this.space();
    return scannedAttribute(name, this.attributeValue());
  }

  #expectClosed(outer: OpenElement<N> | null): void {
    const open = this.#open;
    if (open && open !== outer) this.fail(`${this.#describe(open)} is not closed`);
  }

  #describe({ name, start }: OpenElement<N>): string {
    return `<${name.text}>${this.entityDepth ? "" : ` from line ${positionIn(this.input, start).line}`}`;
  }

  #step(outer: OpenElement<N> | null): void {
    const { text, at } = this;
    if (text.charCodeAt(at) !== 60) {
      this.#text();
      return;
    }
    const next = text.charCodeAt(at + 1);
    if (next === 47) this.#endTag(outer);
    else if (next !== 33 && next !== 63) this.#startTag();
    else if (this.take("<![CDATA["))
      this.onNode("cdata", this.until("]]>", "The CDATA section", at), null, at);
    else if (!this.misc())
      this.fail('Expected a comment or CDATA after "<!"; a doctype stands only before the root');
  }

  /** Reads [CharData](https://www.w3.org/TR/xml/#NT-CharData) and references, up to markup or an entity that holds some. */
  #text(): void {
    const { text, at: start } = this;
    const value = this.#characters();
    if (this.at > start) this.onText(value, start, !this.#hadReference);
    const { at } = this;
    if (at < text.length && text.charCodeAt(at) === 38) {
      const entity = this.reference(at);
      if (typeof entity !== "string") this.expand(entity.text ?? "", at);
    }
  }

  #characters(): string {
    const { text } = this;
    // Joined at the end, since the tree would keep every link of a chain of `+`.
    let pieces: string[] | undefined;
    let hadReference = false;
    let from = this.at;
    let i = from;
    for (; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 62 || (code < 60 && code !== 38 && code !== 13)) continue;
      if (code === 60) break;
      if (code === 62 && i - from > 1 && text.startsWith("]]", i - 2))
        this.fail('Text cannot hold "]]>"; write ]]&gt;', i - 2);
      if (code === 13 && !this.entityDepth) {
        pieces ??= [];
        pieces.push(text.slice(from, i), text.charCodeAt(i + 1) === 10 ? "" : "\n");
        from = i + 1;
      } else if (code === 38) {
        const found = this.reference(i);
        if (typeof found !== "string" && found.hasMarkup) break;
        pieces ??= [];
        pieces.push(text.slice(from, i), typeof found === "string" ? found : this.#textOf(found, i));
        hadReference = true;
        from = this.at;
        i = from - 1;
      }
    }
    this.at = i;
    this.#hadReference = hadReference;
    pieces?.push(text.slice(from, i));
    return pieces ? pieces.join("") : text.slice(from, i);
  }

  #textOf(entity: Entity, start: number): string {
    entity.asText ??= this.within(entity.text ?? "", start, () => this.#characters());
    return entity.asText;
  }

  /** Reads an [STag](https://www.w3.org/TR/xml/#NT-STag) or an [EmptyElemTag](https://www.w3.org/TR/xml/#NT-EmptyElemTag). */
  #startTag(): void {
    const { text, at: start } = this;
    const tag = this.#tag;
    if (this.#depth > MAX_DEPTH) this.check(start, () => checkDepth(this.#depth));
    if (text.charCodeAt(++this.at) <= 32) this.fail('A bare "<" must be written &lt;', start);
    const name = this.name();
    tag.name = name;
    tag.namespace = undefined;
    tag.attributes = tag.declarations = null;
    tag.hasPrefixedAttribute = false;
    if (text.charCodeAt(this.at) !== 62) this.#attributes(tag);
    const list = this.attributeLists?.get(name.text);
    if (list) applyList(tag, list);
    const shadowed = tag.hasPrefixedAttribute ? this.#bindPrefixes(tag, start) : null;
    if (name.prefix !== "") tag.namespace = this.#resolve(name, start);
    const isEmpty = text.charCodeAt(this.at) === 47;
    this.at += isEmpty ? 2 : 1;
    this.onStartTag(tag, start);
    if (isEmpty) {
      this.#leave(shadowed, this.at);
    } else {
      this.#open = { name, start, shadowed, outer: this.#open };
      this.#depth++;
    }
  }

  /** Reads the attributes, up to the end of the tag. */
  #attributes(tag: StartTag<N>): void {
    const { text } = this;
    let last: ScannedAttribute<N> | undefined;
    let seen: Set<string> | undefined;
    for (let count = 0; ; count++) {
      const spaced = this.space();
      const { at } = this;
      const code = text.charCodeAt(at);
      if (code === 62 || (code === 47 && text.charCodeAt(at + 1) === 62)) return;
      if (!spaced || at === text.length) this.fail(`Expected white space, ">" or "/>" in <${tag.name.text}>`);
      const attribute = this.attribute();
      const { text: key, plain } = attribute.name;
      if (count === FEW) seen = namesOf(tag.attributes);
      let twin = seen ? null : tag.attributes;
      while (twin !== null && twin.name.text !== key) twin = twin.next;
      if (twin !== null || seen?.has(key)) this.fail(`The attribute ${key} is given twice; remove one`, at);
      seen?.add(key);
      if (!plain) tag.hasPrefixedAttribute = true;
      if (last) last.next = attribute;
      else tag.attributes = attribute;
      last = attribute;
    }
  }

  /** Takes the declarations out of the attributes and into scope, then resolves the prefixes of the others. */
  #bindPrefixes(tag: StartTag<N>, start: number): OpenElement<N>["shadowed"] {
    let shadowed: OpenElement<N>["shadowed"] = null;
    let previous: ScannedAttribute<N> | undefined;
    let prefixed = 0;
    for (let each = tag.attributes; each; each = each.next) {
      const prefix = declaredPrefix(each.name);
      if (prefix === undefined) {
        previous = each;
        if (each.name.prefix) prefixed++;
        continue;
      }
      const { value } = each;
      const namespace = this.check(start, () => this.onDeclaration(prefix, value, !previous));
      shadowed ??= [];
      shadowed.push([prefix, this.#scope.get(prefix)]);
      this.#scope.set(prefix, namespace);
      tag.declarations ??= [];
      tag.declarations.push(namespace);
      if (previous) previous.next = each.next;
      else tag.attributes = each.next;
    }
    tag.hasPrefixedAttribute = prefixed > 0;
    const seen = prefixed > 1 ? new Set<string>() : undefined;
    for (let each = tag.attributes; each; each = each.next) {
      if (!each.name.prefix) continue;
      each.namespace = this.#resolve(each.name, start);
      const key = seen && each.namespace && `{${each.namespace.uri}}${each.name.local}`;
      if (key && seen.size === seen.add(key).size)
        this.fail(`Two attributes are both ${show(key)}; remove one`, start);
    }
    return shadowed;
  }

  #resolve({ prefix, text }: Name, start: number): N | undefined {
    const namespace = this.#scope.get(prefix);
    if (namespace || (this.allowsOpenPrefixes && prefix !== "xmlns")) return namespace;
    const remedy = prefix === "xmlns" ? "is reserved" : `is not declared; add xmlns:${prefix}="..."`;
    this.fail(`The prefix of ${text} ${remedy}`, Math.max(start, this.text.lastIndexOf(text, this.at)));
  }

  /** Reads an [ETag](https://www.w3.org/TR/xml/#NT-ETag). It cannot end `outer`, which began outside this text. */
  #endTag(outer: OpenElement<N> | null): void {
    const { text, at: start } = this;
    const open = this.#open;
    if (open === null || open === outer) this.fail("The end tag has no start tag");
    this.at = start + 2 + open.name.text.length;
    if (text.charCodeAt(this.at) !== 62 || !this.spells(open.name.text, start + 2)) {
      this.at = start + 2;
      const { text: name } = this.name();
      if (name !== open.name.text)
        this.fail(`${this.#describe(open)} is not closed before </${name}>`, start);
      this.space();
      if (text.charCodeAt(this.at) !== 62) this.fail('Expected ">"');
    }
    this.at++;
    this.#open = open.outer;
    this.#depth--;
    this.#leave(open.shadowed, start);
  }

  #leave(shadowed: OpenElement<N>["shadowed"], start: number): void {
    if (shadowed !== null) for (const [prefix, namespace] of shadowed) this.#scope.set(prefix, namespace);
    this.onEndTag(start);
  }
}

function scannedAttribute<N>(name: Name, value: string): ScannedAttribute<N> {
  return name.plain ? { name, value, next: null } : { name, value, next: null, namespace: undefined };
}

function namesOf<N>(first: ScannedAttribute<N> | null): Set<string> {
  const names = new Set<string>();
  for (let each = first; each; each = each.next) names.add(each.name.text);
  return names;
}

/** Gives a tag the attribute types and the defaults of the subset. */
function applyList<N>(tag: StartTag<N>, { tokenized, defaults }: AttributeList): void {
  const given = namesOf(tag.attributes);
  let last: ScannedAttribute<N> | undefined;
  for (let each = tag.attributes; each; each = each.next) {
    if (tokenized.get(each.name.text)) each.value = collapseSpaces(each.value);
    last = each;
  }
  for (const [name, value] of defaults) {
    if (given.has(name)) continue;
    const attribute = scannedAttribute<N>(parseName(name), value);
    if (!attribute.name.plain) tag.hasPrefixedAttribute = true;
    if (last) last.next = attribute;
    else tag.attributes = attribute;
    last = attribute;
  }
}
