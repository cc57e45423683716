import { fail } from "./errors.js";

/** Refuses nesting beyond 1,000 levels below the root, which keeps recursion far from the stack's end. */
export function checkDepth(depth: number): void {
  if (depth > 1000) fail("TOO_DEEP", "Nesting is deeper than 1000 levels; flatten the structure");
}

/** Refuses output beyond V8's longest string, the lowest such limit among the engines. */
export function checkSize(size: number): void {
  if (size > 2 ** 29 - 24) fail("TOO_LARGE", "The output is too large for one piece; write it with stream()");
}
