import { show } from "../../base/errors.js";
import { addTo } from "../../base/lists.js";
import type { StoredElement } from "../../tree/storage.js";
import { firstChild, isLeaf, nameOf, nextSibling, visit } from "../../tree/storage.js";
import type { IdentityConstraint, IdentityPath, PathName } from "../components/components.js";
import type { ChildName } from "../content/content-model.js";
import type { SimpleValue } from "../datatypes/simple-values.js";
import { keyOf } from "../datatypes/simple-values.js";
import { placeOf } from "./ids.js";
import type { ProblemReport } from "./problems.js";
import { tagName } from "./written-names.js";

/** What a field can select: an attribute, or the text of an element. */
export interface FieldValue {
  /** `undefined` if it is not valid or is nil. */
  readonly value: SimpleValue | undefined;
}

/** What validating an element has shown, for the constraints of its ancestors. */
export interface Assessed {
  readonly order: number;
  readonly uri: string;
  readonly isNillable: boolean;
  /** Those from defaults too. */
  readonly attributes: (FieldValue & ChildName)[];
  /** `undefined` if it may hold elements. */
  text: FieldValue | undefined;
  /** Whether it or anything in it has a problem already. */
  hasProblem: boolean;
}

/** The rows of a key below one element. */
interface Table {
  readonly order: number;
  readonly rows: ReadonlyMap<string, StoredElement>;
  /** Whether every row could be read, so that a reference to none is a mistake of its own. */
  readonly isWhole: boolean;
}

/** Checks `unique`, `key` and `keyref`: https://www.w3.org/TR/xmlschema-1/#cvc-identity-constraint */
export class KeyChecker {
  /** The elements inside the scope of a constraint. */
  readonly assessed = new Map<StoredElement, Assessed>();
  readonly #report: ProblemReport;
  readonly #mayBeElsewhere: (text: string) => boolean;
  readonly #isPart: boolean;
  /** For each key, its tables in the order in which their elements ended. */
  readonly #tables = new Map<IdentityConstraint, Table[]>();

  /** `isPart` says that the elements are only a part of their document, and `mayBeElsewhere` that a value stood in what was passed over. */
  constructor(report: ProblemReport, isPart: boolean, mayBeElsewhere: (text: string) => boolean) {
    this.#report = report;
    this.#isPart = isPart;
    this.#mayBeElsewhere = mayBeElsewhere;
  }

  /** Checks the constraints of an element that has been validated with all in it. */
  check(scope: StoredElement, order: number, constraints: readonly IdentityConstraint[]): void {
    for (const constraint of constraints) if (!constraint.refer) this.#checkKey(scope, order, constraint);
    for (const constraint of constraints)
      if (constraint.refer) this.#checkReferences(scope, order, constraint, constraint.refer);
  }

  /** Forgets all, once the outermost scope has ended. */
  clear(): void {
    this.assessed.clear();
    this.#tables.clear();
  }

  #checkKey(scope: StoredElement, order: number, constraint: IdentityConstraint): void {
    const rows = new Map<string, StoredElement>();
    let isWhole = true;
    for (const target of this.#select(scope, constraint.selector)) {
      const values = this.#valuesOf(target, constraint);
      const key = values && rowKey(values);
      const first = key === undefined ? undefined : rows.get(key);
      if (!values) isWhole &&= constraint.kind === "unique" && !this.assessed.get(target)?.hasProblem;
      else if (first)
        this.#refuse(
          target,
          () =>
            `repeats ${describeRow(constraint, values)} of ${placeOf(first)}, against the ${constraint.kind} ${constraint.name}; change one`,
        );
      else rows.set(key as string, target);
    }
    addTo(this.#tables, constraint, { order, rows, isWhole });
  }

  #checkReferences(
    scope: StoredElement,
    order: number,
    constraint: IdentityConstraint,
    key: IdentityConstraint,
  ): void {
    const all = this.#tables.get(key) ?? [];
    let start = all.length;
    while ((all[start - 1]?.order ?? -1) >= order) start--;
    const tables = all.slice(start);
    if (tables.length === 0 ? this.#isPart : !tables.every(({ isWhole }) => isWhole)) return;
    // A row that two tables below the scope have for different elements counts for neither.
    const below = new Map<string, StoredElement | null>();
    const own = tables.find((table) => table.order === order);
    for (const table of tables)
      if (table !== own)
        for (const [row, target] of table.rows)
          below.set(row, below.has(row) && below.get(row) !== target ? null : target);
    for (const target of this.#select(scope, constraint.selector)) {
      const values = this.#valuesOf(target, constraint);
      if (
        !values ||
        own?.rows.has(rowKey(values)) ||
        below.get(rowKey(values)) ||
        values.every(({ text }) => this.#mayBeElsewhere(text))
      )
        continue;
      this.#refuse(
        target,
        () =>
          `refers to ${describeRow(constraint, values)}, which the ${key.kind} ${key.name} does not have in ${placeOf(scope)}; correct it, or add that entry`,
      );
    }
  }

  /** The values of the fields of `target`, or `undefined` if one has none. */
  #valuesOf(target: StoredElement, { kind, name, fields }: IdentityConstraint): SimpleValue[] | undefined {
    const values: SimpleValue[] = [];
    for (const { text, paths } of fields) {
      const found = new Set<FieldValue | Assessed>();
      let isNillable = false;
      for (const path of paths) {
        for (const element of this.#select(target, [path])) {
          const assessed = this.assessed.get(element) as Assessed;
          const { attribute } = path;
          if (attribute)
            for (const each of assessed.attributes)
              passes(attribute, each.uri, each.local) && found.add(each);
          else found.add(assessed.text ?? assessed);
          isNillable ||= !attribute && assessed.isNillable;
        }
      }
      const [only] = found;
      let fault: string | undefined;
      if (found.size > 1) fault = `has more than one ${text}; keep one`;
      else if (only && !("value" in only)) fault = `has a ${text} that is not simple text`;
      else if (kind === "key" && !only) fault = `needs ${text}`;
      else if (kind === "key" && isNillable)
        fault = `has a ${text} that may be nil, which the schema must not allow`;
      if (fault && !this.assessed.get(target)?.hasProblem)
        this.#refuse(target, () => `${fault}, for the ${kind} ${name}`);
      if (fault || !only || !("value" in only) || !only.value) return undefined;
      values.push(only.value);
    }
    return values;
  }

  /** The elements that the element steps of `paths` lead to from `context`, in document order. */
  #select(context: StoredElement, paths: readonly IdentityPath[]): StoredElement[] {
    let found: StoredElement[] = [];
    for (const { isDeep, steps } of paths) {
      let elements = isDeep ? this.#atAndBelow(context) : [context];
      for (const step of steps) elements = elements.flatMap((each) => this.#childrenNamed(each, step));
      found = found.length ? found.concat(elements) : elements;
    }
    if (found.length < 2 || (paths.length === 1 && !paths[0]?.isDeep)) return found;
    const orderOf = (element: StoredElement): number => this.assessed.get(element)?.order ?? 0;
    return [...new Set(found)].sort((a, b) => orderOf(a) - orderOf(b));
  }

  #atAndBelow(top: StoredElement): StoredElement[] {
    const elements: StoredElement[] = [];
    visit(top, (element) => this.assessed.has(element) && elements.push(element) > 0);
    return elements;
  }

  #childrenNamed(parent: StoredElement, name: PathName): StoredElement[] {
    const children: StoredElement[] = [];
    for (let child = firstChild(parent); child; child = nextSibling(child)) {
      if (isLeaf(child)) continue;
      const assessed = this.assessed.get(child);
      if (assessed && passes(name, assessed.uri, nameOf(child).local)) children.push(child);
    }
    return children;
  }

  #refuse(target: StoredElement, what: () => string): void {
    this.#report.add(
      "identity",
      target,
      this.assessed.get(target)?.order ?? 0,
      () => `${tagName(target)} ${what()}`,
    );
  }
}

function passes(name: PathName, uri: string, local: string): boolean {
  return (name.local ?? local) === local && (name.uri ?? uri) === uri;
}

function rowKey(values: SimpleValue[]): string {
  return values.map(keyOf).join("\0");
}

function describeRow({ fields }: IdentityConstraint, values: SimpleValue[]): string {
  return values
    .map(({ text }, i) => `${fields[i]?.text === "." ? "the value" : fields[i]?.text} ${show(text)}`)
    .join(" and ");
}
