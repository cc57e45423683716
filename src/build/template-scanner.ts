import type { ErrorCode, MaXMLError } from "../errors.js";
import { isBlank, isIndentation } from "../syntax/characters.js";
import { parseDeclaration, XML_URI } from "../syntax/declarations.js";
import type { NodeKind } from "../syntax/markup.js";
import { Name } from "../syntax/names.js";
import { errorIn } from "../syntax/position.js";
import { Reader } from "../syntax/reader.js";
import { type ScannedAttribute, Scanner, type StartTag } from "../syntax/scanner.js";
import { XML_NAMESPACE } from "../tree/namespace.js";
import { type ElementHeader, headerFor } from "../tree/storage.js";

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

/** A hole is its number between two characters that XML cannot carry, so no text and no reference can pass for one. */
const HOLE = /\uFFFE(\d+)\uFFFF/;

/** A hole that is not part of a name, and is followed by the next attribute or the end of the tag. */
const LONE_HOLE = /\uFFFE\d+\uFFFF(?=[ \t\r\n]|\/?>)(?![ \t\r\n]*=)/y;

/** How a hole is shown in an error, and counted in a column. */
// biome-ignore lint/suspicious/noTemplateCurlyInString: it stands for one
export const SHOWN_HOLE = "${}";

function partsOf(text: string): Parts {
  return text.split(HOLE).flatMap((part, index): Parts => (index % 2 ? [Number(part)] : part ? [part] : []));
}

/** An error at `offset` of the template that `strings` make. */
export function templateError(
  strings: readonly string[],
  offset: number,
  code: ErrorCode,
  message: string,
): MaXMLError {
  return errorIn(strings.join(SHOWN_HOLE), offset, code, message);
}

/** Reads the literal text of a template into a plan. */
export class TemplateScanner extends Scanner<{ uri: string }> {
  readonly #strings: readonly string[];
  readonly #open: { planned: PlannedElement; hasText: boolean; inSpread: boolean }[] = [];
  #attributes: PlannedAttribute[] = [];
  #root: PlannedElement | undefined;

  constructor(strings: readonly string[]) {
    super(
      strings.reduce((text, next, index) => `${text}\uFFFE${index - 1}\uFFFF${next}`),
      XML_NAMESPACE,
    );
    this.#strings = strings;
    this.allowsOpenPrefixes = true;
  }

  /** Reads the one element. */
  plan(): PlannedElement {
    new Reader(this.#strings.join(SHOWN_HOLE)).checkCharacters();
    this.space();
    if (this.match(/(?=<\?xml[ \t\r\n?])/y)) this.misplacedDeclaration(this.at);
    if (this.match(/(?=<!DOCTYPE)/iy)) this.fail("A template holds no doctype; give that to a Document");
    if (this.match(/(?=<[^!?])/y)) this.element();
    this.space();
    if (this.#root && this.at === this.text.length) return this.#root;
    this.fail("A template holds one element, with only white space round it; use an array for several");
  }

  override misplacedDeclaration(start: number): never {
    this.fail(
      "A template holds no XML declaration; write it with declaration: true, or in a Document",
      start,
    );
  }

  override fail(message: string, at = this.at, code: ErrorCode = "MALFORMED"): never {
    const shown = (text: string): string => text.replace(/\uFFFE\d+\uFFFF/g, SHOWN_HOLE);
    throw templateError(this.#strings, shown(this.text.slice(0, at)).length, code, message);
  }

  override name(): Name {
    const { at } = this;
    const [, number] = this.match(/[^ \t\r\n<>/=?"']*?\uFFFE(\d+)/y) ?? [];
    if (number)
      this.fail(
        `Hole ${Number(number) + 1} cannot be in or for a name; use new Element(name) or set(name, value)`,
        at,
      );
    return super.name();
  }

  protected override attribute(): ScannedAttribute<{ uri: string }> {
    const spread = this.match(LONE_HOLE)?.[0];
    const attribute = spread
      ? { name: new Name(spread, "", spread, undefined), value: spread, next: null }
      : super.attribute();
    const parts = partsOf(attribute.value);
    this.#attributes.push({
      name: spread ? null : attribute.name,
      value: parts.length > 1 ? parts : (parts[0] ?? ""),
    });
    return attribute;
  }

  override attributeValue(): string {
    if (this.text[this.at] !== "\uFFFE") return super.attributeValue();
    return (
      this.match(LONE_HOLE)?.[0] ??
      this.fail("A hole without quotes must be all of the value; put quotes round it")
    );
  }

  protected onDeclaration(prefix: string, uri: string): { uri: string } {
    parseDeclaration(prefix, !HOLE.test(uri) ? uri : prefix === "xml" ? XML_URI : "urn:hole");
    return { uri };
  }

  protected onStartTag({ name, namespace }: StartTag<{ uri: string }>): void {
    const attributes = this.#attributes;
    const hasSpread = attributes.some((each) => !each.name);
    const outer = this.#open.at(-1);
    const inSpread = hasSpread || outer?.inSpread === true;
    const mayBeBound = name.prefix !== "" && (namespace !== undefined || inSpread);
    const planned: PlannedElement = {
      header: headerFor(name.text),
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

  protected onEndTag(): void {
    const open = this.#open.pop();
    if (open) open.planned.trimmed = open.hasText ? open.planned.typed : trimmed(open.planned.typed);
  }

  protected onText(text: string, start: number): void {
    // The spelling decides: `&#10;` is text.
    const spelled = partsOf(this.text.slice(start, this.at));
    partsOf(text).forEach((value, index) => {
      const hasText = typeof value === "string" && !isBlank(`${spelled[index]}`);
      this.#add(typeof value === "number" ? { kind: "hole", value } : { kind: "text", value }, hasText);
    });
  }

  onNode(kind: NodeKind, text: string, target: string | null): void {
    const value = partsOf(text);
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
