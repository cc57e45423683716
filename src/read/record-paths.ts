import { fail, show } from "../base/errors.js";
import type { Given } from "../path/conditions.js";
import { Level } from "../path/level.js";
import { givenFor } from "../path/select.js";
import type { Path, Step } from "../path/steps.js";
import { parsePath } from "../path/steps.js";
import type { StoredElement } from "../tree/storage.js";
import type { RecordOptions } from "./read-options.js";

/** A path of `records`, with how far it has come at each open element. */
interface Track {
  readonly first: Step | null;
  readonly given: Given;
  readonly levels: Level[];
}

/** Refuses a path that cannot be decided at a start tag. */
function checkPath(text: string): Path {
  const path = parsePath(text);
  const refuse = (cause: string): never =>
    fail("INVALID_PATH", `Invalid path ${show(text)} for records(); ${cause}`);
  if (path.from !== "self")
    refuse("it starts at the root, so write a/b for the b in the root's a, or .//b for b at any depth");
  let isDecided = path.runs.length === 1 && !path.attribute;
  for (let step = path.runs[0]?.first; step; step = step.next)
    isDecided &&= !step.position && step.before.every(({ attribute }) => attribute);
  return isDecided
    ? path
    : refuse("it takes only names and predicates on attributes, so test the rest in the loop");
}

/** Says which start tags of a document begin a record. */
export class RecordPaths {
  readonly #tracks: Track[];

  constructor(paths: readonly string[], options: RecordOptions | undefined) {
    this.#tracks = paths.map(checkPath).map((path) => ({
      first: path.runs[0]?.first ?? null,
      given: givenFor(path, options?.variables, options?.namespaces ?? {}),
      levels: [],
    }));
  }

  /** Whether `element`, which has `depth` ancestors, matches a path. It must be asked about each element outside the records, in order. */
  matches(element: StoredElement, depth: number): boolean {
    let isMatch = false;
    for (const { first, given, levels } of this.#tracks) {
      levels[depth] ??= new Level();
      const level = levels[depth];
      if (depth ? level.enter(levels[depth - 1] as Level, element, given) : level.reach(first))
        isMatch = true;
    }
    return isMatch;
  }
}
