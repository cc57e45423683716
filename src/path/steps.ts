import { expectString } from "../base/arguments.js";
import { interned, remember } from "../base/caches.js";
import { fail, show } from "../base/errors.js";
import { NCNAME } from "../syntax/names.js";
import { type NameTest, nameTestFor } from "./name-test.js";

/** `[@k]`, `[b='v']`, `[.!=$v]` and the like. */
export interface Condition {
  readonly attribute: boolean;
  /** `null` for the element's own text. */
  readonly name: NameTest | null;
  readonly negated: boolean;
  readonly literal: string | undefined;
  readonly variable: string | undefined;
}

/** A step to the children. It keeps only one position, since a predicate such as `[2]` leaves at most one child. */
export interface Step {
  readonly name: NameTest;
  /** Whether `//` comes before it. */
  readonly deep: boolean;
  /** Whether it stands for a `//` that no step follows, which matches the element that reaches it too. */
  readonly orSelf: boolean;
  /** It rises along the path. */
  readonly index: number;
  readonly before: Condition[];
  /** From 1, or from the end with -1 as the last; 0 for none, and `NEVER` for one that nothing has. */
  position: number;
  readonly after: Condition[];
  next: Step | null;
  /** A list of this step alone, which is all that most elements are tried against. */
  alone: StepList | null;
}

/** Steps that one element is tried against. */
export interface StepList {
  readonly step: Step;
  readonly rest: StepList | null;
}

/** Steps that only go down. */
interface Run {
  first: Step | null;
  endsDeep: boolean;
}

/** A path, cut into runs at each `..`. */
export interface Path {
  readonly text: string;
  readonly from: "self" | "root" | "top";
  readonly runs: Run[];
  /** The `@name` at its end. */
  readonly attribute: NameTest | undefined;
  /** Where each variable is first used. */
  readonly variables: Map<string, number>;
  readonly prefixes: string[];
}

/** A small integer, since `Infinity` would make V8 box the field. */
const NEVER = 2 ** 30 - 1;

const NAME_TEST = new RegExp(`(?:\\{([^}]*)\\}|(${NCNAME}):)?(\\*|${NCNAME})`, "y");
const LAST_ATTRIBUTE = new RegExp(`@(?=${NAME_TEST.source}$)`, "y");
const VALUE = new RegExp(`'([^']*)'|"([^"]*)"|\\$(${NCNAME})`, "y");

const known = new Map<string, Path>();

/** Parses a path, or throws `INVALID_PATH`. Each distinct path is parsed once. */
export function parsePath(text: string): Path {
  let path = known.get(text);
  if (!path) {
    expectString("A path", text);
    path = parse(interned(text));
    remember(known, path.text, path, 256);
  }
  return path;
}

/** As `parsePath`, for a path that must lead to elements. */
export function parseElementPath(text: string): Path {
  const path = parsePath(text);
  return path.attribute ? invalidPath(text, text.search(/@(\{[^}]*\})?[^@{}]*$/), "a name or *") : path;
}

/** Refuses a path, and says what to use for the parts of XPath that it lacks. */
export function invalidPath(text: string, offset: number, expected: string): never {
  const [, attribute, call, axis, operator] =
    /^(?:(@[^/[]*)|\s*(\()|(::)|\s*(and\b|or\b|[|<>]))/.exec(text.slice(offset)) ?? [];
  const word = /[\w-]*$/.exec(text.slice(Math.max(0, offset - 30), offset))?.[0];
  const seen =
    attribute || operator || (axis && `the axis ${word}::`) || (call && word && `the function ${word}()`);
  const remedy = attribute
    ? "findtext() takes a path that ends in an attribute, and"
    : call && word === "text"
      ? "findtext() gives an element's text, and"
      : "only";
  const advice = seen ? `, not ${show(seen).slice(1, -1)}; ${remedy} xpath() takes all of XPath` : "";
  fail("INVALID_PATH", `Invalid path ${show(text)} at offset ${offset}; expected ${expected}${advice}`);
}

/** As `parseElementPath`, but a name without a prefix matches that local name in any namespace. */
export function parseLocalPath(text: string): Path {
  return parse(parseElementPath(text).text, "*");
}

/** `bareUri` stands for the URI of each name that has neither that nor a prefix. */
function parse(text: string, bareUri?: string): Path {
  let offset = 0;
  const variables: Path["variables"] = new Map();
  const prefixes = new Set<string>();
  const read = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    if (match) offset = pattern.lastIndex;
    return match;
  };
  const expect = (pattern: RegExp, expected: string): (string | undefined)[] =>
    (read(pattern) ?? invalidPath(text, offset, expected)).map((part) => part && interned(part));

  const nameTest = (isAttribute: boolean): NameTest => {
    const [, given, prefix, local = ""] = expect(NAME_TEST, "a name or *");
    const uri = given ?? (prefix ? undefined : bareUri);
    const test = nameTestFor(prefix, local, isAttribute);
    if (uri !== undefined)
      return { prefix: undefined, uri: uri === "*" ? undefined : uri, local: test.local };
    if (test.prefix !== undefined) prefixes.add(test.prefix);
    return test;
  };

  const condition = (): Condition => {
    const attribute = Boolean(read(/@\s*/y));
    const name = !attribute && read(/\./y) ? null : nameTest(attribute);
    const operator = name ? read(/\s*(!?)=\s*/y) : expect(/\s*(!?)=\s*/y, "= or !=");
    const start = offset;
    const [, single, double, variable] = operator ? expect(VALUE, "a quoted string or a $variable") : [];
    if (variable && !variables.has(variable)) variables.set(variable, start);
    return { attribute, name, negated: Boolean(operator?.[1]), literal: single ?? double, variable };
  };

  let run: Run = { first: null, endsDeep: false };
  let last: Step | undefined;
  let deep = false;
  const addStep = (name: NameTest, orSelf: boolean): Step => {
    const index = last ? last.index + 1 : 0;
    const step: Step = {
      name,
      deep,
      orSelf,
      index,
      before: [],
      position: 0,
      after: [],
      next: null,
      alone: null,
    };
    step.alone = { step, rest: null };
    if (last) last.next = step;
    else run.first = step;
    last = step;
    deep = false;
    return step;
  };
  const endRun = (): void => {
    run.endsDeep = deep;
    if (deep) addStep(nameTestFor(undefined, "*", false), true);
    last = undefined;
  };

  const predicates = (step: Step): void => {
    while (read(/\[\s*/y)) {
      const match = read(/(\d+)|last\s*\(\s*\)(?:\s*-\s*(\d+))?/y);
      if (match) {
        const position = match[1] ? Number(match[1]) || NEVER : -1 - Number(match[2] ?? 0);
        if (!step.position) step.position = position;
        else if (Math.abs(position) !== 1) step.position = NEVER;
      } else {
        (step.position ? step.after : step.before).push(condition());
      }
      expect(/\s*\]/y, "]");
    }
  };

  const runs = [run];
  const from = read(/\$|\/\/$/y) ? "root" : read(/\/\/?/y) ? "top" : "self";
  let attribute: NameTest | undefined;
  for (let first = from !== "root"; first || !read(/\/?$/y); first = false) {
    if (!first && expect(/\/\/?/y, "/ or the end")[0] === "//") deep = true;
    if (read(/\.\./y)) {
      endRun();
      run = { first: null, endsDeep: false };
      runs.push(run);
    } else if (read(LAST_ATTRIBUTE)) {
      attribute = nameTest(true);
    } else if (!read(/\./y)) {
      predicates(addStep(nameTest(false), false));
    }
  }
  endRun();
  return { text, from, runs, attribute, variables, prefixes: [...prefixes] };
}
