// A plain, slow model of the tree and its namespaces, which shares no code with the library.
import iconv from "iconv-lite";
import { addContent } from "../support/parse.js";

export const XML = "http://www.w3.org/XML/1998/namespace";
export const XMLNS = "http://www.w3.org/2000/xmlns/";
export const BAD_NAMES = [
  "",
  "1a",
  "a b",
  "a:b:c",
  ":a",
  "a:",
  "a>",
  "-a",
  "a\0",
  "a\n",
  "{urn:1}",
  "\uD83D",
];
export const GLOBALS = { g: "urn:1", xml: XML };

/** What the model throws where the library must. */
export class Refusal {
  constructor(code) {
    this.code = code;
  }
}

function refuse(code) {
  throw new Refusal(code);
}

function split(name) {
  if (BAD_NAMES.includes(name)) refuse("INVALID_NAME");
  const [, uri, prefix = "", local] = /^(?:\{(.*)\}|(.*):)?(.*)$/s.exec(name);
  return { uri, prefix, local };
}

function checkBinding(prefix, uri) {
  const reserved = prefix === "xmlns" || uri === XMLNS || (prefix === "xml") !== (uri === XML);
  if (reserved || (prefix && !uri)) refuse("NAMESPACE_CONFLICT");
  if (uri.includes("\x1B")) refuse("INVALID_CHARACTER");
}

export class Node {
  parent = null;
  content = [];
  attributes = [];
  /** Prefix to `{ uri, kind }`, where the kind is `explicit`, `carried` or `fresh`. */
  bindings = new Map();

  /** `uri` stays undefined for an unprefixed name that follows its place. `chosen` is the prefix for a name by URI. */
  constructor(name, namespace, parent, chosen) {
    Object.assign(this, split(name), { parent });
    const { uri } = this;
    this.uri = undefined;
    this.fixed = uri !== undefined || namespace !== undefined;
    if (uri !== undefined) {
      if (uri) this.prefix = this.prefixFor(uri, chosen);
      this.uri = uri;
    } else if (namespace !== undefined) {
      checkBinding(this.prefix, namespace);
      this.uri = namespace;
    } else if (this.prefix) {
      if (this.prefix === "xmlns") refuse("NAMESPACE_CONFLICT");
      this.uri = this.lookup(this.prefix) ?? refuse("UNKNOWN_PREFIX");
    }
    parent?.content.push(this);
  }

  get children() {
    return this.content.filter((item) => item instanceof Node);
  }

  get all() {
    return [this, ...this.children.flatMap((child) => child.all)];
  }

  get expanded() {
    return `{${this.uri ?? this.lookup("") ?? ""}}${this.local}`;
  }

  lookup(prefix) {
    if (this.prefix === prefix && this.uri !== undefined) return this.uri;
    return this.bindings.get(prefix)?.uri ?? (this.parent ? this.parent.lookup(prefix) : GLOBALS[prefix]);
  }

  /** The library may choose any prefix that means `uri` here, or a fresh one. */
  prefixFor(uri, chosen) {
    if (this.lookup(chosen) === uri) return chosen;
    if (!/^ns\d+$/.test(chosen) || this.lookup(chosen) !== undefined) throw new Error(`Bad prefix ${chosen}`);
    this.bindings.set(chosen, { uri, kind: "fresh" });
    return chosen;
  }

  attributeUri({ prefix, uri }) {
    return prefix ? (uri ?? this.lookup(prefix)) : "";
  }

  set(name, value, chosen) {
    const { uri, prefix, local } = split(name);
    const indexByUri = (uri) =>
      this.attributes.findIndex((each) => each.local === local && this.attributeUri(each) === uri);
    let index = uri
      ? indexByUri(uri)
      : this.attributes.findIndex((each) => each.local === local && each.prefix === prefix);
    if (index < 0 && !uri && prefix in GLOBALS && this.lookup(prefix) === GLOBALS[prefix])
      index = indexByUri(GLOBALS[prefix]);
    if (value === null) this.attributes = this.attributes.filter((_, i) => i !== index);
    else if (index >= 0) this.attributes[index].value = value;
    else if (uri)
      this.attributes.push({ prefix: this.prefixFor(uri, chosen), local, uri, value, fixed: true });
    else this.attributes.push({ prefix, local, uri: prefix ? this.lookup(prefix) : "", value });
  }

  declare(prefix, uri) {
    checkBinding(prefix, uri);
    if (prefix === "xml") return;
    const old = this.lookup(prefix);
    const settled = this.bindings.get(prefix)?.kind === "explicit" || (this.fixed && this.prefix === prefix);
    if (settled && old !== uri) refuse("NAMESPACE_CONFLICT");
    const change = (node) => {
      if (node.prefix === prefix && !node.fixed) node.uri = prefix ? uri : undefined;
      for (const each of node.attributes) {
        if (prefix && each.prefix === prefix && each.uri === old && !each.fixed) each.uri = uri;
      }
      for (const child of node.children) {
        const binding = child.bindings.get(prefix);
        const shadows = binding ? binding.kind !== "carried" : false;
        if (shadows || (child.fixed && child.prefix === prefix) || child.ownUri(prefix, old) !== old)
          continue;
        child.bindings.delete(prefix);
        change(child);
      }
    };
    if (old !== undefined && old !== uri) change(this);
    this.bindings.set(prefix, { uri, kind: "explicit" });
  }

  ownUri(prefix, otherwise) {
    return (this.prefix === prefix ? this.uri : undefined) ?? this.bindings.get(prefix)?.uri ?? otherwise;
  }

  /** The declarations that hold here, as values such as `xsi:type` would see them. */
  get declarations() {
    const all = this.parent?.declarations ?? new Map();
    for (const [prefix, { uri, kind }] of this.bindings) {
      if (kind === "fresh") all.delete(prefix);
      else all.set(prefix, uri);
    }
    if (this.uri !== undefined && all.get(this.prefix) !== this.uri) all.delete(this.prefix);
    return all;
  }

  detach() {
    const { parent, declarations } = this;
    if (!parent) return;
    const inherits = (node) => node === parent || (node.ownUri("") === undefined && inherits(node.parent));
    const outer = declarations.has("") ? "" : parent.lookup("");
    for (const node of this.all) {
      for (const each of node.attributes) each.uri = node.attributeUri(each);
    }
    const pinned = this.all.filter((node) => !node.prefix && (node === this || node.parent.prefix));
    if (outer) for (const node of pinned.filter(inherits)) node.uri = outer;
    for (const [prefix, uri] of declarations) {
      if (!this.bindings.has(prefix)) this.bindings.set(prefix, { uri, kind: "carried" });
    }
    parent.content = parent.content.filter((item) => item !== this);
    this.parent = null;
  }

  /** Moves `child` to the start or the end. */
  adopt(child, atStart) {
    if (child.all.includes(this)) refuse("HIERARCHY");
    if (child.parent !== this) child.detach();
    const others = this.content.filter((item) => item !== child);
    this.content = atStart ? [child, ...others] : [...others, child];
    child.parent = this;
  }

  /** Moves `items` to where `mark`, a stand-in that it takes out again, stands among the content. */
  fill(mark, items) {
    for (const item of items) {
      if (item instanceof Node) {
        if (item.parent !== this) item.detach();
        this.content = this.content.filter((each) => each !== item);
        item.parent = this;
      }
      this.content.splice(this.content.indexOf(mark), 0, item);
    }
    this.content.splice(this.content.indexOf(mark), 1);
  }

  /** `how` is `before`, `after` or `replaceWith`. */
  beside(how, items) {
    const parent = this.parent ?? refuse("HIERARCHY");
    if (items.some((item) => item.all?.includes(parent))) refuse("HIERARCHY");
    const mark = {};
    parent.content.splice(parent.content.indexOf(this) + (how === "after" ? 1 : 0), 0, mark);
    parent.fill(mark, items);
    if (how === "replaceWith" && !items.includes(this)) this.detach();
  }

  replaceChildren(items) {
    if (items.some((item) => item.all?.includes(this))) refuse("HIERARCHY");
    for (const item of items) if (item instanceof Node && item.parent !== this) item.detach();
    for (const child of this.children) if (!items.includes(child)) child.detach();
    this.content = [{}];
    this.fill(this.content[0], items);
  }

  rename(name, namespace) {
    const { prefix, local } = split(name);
    const binding = this.bindings.get(prefix);
    const next = { prefix, local, uri: namespace, fixed: namespace !== undefined };
    if (next.fixed) {
      checkBinding(prefix, namespace);
      if (binding?.kind === "explicit" && binding.uri !== namespace) refuse("NAMESPACE_CONFLICT");
    } else if (prefix === this.prefix) {
      Object.assign(next, { uri: this.uri, fixed: this.fixed });
    } else if (prefix) {
      if (prefix === "xmlns") refuse("NAMESPACE_CONFLICT");
      next.uri = this.lookup(prefix) ?? refuse("UNKNOWN_PREFIX");
    }
    const uriOf = (node) => node.uri ?? node.lookup("") ?? "";
    const before = this.all.map((node) => [
      node,
      uriOf(node),
      node.attributes.map((each) => node.attributeUri(each)),
    ]);
    Object.assign(this, next);
    if (namespace !== undefined && binding && binding.uri !== namespace) {
      this.bindings.delete(prefix);
      const heirs = this.children.filter(
        (child) => binding.kind === "carried" && child.ownUri(prefix) === undefined,
      );
      for (const child of heirs) child.bindings.set(prefix, binding);
    }
    for (const [node, uri, attributes] of before) {
      if (node !== this && uriOf(node) !== uri) node.uri = uri;
      node.attributes.forEach((each, i) => {
        if (node.attributeUri(each) !== attributes[i]) each.uri = attributes[i];
      });
    }
  }

  clone() {
    const copyOf = (node, parent) => {
      const copy = Object.assign(Object.create(Node.prototype), node, { parent });
      copy.bindings = new Map(node.bindings);
      copy.attributes = structuredClone(node.attributes);
      copy.content = node.content.map((item) => (item instanceof Node ? copyOf(item, copy) : item));
      return copy;
    };
    const copy = copyOf(this, this.parent);
    copy.detach();
    return copy;
  }
}

const isChar = (c) =>
  [9, 10, 13].includes(c) || (c >= 32 && c < 0xd800) || (c >= 0xe000 && c < 0xfffe) || c > 0xffff;

/** What a parser must read back from `top`, and the codes of all the reasons that forbid writing it. */
export function predict(top, { invalidCharacters = "error", encoding = "utf-8" }) {
  const codes = new Set();
  const cleaned = (text) =>
    Array.from(text, (character) => {
      const code = character.codePointAt(0);
      if (isChar(code)) return character;
      if (invalidCharacters === "error") codes.add("INVALID_CHARACTER");
      if (typeof invalidCharacters === "function") return invalidCharacters(code);
      return invalidCharacters === "replace" ? "\uFFFD" : "";
    }).join("");
  const literal = (text) => {
    const lost = text.includes("\uFFFD") || iconv.decode(iconv.encode(text, encoding), encoding) !== text;
    if (lost && !/^utf/i.test(encoding)) codes.add("UNENCODABLE");
    return text;
  };
  const markup = ({ kind, text }) => {
    const data = literal(cleaned(text));
    if ((kind === "comment" ? /--|-$/ : /\?>/).test(data)) codes.add("INVALID_CONTENT");
    // Neither has a way to protect a CR, or an instruction its leading white space, from the parser.
    const read = data.replace(/\r\n?/g, "\n");
    return kind === "comment" ? { comment: read } : { target: "pi", data: read.replace(/^[ \t\n]+/, "") };
  };
  const describe = (node) => {
    literal(node.local);
    const attributes = node.attributes.map((each) => {
      const uri = node.attributeUri(each);
      if (uri === undefined) codes.add("UNKNOWN_PREFIX");
      return [`{${uri}}${literal(each.local)}`, cleaned(each.value)];
    });
    if (new Map(attributes).size < attributes.length) codes.add("DUPLICATE_ATTRIBUTE");
    const joined = [];
    for (const item of node.content) addContent(joined, item);
    const hasText = joined.some((item) => typeof item === "string" || item.kind === "cdata");
    if (node.unmixed && hasText && node.children.length) codes.add("MIXED_CONTENT");
    const content = [];
    for (const item of joined) {
      if (item instanceof Node) addContent(content, describe(item));
      else if (typeof item === "string" || item.kind === "cdata")
        addContent(content, cleaned(item.text ?? item));
      else addContent(content, markup(item));
    }
    const own = [...node.bindings].filter(([, { kind }]) => kind !== "fresh").map(([p, { uri }]) => [p, uri]);
    return {
      name: node.expanded,
      attributes,
      content,
      hasText,
      declares: node === top ? [...node.declarations] : own,
    };
  };
  return { root: describe(top), codes };
}
