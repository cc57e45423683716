import type { ErrorCode, MaXMLError } from "../base/errors.js";
import { ContentScanner } from "../scanner/content-scanner.js";
import { Cursor } from "../scanner/cursor.js";
import type { Declared, Handler, ScannedAttribute, StartTag } from "../scanner/handler.js";
import { scannedAttribute } from "../scanner/tag-scanner.js";
import { startsDeclaration } from "../scanner/xml-declaration.js";
import { isBlank, isIndentation } from "../syntax/characters.js";
import { parseDeclaration, XML_URI } from "../syntax/declarations.js";
import type { NodeKind } from "../syntax/markup.js";
import { Name } from "../syntax/names.js";
import { errorIn } from "../syntax/position.js";
import { LIKELY_HINTS } from "../tree/header.js";
import { XML_NAMESPACE } from "../tree/namespace.js";
import { bareHeader, type ElementHeader } from "../tree/storage.js";

/** Literal text and the numbers of the holes in it, in turn. */
export type Parts = readonly (string | number)[];

/** An attribute of a template. Without a name, its one hole gives several. */
export interface PlannedAttribute {
  readonly name: Name | null;
  /** A number is a hole that is all of the value. */
  readonly value: string | number | Parts;
}

/** A piece of an element's content in a template. */
export type PlannedContent =
  | { readonly kind: "text"; readonly value: string }
  | { readonly kind: "indentation"; readonly value: string }
  | { readonly kind: "hole"; readonly value: number }
  | { readonly kind: "element"; readonly value: PlannedElement }
  | { readonly kind: NodeKind; readonly value: Parts; readonly target: string | null };

/** An element of a template. */
export interface PlannedElement {
  readonly header: ElementHeader;
  readonly attributes: readonly PlannedAttribute[];
  readonly hasSpread: boolean;
  /** Whether the template may bind the name's prefix. */
  readonly mayBeBound: boolean;
  /** The content as typed. */
  readonly typed: PlannedContent[];
  /** The content without indentation, but for what may come to stand between two pieces of text. */
  trimmed: PlannedContent[];
}

/** How a hole is shown in an error, and counted in a column. */
// biome-ignore lint/suspicious/noTemplateCurlyInString: it stands for one
export const SHOWN_HOLE = "${}";

/** An error at `offset` of the template that `strings` make. */
export function templateError(
  strings: readonly string[],
  offset: number,
  code: ErrorCode,
  message: string,
): MaXMLError {
  return errorIn(strings.join(SHOWN_HOLE), offset, code, message);
}

/** A character for private use that the template holds neither as such nor as a reference. */
function unusedCharacter(text: string): string {
  const used = new Set(
    Array.from(text.matchAll(/&#(x[\da-fA-F]+|\d+);|[\uE000-\uF8FF]/g), ([whole, digits]) =>
      digits ? Number(`0${digits}`) : whole.charCodeAt(0),
    ),
  );
  let code = 0xe000;
  while (used.has(code)) code++;
  return String.fromCharCode(code);
}

/** Reads the literal text of a template into a plan. For the scanner, a hole is its number between two unused characters. */
export class TemplatePlanner implements Handler<Declared> {
  readonly xml = XML_NAMESPACE;
  readonly #strings: readonly string[];
  readonly #mark: string;
  readonly #hole: RegExp;
  readonly #cursor: Cursor;
  readonly #scanner: ContentScanner<Declared>;
  readonly #open: { planned: PlannedElement; hasText: boolean; inSpread: boolean }[] = [];
  #attributes: PlannedAttribute[] = [];
  #root: PlannedElement | undefined;

  constructor(strings: readonly string[]) {
    const mark = unusedCharacter(strings.join(" "));
    const text = strings.reduce((before, next, index) => `${before}${mark}${index - 1}${mark}${next}`);
    this.#strings = strings;
    this.#mark = mark;
    this.#hole = new RegExp(`${mark}(\\d+)${mark}`, "g");
    this.#cursor = new Cursor(text, {
      openPrefixes: true,
      errorAt: (at, code, message) => this.#error(at, code, message),
    });
    this.#scanner = new ContentScanner(this.#cursor, this);
  }

  /** Reads the one element. */
  plan(): PlannedElement {
    const cursor: Cursor = this.#cursor;
    const scanner = this.#scanner;
    cursor.space();
    if (cursor.match(/(?=<!DOCTYPE)/iy)) cursor.fail("A template holds no doctype; give that to a Document");
    if (cursor.match(/(?=<[^!?])/y)) scanner.startTag();
    while (scanner.depth > 0 && cursor.at < cursor.text.length) scanner.step();
    scanner.expectClosed();
    cursor.space();
    if (this.#root && cursor.at === cursor.text.length) return this.#root;
    cursor.fail("A template holds one element, with only white space round it; use an array for several");
  }

  /** The error at an offset of the scanned text, in the template's own terms. */
  #error(at: number, code: ErrorCode, message: string): MaXMLError {
    const { text } = this.#cursor;
    const before = text.slice(0, at);
    const cause = startsDeclaration(text, at)
      ? "A template holds no XML declaration; write it with declaration: true, or in a Document"
      : /<[/?]?$/.test(before) && this.#holeInName(at);
    return templateError(
      this.#strings,
      before.replace(this.#hole, () => SHOWN_HOLE).length,
      code,
      cause || message,
    );
  }

  /** The message for a hole in the name that starts at `at`, if there is one. */
  #holeInName(at: number): string | undefined {
    const [, number] =
      new RegExp(`^[^ \\t\\r\\n<>/=?"']*?${this.#mark}(\\d+)`).exec(this.#cursor.text.slice(at)) ?? [];
    return (
      number &&
      `Hole ${Number(number) + 1} cannot be in or for a name; use new Element(name) or set(name, value)`
    );
  }

  /** Passes a hole that is not part of a name, and is followed by the next attribute or the end of the tag. */
  #loneHole(): string | undefined {
    return this.#cursor.match(
      new RegExp(`${this.#hole.source}(?=[ \\t\\r\\n]|/?>)(?![ \\t\\r\\n]*=)`, "y"),
    )?.[0];
  }

  #partsOf(text: string): Parts {
    return text
      .split(this.#hole)
      .flatMap((part, index): Parts => (index % 2 ? [Number(part)] : part ? [part] : []));
  }

  attribute(): ScannedAttribute<Declared> {
    const cursor = this.#cursor;
    const spread = this.#loneHole();
    const inName = !spread && this.#holeInName(cursor.at);
    if (inName) cursor.fail(inName);
    const name = spread ? new Name(spread, "", spread, undefined) : this.#scanner.tags.attributeName();
    if (!spread) cursor.space();
    const value =
      spread ??
      (cursor.text[cursor.at] === this.#mark
        ? (this.#loneHole() ??
          cursor.fail("A hole without quotes must be all of the value; put quotes round it"))
        : this.#scanner.data.value());
    const parts = this.#partsOf(value);
    this.#attributes.push({ name: spread ? null : name, value: parts.length > 1 ? parts : (parts[0] ?? "") });
    return scannedAttribute(name, value);
  }

  declaration(prefix: string, uri: string): Declared {
    parseDeclaration(prefix, !uri.includes(this.#mark) ? uri : prefix === "xml" ? XML_URI : "urn:hole");
    return { prefix, uri };
  }

  startTag({ name, namespace }: StartTag<Declared>): void {
    const attributes = this.#attributes;
    const hasSpread = attributes.some((each) => !each.name);
    const outer = this.#open.at(-1);
    const inSpread = hasSpread || outer?.inSpread === true;
    const mayBeBound = name.prefix !== "" && (namespace !== undefined || inSpread);
    const planned: PlannedElement = {
      header: bareHeader(name).with(null, mayBeBound ? LIKELY_HINTS : 0, null, null),
      attributes,
      hasSpread,
      mayBeBound,
      typed: [],
      trimmed: [],
    };
    outer?.planned.typed.push({ kind: "element", value: planned });
    this.#open.push({ planned, hasText: false, inSpread });
    this.#root ??= planned;
    this.#attributes = [];
  }

  endTag(): void {
    const open = this.#open.pop();
    if (open) open.planned.trimmed = open.hasText ? open.planned.typed : trimmed(open.planned.typed);
  }

  text(text: string, start: number, end: number): void {
    // The spelling decides: `&#10;` is text.
    const spelled = this.#partsOf(this.#cursor.text.slice(start, end));
    this.#partsOf(text).forEach((value, index) => {
      const hasText = typeof value === "string" && !isBlank(`${spelled[index]}`);
      this.#add(typeof value === "number" ? { kind: "hole", value } : { kind: "text", value }, hasText);
    });
  }

  node(kind: NodeKind, text: string, target: string | null): void {
    const value = this.#partsOf(text);
    this.#add(
      { kind, value, target },
      kind === "cdata" && value.some((part) => typeof part === "string" && !isBlank(part)),
    );
  }

  #add(step: PlannedContent, hasText: boolean): void {
    const open = this.#open.at(-1);
    open?.planned.typed.push(step);
    if (open && hasText) open.hasText = true;
  }
}

/** Drops the indentation among `steps`, and marks that for which only the values can tell. */
function trimmed(steps: PlannedContent[]): PlannedContent[] {
  const mayBeText = (step: PlannedContent | undefined): boolean =>
    step?.kind === "hole" || step?.kind === "cdata";
  return steps.flatMap((step, index): PlannedContent | PlannedContent[] => {
    if (step.kind !== "text" || !isIndentation(step.value)) return step;
    return mayBeText(steps[index - 1]) && mayBeText(steps[index + 1])
      ? { kind: "indentation", value: step.value }
      : [];
  });
}
