import type { Span, Spans } from "./spans.js";

/** An attribute or a declaration as it is spelled. */
export interface WrittenAttribute {
  readonly gap: string;
  readonly name: string;
  /** The `=`, with any white space round it. */
  readonly equals: string;
  readonly quote: string;
  /** Where its name starts, and where its value starts and ends, inside the quotes. */
  readonly start: number;
  readonly valueStart: number;
  readonly valueEnd: number;
}

/** A start tag as it is spelled. */
export interface WrittenTag {
  readonly attributes: WrittenAttribute[];
  /** The white space before its `>` or `/>`. */
  readonly lastGap: string;
  /** Whether it ends in `/>`. */
  readonly isClosed: boolean;
}

/** Takes a start tag apart that the scanner has found well-formed. */
export function writtenTag(spans: Spans, span: Span): WrittenTag {
  const { text } = spans.source(span);
  const pattern = /([ \t\r\n]+)([^ \t\r\n=/>]+)([ \t\r\n]*=[ \t\r\n]*)(["'])/y;
  const attributes: WrittenAttribute[] = [];
  const end = spans.contentStart(span);
  let at = spans.start(span) + 1 + spans.name(span).length;
  for (;;) {
    pattern.lastIndex = at;
    const [, gap = "", name, equals = "", quote = ""] = pattern.exec(text) ?? [];
    if (!name) break;
    const valueEnd = text.indexOf(quote, pattern.lastIndex);
    attributes.push({
      gap,
      name,
      equals,
      quote,
      start: at + gap.length,
      valueStart: pattern.lastIndex,
      valueEnd,
    });
    at = valueEnd + 1;
  }
  const isClosed = end === spans.end(span);
  return { attributes, lastGap: text.slice(at, end - (isClosed ? 2 : 1)), isClosed };
}
