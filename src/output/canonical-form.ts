import { fail, show } from "../base/errors.js";
import { checkDepth } from "../base/limits.js";
import { codePointAt } from "../base/unicode.js";
import { checkCharacters, withLineFeeds } from "../syntax/characters.js";
import { declarationName, XML_URI } from "../syntax/declarations.js";
import { ExpandedNames, type Name } from "../syntax/names.js";
import type { Namespace } from "../tree/namespace.js";
import { isNode, isTextNode, type XmlNode } from "../tree/node.js";
import { at, placed } from "../tree/place.js";
import {
  type Attribute,
  contentOf,
  firstAttribute,
  firstChild,
  itemOf,
  lineage,
  nameOf,
  nextSibling,
  parentOf,
  type StoredElement,
} from "../tree/storage.js";
import { chain, copiesOf, DeclarationPlanner } from "./declaration-planner.js";
import { type Emitter, Packed } from "./emitter.js";
import { escapesFor } from "./escaping.js";
import { PIECE } from "./walk.js";
import { joinBases } from "./xml-base.js";

/** What decides a canonical form. */
export interface CanonicalSettings {
  readonly algorithm: "1.0" | "1.1" | "exclusive";
  readonly comments: boolean;
  /** The prefixes that the exclusive form treats as the others do, with `""` for the default namespace. */
  readonly prefixes: ReadonlySet<string>;
  readonly excluded: ReadonlySet<StoredElement>;
}

/** Orders by code point, where `<` would go by UTF-16 unit. */
function compare(left: string, right: string): number {
  let i = 0;
  while (i < left.length && i < right.length && left.charCodeAt(i) === right.charCodeAt(i)) i++;
  return i < left.length && i < right.length
    ? codePointAt(left, i) - codePointAt(right, i)
    : left.length - right.length;
}

/** Writes [Canonical XML](https://www.w3.org/TR/xml-c14n/), its [version 1.1](https://www.w3.org/TR/xml-c14n11/) or its [exclusive form](https://www.w3.org/TR/xml-exc-c14n/). */
export class CanonicalWriter {
  readonly #emitter: Emitter;
  readonly #settings: CanonicalSettings;
  readonly #escapes = escapesFor("common");
  /** Follows what `tostring` would declare, since that is what a verifier reads. */
  readonly #planner = new DeclarationPlanner();
  /** What each prefix means in the canonical form so far. */
  readonly #rendered = new Map<string, string>();
  /** How pairs of long URIs compare, since the same two can meet on every tag. */
  readonly #longUris = new ExpandedNames<number>();

  constructor(emitter: Emitter, settings: CanonicalSettings) {
    this.#emitter = emitter;
    this.#settings = settings;
  }

  /** Writes a document. Its root stands alone, even if it has a parent. */
  document(root: StoredElement, prolog: readonly XmlNode[], epilog: readonly XmlNode[]): void {
    if (parentOf(root)) this.#planner.alone = root;
    for (const node of prolog) this.#misc(node, "", "\n");
    this.#element(root);
    for (const node of epilog) this.#misc(node, "\n", "");
  }

  /** Writes `top` in its place in the tree. */
  inPlace(top: StoredElement): void {
    const ancestors = lineage(parentOf(top));
    const inherited = ancestors.flatMap((ancestor) => at(ancestor, () => this.#enter(ancestor) ?? []));
    if (!ancestors.some((ancestor) => this.#settings.excluded.has(ancestor))) this.#element(top, inherited);
  }

  #enter(element: StoredElement): Namespace[] | null {
    checkDepth(this.#planner.depth);
    this.#planner.enter(element);
    const { declarations } = this.#planner;
    const relative = declarations?.find(({ uri }) => uri && !/^[a-z][a-z\d+.-]*:/i.test(uri));
    if (relative)
      fail(
        "INVALID_CONTENT",
        `The namespace URI ${show(relative.uri)} is relative, and has no canonical form; give it a scheme`,
      );
    return declarations;
  }

  /** `inherited` is given for the outermost element in its place only, and holds its ancestors' declarations. */
  #element(element: StoredElement, inherited?: Namespace[]): void {
    const { algorithm, excluded } = this.#settings;
    if (excluded.size > 0 && excluded.has(element)) return;
    const { out } = this.#emitter;
    const planner = this.#planner;
    const name = nameOf(element);
    try {
      const own = this.#enter(element);
      const declarations = inherited ? [...inherited, ...(own ?? [])] : own;
      const attributes =
        inherited && algorithm !== "exclusive"
          ? withInherited(element, planner.attributes, algorithm)
          : planner.attributes;
      out.name(Packed.Open, 1, name, 0, 0);
      const shadowed =
        declarations || algorithm === "exclusive" ? this.#declare(element, declarations) : undefined;
      for (let each = this.#inOrder(attributes); each !== null; each = each.next)
        this.#attribute(element, each.name, each.value);
      out.packed(Packed.Close, 1);
      this.#content(element);
      out.name(Packed.OpenSlash, 2, name, Packed.Close, 1);
      if (shadowed) for (const [prefix, uri] of shadowed) this.#rendered.set(prefix, uri);
      planner.leave(planner.depth - 1);
    } catch (error) {
      throw placed(error, element);
    }
  }

  /** Writes the declarations that change a prefix's meaning, and returns the former meanings. */
  #declare(element: StoredElement, declarations: Namespace[] | null): [string, string][] | undefined {
    const { algorithm, prefixes } = this.#settings;
    const isExclusive = algorithm === "exclusive";
    let shadowed: [string, string][] | undefined;
    for (const { prefix } of declarations ?? [])
      if (!isExclusive || prefixes.has(prefix)) shadowed = this.#render(prefix, shadowed);
    if (isExclusive) {
      shadowed = this.#render(nameOf(element).prefix, shadowed);
      for (let each = this.#planner.attributes; each; each = each.next)
        if (each.name.prefix) shadowed = this.#render(each.name.prefix, shadowed);
    }
    for (const [prefix] of shadowed?.sort(([left], [right]) => compare(left, right)) ?? [])
      this.#attribute(element, declarationName(prefix), this.#rendered.get(prefix) ?? "");
    return shadowed;
  }

  #render(prefix: string, shadowed: [string, string][] | undefined): [string, string][] | undefined {
    const uri = this.#planner.uriOf(prefix) ?? "";
    const former = this.#rendered.get(prefix) ?? "";
    if (uri === former || prefix === "xml") return shadowed;
    this.#rendered.set(prefix, uri);
    shadowed?.push([prefix, former]);
    return shadowed ?? [[prefix, former]];
  }

  /** The attributes by namespace URI, and then by local name. */
  #inOrder(first: Attribute | null): Attribute | null {
    let each = first;
    while (each?.next && this.#compareNames(each.name, each.next.name) < 0) each = each.next;
    return each?.next ? chain(copiesOf(first).sort((a, b) => this.#compareNames(a.name, b.name))) : first;
  }

  #compareNames(left: Name, right: Name): number {
    return (
      (left.prefix !== right.prefix && this.#compareUris(this.#uriOf(left), this.#uriOf(right))) ||
      compare(left.local, right.local)
    );
  }

  #compareUris(left: string, right: string): number {
    if (left.length <= 256) return compare(left, right);
    const order = this.#longUris.get(left, right) ?? compare(left, right);
    this.#longUris.set(left, right, order);
    return order;
  }

  #uriOf({ prefix }: Name): string {
    return prefix && (this.#planner.uriOf(prefix) ?? XML_URI);
  }

  #attribute(element: StoredElement, name: Name, value: string): void {
    const { out } = this.#emitter;
    out.name(Packed.Space, 1, name, Packed.EqualsQuote, 2);
    if (!out.text(value, this.#escapes[1])) at(element, () => checkCharacters(value), name.text);
    out.packed(Packed.Quote, 1);
  }

  #content(element: StoredElement): void {
    const content = contentOf(element);
    // Adjacent text is joined, since a surrogate pair may be cut between two pieces.
    let text = typeof content === "string" ? content : "";
    for (let child = firstChild(element); child !== null; child = nextSibling(child)) {
      const item = itemOf(child);
      if (typeof item === "string") {
        text += item;
        continue;
      }
      if (text !== "") this.#text(text);
      text = "";
      if (!isNode(item)) this.#element(item);
      else if (isTextNode(item)) this.#textNode(item);
      else this.#misc(item, "", "");
      if (this.#emitter.out.end > PIECE) this.#emitter.spill?.();
    }
    if (text !== "") this.#text(text);
  }

  #text(text: string): void {
    if (!this.#emitter.out.text(text, this.#escapes[0])) checkCharacters(text);
  }

  #textNode({ kind, text }: XmlNode): void {
    if (kind === "raw")
      fail(
        "INVALID_CONTENT",
        "raw() markup has no canonical form until it is parsed; add it with parseFragment()",
      );
    this.#text(text);
  }

  /** Writes a comment or an instruction as a parser would report it. */
  #misc({ target, text }: XmlNode, before: string, after: string): void {
    if (!target && !this.#settings.comments) return;
    const read = withLineFeeds(checkCharacters(text));
    const data = read.replace(/^[ \t\n]+/, "");
    this.#emitter.out.markup(
      before + (target ? `<?${target}${data && " "}${data}?>` : `<!--${read}-->`) + after,
    );
  }
}

/** The attributes of `element`, with those in the `xml` namespace that it inherits from the ancestors that are left out. */
function withInherited(
  element: StoredElement,
  own: Attribute | null,
  algorithm: "1.0" | "1.1",
): Attribute | null {
  const all = new Map(copiesOf(own).map((each) => [each.name.text, each]));
  for (const ancestor of lineage(parentOf(element)).reverse()) {
    for (const each of copiesOf(firstAttribute(ancestor))) {
      const { prefix, local, text } = each.name;
      if (prefix !== "xml" || (algorithm === "1.1" && !["lang", "space", "base"].includes(local))) continue;
      const inner = all.get(text);
      if (!inner) all.set(text, each);
      else if (algorithm === "1.1" && local === "base") inner.value = joinBases(each.value, inner.value);
    }
  }
  if (algorithm === "1.1" && parentOf(element) && all.get("xml:base")?.value === "") all.delete("xml:base");
  return chain([...all.values()]);
}
