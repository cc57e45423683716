import { isRecord, wrongType } from "../arguments.js";
import { toText, type Value } from "../syntax/values.js";
import { contentOf, documentNode, parentOf, rootOf, type StoredElement } from "../tree/storage.js";
import type { Values } from "./conditions.js";
import { type Cursor, descend } from "./descend.js";
import { gather, isDirect } from "./gather.js";
import { invalidPath, type Path, parsePath, type Run } from "./steps.js";

/** The values of the `$variables` in a path. */
export type PathVariables = { readonly [name: string]: Value };

function valuesFor(path: Path, text: string, variables: PathVariables | undefined): Values {
  if (variables !== undefined && !isRecord(variables)) wrongType("Variables", "an object", variables);
  let values: Values;
  for (const [name, offset] of path.variables) {
    if (!variables || !Object.hasOwn(variables, name))
      invalidPath(text, offset, `${name} among the variables`);
    values ??= new Map();
    values.set(name, toText(variables[name]));
  }
  return values;
}

/** The run of a path that just goes down from the element. */
function onlyRun({ from, runs }: Path): Run | undefined {
  return from === "self" && runs.length === 1 ? runs[0] : undefined;
}

/** All matches of `text` from `context`. */
export function selectAll(
  context: StoredElement,
  text: string,
  variables: PathVariables | undefined,
): StoredElement[] {
  const path = parsePath(text);
  const run = onlyRun(path);
  if (run && isDirect(run)) return gather(context, run, valuesFor(path, text, variables));
  const next = select(context, text, variables);
  const matches: StoredElement[] = [];
  for (let match = next(); match; match = next()) matches.push(match);
  return matches;
}

/** Starts looking for the matches of `text` from `context`. */
export function select(context: StoredElement, text: string, variables: PathVariables | undefined): Cursor {
  const path = parsePath(text);
  const values = valuesFor(path, text, variables);
  const only = onlyRun(path);
  if (only) return descend(context, only, values);

  const root = rootOf(context);
  // It is never a result.
  const top = documentNode(root);
  let starts = new Set([path.from === "top" ? top : path.from === "root" ? root : context]);
  let next: Cursor = () => null;
  path.runs.forEach((run, index) => {
    if (index) {
      starts = new Set();
      for (let match = next(); match; match = next()) {
        if (match !== top) starts.add(parentOf(match) ?? top);
        // `//` reaches text too, whose parent this is.
        if (path.runs[index - 1]?.at(-1) === null && contentOf(match)) starts.add(match);
      }
    }
    if (starts.size)
      next =
        starts.size > 1
          ? descend(top, run, values, starts)
          : descend([...starts][0] as StoredElement, run, values);
  });
  return () => {
    const match = next();
    return match === top ? next() : match;
  };
}

/** The matches that `next` finds, one at a time. */
export function* iterate(next: Cursor): Generator<StoredElement> {
  for (let match = next(); match; match = next()) yield match;
}
