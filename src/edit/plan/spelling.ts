import { commonEnds, countBelow } from "../../base/lists.js";
import { isHighSurrogate } from "../../base/unicode.js";
import { type Charset, canEncode } from "../../encodings/charsets.js";
import { isValidText } from "../../syntax/characters.js";
import type { Source } from "../compare/spans.js";

/** A range of a source, to copy. */
export interface Copy {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** A part of a text or a value: a range that is spelled as it was, new text to escape, or new text inside CDATA. */
export type TextPart = Copy | { readonly fresh: string } | { readonly inCdata: string };

/** Gives the text of a reference that has been read. */
export type Expand = (reference: string, inValue: boolean) => string;

/** Old text with its spelling. */
export interface Spelled extends Copy {
  readonly text: string;
  readonly kind: "text" | "value" | "cdata";
}

/** A reference or a CRLF, as the range of the text that it stands for. `extra` is how much longer the spelling is up to its end. */
interface Respelling {
  readonly from: number;
  readonly to: number;
  readonly extra: number;
}

/** Where the spelling of the text starts and ends, without the marks of a CDATA section. */
function innerRange({ kind, start, end }: Spelled): [start: number, end: number] {
  return kind === "cdata" ? [start + "<![CDATA[".length, end - "]]>".length] : [start, end];
}

function respellingsOf(old: Spelled, expand: Expand): Respelling[] {
  const raw = old.source.text.slice(...innerRange(old));
  let extra = 0;
  return Array.from(
    raw.matchAll(old.kind === "cdata" ? /\r\n/g : /\r\n|&[^;]*;/g),
    ({ 0: spelling, index }) => {
      const from = index - extra;
      const length = spelling[0] === "&" ? expand(spelling, old.kind === "value").length : 1;
      extra += spelling.length - length;
      return { from, to: from + length, extra };
    },
  );
}

/** Spells new text like the old that it replaces: what is unchanged at the start and at the end is copied. */
export class Speller {
  readonly #expand: Expand;
  readonly #has: Charset["has"];
  readonly #respellings = new WeakMap<Spelled, Respelling[]>();

  /** `has` says which characters the file's encoding has. */
  constructor(expand: Expand, has: Charset["has"]) {
    this.#expand = expand;
    this.#has = has;
  }

  /** The parts for each of `texts`, which stand where `old` stood, with markup between them. */
  spell(old: Spelled[], texts: string[]): TextPart[][] {
    const was = old.map(({ text }) => text).join("");
    const now = texts.join("");
    const [head, tail] =
      was === now
        ? [now.length, 0]
        : commonEnds(was.length, now.length, (i, j) => was.charCodeAt(i) === now.charCodeAt(j));
    const inSection = texts.length === 1 && was !== now && this.#inSection(old, now, head, tail);
    if (inSection) return [inSection];
    const starts = [0];
    for (const { text } of old) starts.push((starts.at(-1) ?? 0) + text.length);
    let end = 0;
    return texts.map((text, index) => {
      const start = end;
      end += text.length;
      const parts: TextPart[] = [];
      let done = start;
      /** Copies the old spelling for as much as possible of a range of the new text. In the old text, the range starts `moved` characters later. */
      const copy = (from: number, to: number, moved: number): void => {
        const first = Math.max(0, countBelow(starts, (offset) => offset < from + moved) - 1);
        for (let i = first; i < old.length && (starts[i] ?? 0) <= to + moved; i++) {
          const piece = old[i] as Spelled;
          const offset = (starts[i] ?? 0) - moved;
          // A piece without text, such as an empty entity, is copied with the first text that touches it.
          if (!piece.text && (offset < from || (offset === from && (index > 0 || parts.length > 0))))
            continue;
          const [kept, length, range] = this.#range(piece, from - offset, to - offset);
          if (!range) continue;
          if (offset + kept > done) parts.push({ fresh: now.slice(done, offset + kept) });
          parts.push(range);
          done = offset + kept + length;
        }
      };
      if (start <= head) copy(start, Math.min(end, head), 0);
      if (end > now.length - tail) copy(Math.max(start, now.length - tail), end, was.length - now.length);
      if (end > done) parts.push({ fresh: now.slice(done, end) });
      return parts;
    });
  }

  /**
   * Finds where the text of `old` can be cut. With `before`, it is the last such place up to `offset`, and otherwise the first
   * from there on. Returns that offset in the text, and in the source.
   */
  #cut(old: Spelled, offset: number, before: boolean): [offset: number, at: number] {
    const all = this.#respellings.get(old) ?? respellingsOf(old, this.#expand);
    this.#respellings.set(old, all);
    let count = countBelow(all, ({ from }) => from < offset);
    const last = all[count - 1];
    if (last && last.to > offset) {
      offset = before ? last.from : last.to;
      if (before) count--;
    }
    if (isHighSurrogate(old.text.charCodeAt(offset - 1)))
      return this.#cut(old, offset + (before ? -1 : 1), before);
    return [offset, offset + (all[count - 1]?.extra ?? 0) + innerRange(old)[0]];
  }

  /** The most of `piece` between two offsets of its text that can be copied: where that starts, its length and its range. */
  #range(piece: Spelled, from: number, to: number): [kept: number, length: number, range?: Copy] {
    const { source, text, kind } = piece;
    if (!source.isCopyable) return [0, 0];
    if (from <= 0 && to >= text.length) return [0, text.length, piece];
    if (kind === "cdata" || to <= 0 || from >= text.length) return [0, 0];
    const [first, start] = from > 0 ? this.#cut(piece, from, false) : [0, piece.start];
    const [last, end] = to < text.length ? this.#cut(piece, to, true) : [text.length, piece.end];
    return first < last ? [first, last - first, { source, start, end }] : [0, 0];
  }

  /** The parts for `now` if all that changed lies in one CDATA section that can carry it. */
  #inSection(old: Spelled[], now: string, head: number, tail: number): TextPart[] | undefined {
    const size = old.reduce((sum, { text }) => sum + text.length, 0);
    let offset = 0;
    for (const [index, piece] of old.entries()) {
      const { source, text, kind } = piece;
      const after = size - offset - text.length;
      if (kind === "cdata" && offset <= head && after <= tail) {
        const content = now.slice(offset, now.length - after);
        const fits = !/\r|\]\]>/.test(content) && isValidText(content) && canEncode(content, this.#has);
        if (!fits || !old.every((each) => each.source.isCopyable)) return undefined;
        const [first, end] = this.#cut(piece, Math.min(head - offset, text.length, content.length), true);
        const kept = Math.min(tail - after, text.length - first, content.length - first);
        const [last, start] = this.#cut(piece, text.length - kept, false);
        return [
          ...old.slice(0, index),
          { source, start: piece.start, end },
          { inCdata: content.slice(first, content.length - (text.length - last)) },
          { source, start, end: piece.end },
          ...old.slice(index + 1),
        ];
      }
      offset += text.length;
    }
  }
}
