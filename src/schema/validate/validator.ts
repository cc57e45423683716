import type { Document } from "../../api/document.js";
import type { ProblemKind } from "../../base/errors.js";
import { checkDepth, MAX_DEPTH } from "../../base/limits.js";
import { Flag } from "../../tree/header.js";
import { at } from "../../tree/place.js";
import type { Child, StoredElement } from "../../tree/storage.js";
import {
  firstAttribute,
  firstChild,
  hasFlag,
  isElement,
  isLeaf,
  nameOf,
  nextSibling,
  parentOf,
} from "../../tree/storage.js";
import type {
  ComplexType,
  Components,
  ElementDeclaration,
  IdentityConstraint,
  Term,
} from "../components/components.js";
import { simpleTypeOf } from "../components/derivation.js";
import { modelOf } from "../content/content-model.js";
import { expandedName } from "../datatypes/primitives.js";
import type { SimpleValue } from "../datatypes/simple-values.js";
import { declarationBy, declarationInPlace, termBelow, typeInPlace, xsiAttribute } from "./assessment.js";
import { checkAttributes } from "./attribute-checks.js";
import { matchContent } from "./content-checks.js";
import { isNil, usableType } from "./element-types.js";
import { FaultyChildren } from "./faulty-children.js";
import type { Assessed } from "./keys.js";
import { KeyChecker } from "./keys.js";
import { describeUndeclared } from "./messages.js";
import { type Note, ProblemReport } from "./problems.js";
import { Validation } from "./validation.js";
import { checkText } from "./value-checks.js";
import { defaultInside, defaultOutside, uriBelow, writtenUri } from "./written-names.js";

/** An element whose children are being checked. */
interface Parent {
  /** The next child, and its number among the child elements. */
  next: Child | null;
  index: number;
  /** Where the terms of its children start. */
  readonly firstTerm: number;
  readonly faults: FaultyChildren | undefined;
  /** The default namespace inside it. */
  readonly inside: string;
  /** As in `FaultyChildren`. */
  readonly wrongUri: string | undefined;
  readonly keyed: Keyed | undefined;
}

/** An element that has identity constraints, or is below one that has. */
interface Keyed {
  readonly element: StoredElement;
  readonly assessed: Assessed;
  readonly constraints: readonly IdentityConstraint[];
  /** The number of problems before it. */
  readonly problems: number;
}

/** Walks a tree, and has each element checked: https://www.w3.org/TR/xmlschema-1/#cvc-assess-elt */
class Validator {
  readonly #run: Validation;
  /** Whether the tree is a part of a larger one, in which references may lead elsewhere. */
  readonly #isPart: boolean;
  readonly #parents: Parent[] = [];
  /** The terms that have matched the children of all the parents. */
  readonly #terms: Term[] = [];
  #keys: KeyChecker | undefined;
  /** The number of open elements that have identity constraints. */
  #keyScopes = 0;

  constructor(run: Validation, isPart: boolean) {
    this.#run = run;
    this.#isPart = isPart;
  }

  check(top: StoredElement): void {
    const run = this.#run;
    const parents = this.#parents;
    const terms = this.#terms;
    this.#enter(top, this.#termInPlace(top), defaultOutside(top), undefined);
    while (parents.length > 0) {
      const parent = parents[parents.length - 1] as Parent;
      const { next: child, faults, firstTerm } = parent;
      if (child === null) {
        parents.pop();
        while (terms.length > firstTerm) terms.pop();
        if (parent.keyed) this.#leaveKeyed(parent.keyed);
        continue;
      }
      parent.next = nextSibling(child);
      if (isLeaf(child)) continue;
      const term = faults ? faults.report(parent.index++) : terms[firstTerm + parent.index++];
      if (term) this.#enter(child, term, parent.inside, (faults ?? parent).wrongUri);
    }
    if (!this.#isPart) run.ids.finish((id) => run.wasSkipped(id));
  }

  #termInPlace(top: StoredElement): Term {
    const { schema, scope } = this.#run;
    const uri = writtenUri(top);
    const { local } = nameOf(top);
    const parent = this.#isPart ? parentOf(top) : null;
    const declaration = parent
      ? declarationInPlace(schema, scope, top)
      : schema.elements.get(expandedName(uri, local));
    const outer = parent && !declaration ? typeInPlace(schema, scope, parent) : undefined;
    return (
      declaration ??
      (outer && termBelow(outer, uri, local)) ?? {
        kind: "wildcard",
        uris: [],
        isNegated: true,
        process: "strict",
      }
    );
  }

  /** Checks an element that `term` has matched. `outside` is the default namespace round it. */
  #enter(element: StoredElement, term: Term, outside: string, wrongUri: string | undefined): void {
    if (term.kind === "element") {
      this.#assess(element, term, outside, wrongUri);
    } else if (term.process !== "skip") {
      const run = this.#run;
      const uri = uriBelow(element, outside);
      const declaration = declarationBy(run.schema, term, uri, nameOf(element).local);
      if (declaration || term.process === "lax" || xsiAttribute(element, "type"))
        this.#assess(element, declaration, outside, wrongUri);
      else run.passOver(element, ...describeUndeclared(run.schema, element, uri));
    }
  }

  /** Without a declaration, an element is judged by its `xsi:type`, and else only as far as its parts have declarations. */
  #assess(
    element: StoredElement,
    declaration: ElementDeclaration | undefined,
    outside: string,
    wrongUri: string | undefined,
  ): void {
    const run = this.#run;
    if (this.#parents.length > MAX_DEPTH) at(element, () => checkDepth(Infinity));
    run.order++;
    run.element = element;
    const type = usableType(run, element, declaration);
    if (!type) return;
    const keyed =
      this.#keyScopes > 0 || declaration?.constraints.length
        ? this.#enterKeyed(element, declaration, outside)
        : undefined;
    if (firstAttribute(element) !== null || (type.kind === "complex" && type.attributes.length > 0))
      checkAttributes(run, element, type, keyed?.assessed);
    const simpleType = simpleTypeOf(type);
    let value: SimpleValue | undefined;
    if (!declaration || !hasFlag(element, Flag.PrefixedAttribute) || !isNil(run, element, declaration)) {
      if (!simpleType) {
        this.#open(
          element,
          type as ComplexType,
          declaration,
          defaultInside(element, outside),
          wrongUri,
          keyed,
        );
        return;
      }
      value = checkText(run, element, simpleType, declaration?.value, keyed !== undefined);
    }
    if (!keyed) return;
    keyed.assessed.text = { value };
    this.#leaveKeyed(keyed);
  }

  /** Makes `element` the parent whose children come next. */
  #open(
    element: StoredElement,
    type: ComplexType,
    declaration: ElementDeclaration | undefined,
    inside: string,
    wrongUri: string | undefined,
    keyed: Keyed | undefined,
  ): void {
    const run = this.#run;
    const firstTerm = this.#terms.length;
    const faults = matchContent(run, element, type, declaration?.value, inside, this.#terms)
      ? undefined
      : new FaultyChildren(run, element, modelOf(type), inside, wrongUri);
    this.#parents.push({ next: firstChild(element), index: 0, firstTerm, faults, inside, wrongUri, keyed });
  }

  #enterKeyed(element: StoredElement, declaration: ElementDeclaration | undefined, outside: string): Keyed {
    const run = this.#run;
    const constraints = declaration?.constraints ?? [];
    const assessed: Assessed = {
      order: run.order,
      uri: uriBelow(element, outside),
      isNillable: declaration?.isNillable === true,
      attributes: [],
      text: undefined,
      hasProblem: false,
    };
    if (constraints.length > 0) this.#keyScopes++;
    this.#keys ??= new KeyChecker(run.report, this.#isPart, (text) => run.wasSkipped(text));
    this.#keys.assessed.set(element, assessed);
    return { element, assessed, constraints, problems: run.report.count };
  }

  #leaveKeyed({ element, assessed, constraints, problems }: Keyed): void {
    assessed.hasProblem = this.#run.report.count > problems;
    if (constraints.length === 0) return;
    this.#keys?.check(element, assessed.order, constraints);
    if (--this.#keyScopes === 0) this.#keys?.clear();
  }
}

/** The first problems of `source`, apart from those of the `tolerated` kinds. */
export function findNotes(
  schema: Components,
  source: StoredElement | Document,
  tolerated?: readonly ProblemKind[],
): Note[] {
  const report = new ProblemReport(tolerated);
  const [top, document] = isElement(source) ? [source] : [source.root, source];
  new Validator(new Validation(schema, report, document), !document && parentOf(top) !== null).check(top);
  return report.notes();
}
