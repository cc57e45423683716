import { fail } from "./errors.js";

/** A list of more entries than this gets an index, since walking it would no longer be the quicker way. */
export const FEW = 16;

/** The most levels below a root. It keeps recursion far from the stack's end. */
export const MAX_DEPTH = 1000;

/** Where a level takes several frames of the stack, what lies below this many levels waits for a later round. */
export const ROUND = 200;

/** The length of V8's longest string, the lowest such limit among the engines. */
export const LONGEST_STRING = 536_870_888;

/** The most bytes or characters that are read into one tree. */
export const MAX_INPUT = 268_435_456;

/** The message for a token of a stream that grows beyond `MAX_INPUT`. */
export const TOKEN_TOO_LARGE = "One tag, text or comment is larger than 256 MiB; see that it is closed";

/** Refuses nesting beyond the limit. */
export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) fail("TOO_DEEP", "Nesting is deeper than 1000 levels; flatten the structure");
}

/** Refuses output beyond the longest string. */
export function checkSize(size: number): void {
  if (size > LONGEST_STRING)
    fail("TOO_LARGE", "The output is too large for one piece; write it with stream()");
}
