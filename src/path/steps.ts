import { expectString } from "../arguments.js";
import { fail, show } from "../errors.js";
import { interned, remember } from "../limits.js";
import { NCNAME } from "../syntax/names.js";

/** Matches a name. A part that is `undefined` matches anything. */
export interface NameTest {
  readonly prefix: string | undefined;
  readonly uri: string | undefined;
  readonly local: string | undefined;
}

/** `[@k]`, `[b='v']`, `[.!=$v]` and the like. */
export interface Condition {
  readonly attribute: boolean;
  /** `null` for the element's own text. */
  readonly name: NameTest | null;
  readonly negated: boolean;
  readonly literal: string | undefined;
  readonly variable: string | undefined;
}

/** A step to the children. After one position at most one of them is left, so a step needs no second. */
export interface Step {
  readonly name: NameTest;
  readonly before: Condition[];
  /** From 1, or from the end with -1 as the last; 0 for none, and `Infinity` for one that nothing has. */
  position: number;
  readonly after: Condition[];
}

/** Steps that only go down. `null` stands for `//`. */
export type Run = (Step | null)[];

/** A path, cut into runs at each `..`. */
export interface Path {
  readonly from: "self" | "root" | "top";
  readonly runs: Run[];
  /** Each variable's name and offset. */
  readonly variables: [string, number][];
}

const NAME_TEST = new RegExp(`(?:\\{([^}]*)\\}|(${NCNAME}):)?(\\*|${NCNAME})`, "uy");
const VALUE = new RegExp(`'([^']*)'|"([^"]*)"|\\$(${NCNAME})`, "uy");

const known = new Map<string, Path>();

/** Parses a path, or throws `INVALID_PATH`. Each distinct path is parsed once. */
export function parsePath(text: string): Path {
  let path = known.get(text);
  if (!path) {
    expectString("A path", text);
    path = parse(text);
    remember(known, interned(text), path, 256);
  }
  return path;
}

/** Refuses a path. */
export function invalidPath(text: string, offset: number, expected: string): never {
  fail("INVALID_PATH", `Invalid path ${show(text)} at offset ${offset}; expected ${expected}`);
}

function parse(text: string): Path {
  let offset = 0;
  const variables: Path["variables"] = [];
  const read = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    if (match) offset = pattern.lastIndex;
    return match;
  };
  const expect = (pattern: RegExp, expected: string): (string | undefined)[] =>
    (read(pattern) ?? invalidPath(text, offset, expected)).map((part) => part && interned(part));

  const nameTest = (): NameTest => {
    const [, uri, prefix, local] = expect(NAME_TEST, "a name or *");
    return {
      prefix: prefix ?? (uri === undefined && local !== "*" ? "" : undefined),
      uri: uri === "*" ? undefined : uri,
      local: local === "*" ? undefined : local,
    };
  };

  const condition = (): Condition => {
    const attribute = Boolean(read(/@\s*/y));
    const name = !attribute && read(/\./y) ? null : nameTest();
    const operator = name ? read(/\s*(!?)=\s*/y) : expect(/\s*(!?)=\s*/y, "= or !=");
    const start = offset;
    const [, single, double, variable] = operator ? expect(VALUE, "a quoted string or a $variable") : [];
    if (variable) variables.push([variable, start]);
    return { attribute, name, negated: Boolean(operator?.[1]), literal: single ?? double, variable };
  };

  const step = (): Step => {
    const result: Step = { name: nameTest(), before: [], position: 0, after: [] };
    while (read(/\[\s*/y)) {
      const match = read(/(\d+)|last\s*\(\s*\)(?:\s*-\s*(\d+))?/y);
      if (match) {
        const position = match[1] ? Number(match[1]) || Infinity : -1 - Number(match[2] ?? 0);
        if (!result.position) result.position = position;
        else if (Math.abs(position) !== 1) result.position = Infinity;
      } else {
        (result.position ? result.after : result.before).push(condition());
      }
      expect(/\s*\]/y, "]");
    }
    return result;
  };

  let run: Run = [];
  const runs = [run];
  const from = read(/\$|\/\/$/y) ? "root" : read(/\/\/?/y) ? "top" : "self";
  for (let first = from !== "root"; first || !read(/\/?$/y); first = false) {
    if (!first && expect(/\/\/?/y, "/ or the end")[0] === "//" && run.at(-1) !== null) run.push(null);
    if (read(/\.\./y)) {
      run = [];
      runs.push(run);
    } else if (!read(/\./y)) {
      run.push(step());
    }
  }
  return { from, runs, variables };
}
