import { hex } from "../../base/errors.js";
import { textContent } from "../../tree/content.js";
import type { StoredElement } from "../../tree/storage.js";
import { isElement, itemsOf, nameOf } from "../../tree/storage.js";
import type { TypeDefinition } from "../components/components.js";

/** The names that a type cannot have in TypeScript, and those that the module uses itself. */
const RESERVED = `any as asserts await bigint boolean break case catch class const continue debugger declare default delete do
else enum export extends false finally for function global if implements import in infer instanceof interface intrinsic is
keyof let never new null number object package private protected public readonly return static string super switch symbol
this throw true try type typeof undefined unique unknown var void while with yield Array ArrayBuffer Uint8Array Types
Ordered Scalar Markup`;

/** Gives each type of a schema two names in TypeScript: one for reading, and that with `Input` for writing. */
export class TypeNames {
  readonly #names = new Map<TypeDefinition, string>();
  readonly #taken = new Set(RESERVED.split(/\s/));

  /** Named types choose first, and those whose names need no change before the others. */
  constructor(named: readonly TypeDefinition[]) {
    for (const type of named)
      if (type.name === identifier(type.name ?? "") && this.#isFree(type.name)) this.#give(type, type.name);
    for (const type of named) this.of(type, "");
  }

  /** The types that have been given a name. Going through them also reaches those that get one meanwhile. */
  get types(): Iterable<TypeDefinition> {
    return this.#names.keys();
  }

  /** The name of `type`. An anonymous one is called after its `element`. */
  of(type: TypeDefinition, element: string): string {
    const known = this.#names.get(type);
    if (known) return known;
    const stem = type.name === undefined ? `${identifier(element)}Element` : identifier(type.name);
    let count = 1;
    while (!this.#isFree(count > 1 ? `${stem}_${count}` : stem)) count++;
    return this.#give(type, count > 1 ? `${stem}_${count}` : stem);
  }

  #isFree(name: string): boolean {
    return !this.#taken.has(name) && !this.#taken.has(`${name}Input`);
  }

  #give(type: TypeDefinition, name: string): string {
    this.#names.set(type, name);
    this.#taken.add(name).add(`${name}Input`);
    return name;
  }
}

/** Letters beyond the oldest Unicode that TypeScript may target become `_`, like punctuation. */
function identifier(name: string): string {
  return name.replace(
    /[^\w\xC0-\xD6\xD8-\xF6\xF8-\u021F\u0391-\u03A1\u03A3-\u03CE\u0400-\u0481\u3041-\u3094\u30A1-\u30FA\u4E00-\u9FA5\uAC00-\uD7A3]/g,
    "_",
  );
}

/** A string as TypeScript spells it. */
export function literal(text: string): string {
  return JSON.stringify(text).replace(
    /[\u2028\u2029]/g,
    (character) => `\\u${hex(character.charCodeAt(0), 4)}`,
  );
}

/** The documentation of an element of a schema as TSDoc with `indent` before it, or `""`. Nothing in it can end the comment or act as a tag. */
export function docComment(source: StoredElement | undefined, indent: string): string {
  const below = (parent: StoredElement, local: string): StoredElement[] =>
    itemsOf(parent)
      .filter(isElement)
      .filter((child) => nameOf(child).local === local);
  const texts = (source ? below(source, "annotation") : [])
    .flatMap((annotation) => below(annotation, "documentation"))
    .map((each) => textContent(each));
  const text = texts.join(" ").replace(/\s+/g, " ").trim().replace(/\*\//g, "*\\/").replaceAll("@", "\\@");
  return text && `${indent}/** ${text} */\n`;
}
