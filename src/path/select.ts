import { toText } from "../syntax/values.js";
import { textContent } from "../tree/content.js";
import {
  contentOf,
  documentNode,
  firstAttribute,
  parentOf,
  rootOf,
  type StoredElement,
} from "../tree/storage.js";
import type { Given } from "./conditions.js";
import { isNamed, type PathVariables, urisFor } from "./name-test.js";
import { Search } from "./search.js";
import { invalidPath, type Path, parsePath } from "./steps.js";

const NOTHING: Given = { uris: undefined, values: undefined };

/** What `variables` give to `path`. Its prefixes are bound by `bindings`. */
export function givenFor(path: Path, variables: PathVariables | undefined, bindings = variables): Given {
  if (bindings === undefined && path.variables.size === 0) return NOTHING;
  const uris = urisFor(
    bindings === variables ? path.prefixes.filter((prefix) => !path.variables.has(prefix)) : path.prefixes,
    bindings,
  );
  let values: Map<string, string> | undefined;
  for (const [name, offset] of path.variables) {
    if (!variables || !Object.hasOwn(variables, name))
      invalidPath(path.text, offset, `${name} among the variables`);
    values ??= new Map();
    values.set(name, toText(variables[name]));
  }
  return { uris, values };
}

function search(context: StoredElement, { from, runs }: Path, given: Given): Search {
  if (from === "self" && runs.length === 1) return new Search(context, runs[0]?.first ?? null, given);
  const root = rootOf(context);
  const top = documentNode(root);
  /** All starts are at or below it. */
  let base = from === "top" ? top : from === "root" ? root : context;
  let starts = new Set([base]);
  for (let index = 0; ; index++) {
    const { first = null, endsDeep } = runs[index] ?? {};
    const [only] = starts;
    const found =
      only && starts.size === 1 ? new Search(only, first, given) : new Search(base, first, given, starts);
    if (index === runs.length - 1) return found;
    starts = new Set();
    for (let match = found.next(); match; match = found.next()) {
      starts.add(parentOf(match) ?? top);
      // `//` reaches text too, whose parent this is.
      if (endsDeep && contentOf(match)) starts.add(match);
    }
    if (starts.has(parentOf(base) ?? top)) base = parentOf(base) ?? top;
  }
}

/** Starts looking for the elements that `path` matches from `context`. */
export function select(context: StoredElement, path: Path, variables: PathVariables | undefined): Search {
  return search(context, path, givenFor(path, variables));
}

/** All matches of a search. */
export function gather(found: Search): StoredElement[] {
  const matches: StoredElement[] = [];
  for (let match = found.next(); match !== null; match = found.next()) matches.push(match);
  return matches;
}

/** The matches of a search, one at a time. Each comes once, even if it is moved to where the search has yet to look. */
export function* iterate(found: Search): Generator<StoredElement> {
  const seen = new Set<StoredElement>();
  for (let match = found.next(); match; match = found.next()) {
    found.pause();
    if (seen.size < seen.add(match).size) yield match;
  }
}

/** The text of the first match, or for a path that ends in `@name` the first value of that attribute. */
export function selectText(
  context: StoredElement,
  text: string,
  variables: PathVariables | undefined,
): string | null {
  const path = parsePath(text);
  const given = givenFor(path, variables);
  const found = search(context, path, given);
  for (let match = found.next(); match; match = found.next()) {
    if (!path.attribute) return textContent(match);
    for (let each = firstAttribute(match); each; each = each.next)
      if (isNamed(match, each, path.attribute, given.uris)) return each.value;
  }
  return null;
}
