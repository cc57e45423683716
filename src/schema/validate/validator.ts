import type { Document } from "../../api/document.js";
import type { ProblemKind } from "../../base/errors.js";
import { show } from "../../base/errors.js";
import { checkDepth, FEW, MAX_DEPTH } from "../../base/limits.js";
import { addTo } from "../../base/lists.js";
import { requiredNamespace } from "../../output/declaration-planner.js";
import { isBlank, trimSpace } from "../../syntax/characters.js";
import { XSI_URI } from "../../syntax/declarations.js";
import type { Name } from "../../syntax/names.js";
import { parseName } from "../../syntax/names.js";
import { findByUri, getAttribute } from "../../tree/attributes.js";
import { characterData, textContent } from "../../tree/content.js";
import { Flag } from "../../tree/header.js";
import { at, placed } from "../../tree/place.js";
import { plainContent } from "../../tree/plain-content.js";
import type { StoredElement } from "../../tree/storage.js";
import {
  contentOf,
  firstAttribute,
  firstChild,
  hasFlag,
  isElement,
  isLeaf,
  nameOf,
  nextSibling,
  parentOf,
  visit,
} from "../../tree/storage.js";
import type {
  AttributeUse,
  ComplexType,
  Components,
  ElementDeclaration,
  Term,
  TypeDefinition,
  ValueConstraint,
  Wildcard,
} from "../components/components.js";
import { anyType, mayHaveType, simpleTypeOf } from "../components/derivation.js";
import { allows } from "../components/wildcards.js";
import type { ContentModel } from "../content/content-model.js";
import { modelOf } from "../content/content-model.js";
import type { Finding } from "../content/diagnosis.js";
import { diagnose } from "../content/diagnosis.js";
import type { ContentState, Transition } from "../content/matcher.js";
import { builtInType } from "../datatypes/built-ins.js";
import type { UriLookup } from "../datatypes/primitives.js";
import { expandedName, parseBoolean, parseQName } from "../datatypes/primitives.js";
import type { SimpleType } from "../datatypes/simple-type.js";
import type { Fault, SimpleValue } from "../datatypes/simple-values.js";
import { isSurelyValid, keyOf, readValue } from "../datatypes/simple-values.js";
import { demandOf } from "../datatypes/value-advice.js";
import { likelyMeant } from "../wording/nearest.js";
import {
  attributeUse,
  declarationBy,
  declarationInPlace,
  globalAttribute,
  termBelow,
  typeInAttribute,
  typeInPlace,
  xsiAttribute,
} from "./assessment.js";
import { IdChecker } from "./ids.js";
import type { Assessed } from "./keys.js";
import { KeyChecker } from "./keys.js";
import {
  abstractElement,
  badValue,
  describeFinding,
  describeUndeclared,
  holderName,
  strayAttribute,
  typeAdvice,
  wrongNamespace,
} from "./messages.js";
import { MOST_PROBLEMS, type Note, ProblemReport } from "./problems.js";
import {
  defaultInside,
  defaultOutside,
  namedChildren,
  spell,
  tagName,
  uriBelow,
  WrittenScope,
  writtenUri,
} from "./written-names.js";

/** Checks a tree against a schema: https://www.w3.org/TR/xmlschema-1/#cvc-assess-elt */
class Validator {
  readonly #schema: Components;
  readonly #report: ProblemReport;
  readonly #scope = new WrittenScope();
  #document: Document | undefined;
  #isPart = false;
  #ids: IdChecker | undefined;
  #keys: KeyChecker | undefined;
  /** The number of open elements that have identity constraints. */
  #keyScopes = 0;
  /** The elements that were passed over for a problem, and then all values in them. A reference to one of those is no new mistake. */
  readonly #skipped: StoredElement[] = [];
  #skippedValues: Set<string> | undefined;
  /** The namespace that an ancestor has been reported for. The same mistake below it is not reported again. */
  #wrongUri: string | undefined;
  /** The element that is being checked, and its number in document order. */
  #element: StoredElement | undefined;
  #order = 0;
  /** The terms of the children that have been matched and wait to be checked, for all open elements. */
  readonly #terms: Term[] = [];
  readonly #uriOf: UriLookup = (prefix) => this.#scope.uriOf(this.#element as StoredElement, prefix);

  constructor(schema: Components, report: ProblemReport) {
    this.#schema = schema;
    this.#report = report;
  }

  /** Checks `top` in its place, or as the root of `document`. */
  check(top: StoredElement, document?: Document): void {
    const schema = this.#schema;
    const uri = writtenUri(top);
    const parent = document ? null : parentOf(top);
    const { local } = nameOf(top);
    this.#document = document;
    this.#isPart = parent !== null;
    const declaration = parent
      ? declarationInPlace(schema, this.#scope, top)
      : schema.elements.get(expandedName(uri, local));
    const outer = parent && !declaration ? typeInPlace(schema, this.#scope, parent) : undefined;
    const strict: Wildcard = { kind: "wildcard", uris: [], isNegated: true, process: "strict" };
    this.#child(
      top,
      declaration ?? (outer && termBelow(outer, uri, local)) ?? strict,
      defaultOutside(top),
      0,
    );
    if (!this.#isPart) this.#ids?.finish((id) => this.#wasSkipped(id));
  }

  /** Checks an element that `term` has matched. `outside` is the default namespace round it. */
  #child(element: StoredElement, term: Term, outside: string, depth: number): void {
    if (term.kind === "element") {
      this.#assess(element, term, outside, depth);
    } else if (term.process !== "skip") {
      const uri = uriBelow(element, outside);
      const declaration = declarationBy(this.#schema, term, uri, nameOf(element).local);
      if (declaration || term.process === "lax" || xsiAttribute(element, "type"))
        this.#assess(element, declaration, outside, depth);
      else this.#passOver(element, ...describeUndeclared(this.#schema, element, uri));
    }
  }

  /** Without a declaration, an element is judged by its `xsi:type`, and else only as far as its parts have declarations. */
  #assess(
    element: StoredElement,
    declaration: ElementDeclaration | undefined,
    outside: string,
    depth: number,
  ): void {
    if (depth > MAX_DEPTH) at(element, () => checkDepth(depth));
    const order = ++this.#order;
    this.#element = element;
    const type = this.#typeOf(element, declaration);
    if (!type) return;
    const constraints =
      declaration !== undefined && declaration.constraints.length > 0 ? declaration.constraints : undefined;
    if (constraints) this.#keyScopes++;
    const assessed = this.#keyScopes > 0 ? this.#startAssessed(element, declaration, outside) : undefined;
    const problems = this.#report.count;
    if (firstAttribute(element) !== null || (type.kind === "complex" && type.attributes.length > 0))
      this.#attributes(element, type, assessed);
    const simpleType = simpleTypeOf(type);
    if (declaration && hasFlag(element, Flag.PrefixedAttribute) && this.#isNil(element, declaration)) {
      if (assessed) assessed.text = { value: undefined };
    } else if (simpleType) {
      const value = this.#text(element, simpleType, declaration?.value, assessed !== undefined);
      if (assessed) assessed.text = { value };
    } else {
      this.#content(element, type as ComplexType, declaration?.value, defaultInside(element, outside), depth);
    }
    if (assessed) assessed.hasProblem = this.#report.count > problems;
    if (!constraints) return;
    this.#keys?.check(element, order, constraints);
    if (--this.#keyScopes === 0) this.#keys?.clear();
  }

  #startAssessed(
    element: StoredElement,
    declaration: ElementDeclaration | undefined,
    outside: string,
  ): Assessed {
    const assessed: Assessed = {
      order: this.#order,
      uri: uriBelow(element, outside),
      isNillable: declaration?.isNillable === true,
      attributes: [],
      text: undefined,
      hasProblem: false,
    };
    this.#keys ??= new KeyChecker(this.#report, this.#isPart, (text) => this.#wasSkipped(text));
    this.#keys.assessed.set(element, assessed);
    return assessed;
  }

  /** The type to check `element` by. If that is in doubt, the element is reported and passed over. */
  #typeOf(element: StoredElement, declaration: ElementDeclaration | undefined): TypeDefinition | undefined {
    const given = xsiAttribute(element, "type");
    const type = given
      ? typeInAttribute(this.#schema, given.value, this.#uriOf)
      : (declaration?.type ?? anyType());
    const isUsable =
      type &&
      !(type.kind === "complex" && type.isAbstract) &&
      !(given && declaration && !mayHaveType(declaration, type));
    if (isUsable && !declaration?.isAbstract) return type;
    this.#refuseType(element, declaration, given?.value, type);
  }

  #refuseType(
    element: StoredElement,
    declaration: ElementDeclaration | undefined,
    given: string | undefined,
    type: TypeDefinition | undefined,
  ): void {
    const cause =
      given === undefined
        ? "has an abstract type"
        : type
          ? `cannot have the type ${show(given)}`
          : `has the type ${show(given)}, ${parseQName(trimSpace(given), this.#uriOf) ? "which the schema does not define" : "whose prefix is not declared"}`;
    this.#passOver(element, "type", () =>
      declaration?.isAbstract
        ? abstractElement(element, declaration)
        : `${tagName(element)} ${cause}; ${typeAdvice(this.#schema, element, declaration)}`,
    );
  }

  #isNil(element: StoredElement, { isNillable, value }: ElementDeclaration): boolean {
    const nil = xsiAttribute(element, "nil");
    if (!nil) return false;
    const isNil = parseBoolean(trimSpace(nil.value));
    let fault: string | undefined;
    if (!isNillable)
      fault = `cannot be nil; remove ${nil.name.text}, and give it its content or leave it out`;
    else if (isNil === undefined) fault = `has ${nil.name.text}=${show(nil.value)}; write true or false`;
    else if (isNil && value?.isFixed) fault = `cannot be nil; give it the value ${show(value.text)}`;
    else if (isNil && plainContent(element) !== "")
      fault = `is nil and has content; remove that, or ${nil.name.text}`;
    if (fault) this.#add("type", element, () => `${tagName(element)} ${fault}`);
    return isNil === true || (isNil === undefined && plainContent(element) === "");
  }

  #attributes(element: StoredElement, type: TypeDefinition, assessed: Assessed | undefined): void {
    const uses = type.kind === "complex" ? type.attributes : [];
    let required = 0;
    let meant: (AttributeUse | undefined)[] | undefined;
    for (let each = firstAttribute(element); each !== null; each = each.next) {
      const { prefix, local, text } = each.name;
      const uri = prefix === "" ? "" : requiredNamespace(element, each).uri;
      const own = attributeUse(type, uri, local);
      const use = own ?? globalAttribute(this.#schema, type, uri, local);
      if (own?.isRequired) required++;
      if (use) {
        // These two have been judged already, and so has the rest of the element by them.
        if (uri === XSI_URI && (local === "nil" || local === "type") && !assessed) continue;
        const value = this.#value(element, text, use.type, each.value, use.value, assessed !== undefined);
        assessed?.attributes.push({ uri, local, value });
      } else if (
        type.kind === "complex" &&
        allows(type.attributeWildcard, uri) &&
        type.attributeWildcard.process !== "strict"
      ) {
        assessed?.attributes.push({
          uri,
          local,
          value: this.#value(element, text, builtInType("anySimpleType"), each.value, undefined, true),
        });
      } else {
        meant ??= [];
        meant.push(this.#refuseAttribute(element, each.name, uri, uses));
      }
    }
    let hasDefaultReference = false;
    for (const use of uses) {
      if (use.isRequired) required--;
      hasDefaultReference ||= use.value !== undefined && use.type.hasIds;
    }
    if (required < 0 || assessed || hasDefaultReference)
      this.#absentAttributes(element, uses, meant, assessed);
  }

  /** Reports an attribute that has no place, and returns the one that it was likely meant for. */
  #refuseAttribute(
    element: StoredElement,
    name: Name,
    uri: string,
    uses: readonly AttributeUse[],
  ): AttributeUse | undefined {
    const meant = this.#report.isFull ? undefined : likelyMeant(name.local, uses, (use) => use.name);
    if (meant?.name === name.local)
      this.#add(
        "namespace",
        element,
        () => wrongNamespace(holderName(element, name.text), uri, meant.uri),
        name.text,
      );
    else this.#add("unknown", element, () => strayAttribute(element, name, uses, meant), name.text);
    return meant;
  }

  #absentAttributes(
    element: StoredElement,
    uses: readonly AttributeUse[],
    meant: unknown[] | undefined,
    assessed: Assessed | undefined,
  ): void {
    for (const use of uses) {
      const { uri, name: local, isRequired, type, value } = use;
      if (
        (!isRequired && !value) ||
        (uri ? findByUri(element, uri, local) : getAttribute(element, parseName(local)) !== undefined)
      )
        continue;
      if (isRequired && !meant?.includes(use))
        this.#add(
          "missing",
          element,
          () => `${tagName(element)} needs the attribute ${spell(element, use, true)}`,
        );
      const read = value && this.#value(element, local, type, value.text, undefined, true, value.uriOf);
      if (read) assessed?.attributes.push({ uri, local, value: read });
    }
  }

  /** Checks the content of an element that may hold only text. */
  #text(
    element: StoredElement,
    type: SimpleType,
    constraint: ValueConstraint | undefined,
    isWanted: boolean,
  ): SimpleValue | undefined {
    const content = plainContent(element);
    if (typeof content !== "string") {
      const child = content.find(isElement) as StoredElement;
      this.#passOver(
        child,
        "unknown",
        () =>
          `${tagName(child)} has no place in ${tagName(element)}, which holds only text; remove it, or escape it as text`,
      );
    } else if (content === "" && constraint) {
      return this.#value(element, undefined, type, constraint.text, undefined, isWanted, constraint.uriOf);
    } else {
      return this.#value(element, undefined, type, content, constraint, isWanted);
    }
  }

  /** Checks the text of `element` or the value of its `attribute`. The result may be left out unless it `isWanted`. */
  #value(
    element: StoredElement,
    attribute: string | undefined,
    type: SimpleType,
    text: string,
    constraint: ValueConstraint | undefined,
    isWanted: boolean,
    uriOf = this.#uriOf,
  ): SimpleValue | undefined {
    if (!isWanted && constraint === undefined && isSurelyValid(type, text)) return undefined;
    let read: SimpleValue | Fault;
    try {
      read = readValue(type, text, uriOf);
    } catch (error) {
      throw placed(error, element, attribute);
    }
    if (read.broken || (constraint?.isFixed && !equalsFixed(type, read, constraint))) {
      this.#refuseValue(element, attribute, type, text, read, constraint);
      return undefined;
    }
    if (type.hasIds) {
      this.#ids ??= new IdChecker(this.#report, this.#document);
      this.#ids.add(read, { element, attribute, order: this.#order });
    }
    return read;
  }

  #refuseValue(
    element: StoredElement,
    attribute: string | undefined,
    type: SimpleType,
    text: string,
    read: SimpleValue | Fault,
    constraint: ValueConstraint | undefined,
  ): void {
    const demand = (): string =>
      read.broken && !constraint?.isFixed ? demandOf(read) : `be ${show(constraint?.text)}`;
    const item = type.item && read.broken && read.type !== type ? read.text : undefined;
    this.#add(
      "value",
      element,
      () => badValue(holderName(element, attribute), text, demand(), item),
      attribute,
    );
  }

  /** Checks the content of an element that may hold elements, or nothing. */
  #content(
    element: StoredElement,
    type: ComplexType,
    constraint: ValueConstraint | undefined,
    inside: string,
    depth: number,
  ): void {
    const model = modelOf(type);
    const { matcher } = model;
    const terms = this.#terms;
    const first = terms.length;
    const content = contentOf(element);
    const isBare = type.particle === undefined;
    let text = typeof content === "string" && (isBare || !isBlank(content)) ? content : "";
    let state: ContentState | null = matcher.start(matcher.hasLargeCount ? countChildren(element) : 0);
    for (let child = firstChild(element); child !== null; child = nextSibling(child)) {
      if (isLeaf(child)) {
        const data = characterData(child.value, element);
        if (data !== undefined && text === "" && (isBare || !isBlank(data))) text = data;
      } else if (state !== null) {
        const transition = stepAt(state, child, inside);
        if (transition !== null) terms.push(transition.term);
        state = transition === null ? null : transition.state;
      }
    }
    if (type.isMixed ? constraint?.isFixed : text !== "") this.#checkOwnText(element, type, text, constraint);
    if (state?.mayEnd) {
      let index = first;
      for (let child = firstChild(element); child !== null; child = nextSibling(child))
        if (!isLeaf(child)) this.#child(child, terms[index++] as Term, inside, depth + 1);
    } else {
      this.#faultyChildren(element, model, inside, depth);
    }
    while (terms.length > first) terms.pop();
  }

  #checkOwnText(
    element: StoredElement,
    { isMixed, particle }: ComplexType,
    text: string,
    constraint: ValueConstraint | undefined,
  ): void {
    const content = plainContent(element);
    if (isMixed) {
      if (content !== "" && content !== constraint?.text)
        this.#add("value", element, () =>
          badValue(tagName(element), textContent(element), `be the text ${show(constraint?.text)} alone`),
        );
    } else if (typeof content === "string" || !isBlank(text)) {
      this.#add(
        "unknown",
        element,
        () =>
          `The text ${show(trimSpace(text) || text)} has no place in ${tagName(element)}, which ${particle ? "holds only elements" : "must be empty"}; remove it`,
      );
    }
  }

  /** Reports the mistakes among the children of `parent`, and checks each child that has a declaration. */
  #faultyChildren(parent: StoredElement, model: ContentModel, inside: string, depth: number): void {
    const report = this.#report;
    const children = namedChildren(parent, inside);
    const isCopy = (index: number): boolean =>
      areAlike(children[index - 1]?.element, children[index]?.element);
    // With tolerated problems, the one that counts may come after any number of them.
    const limit = report.isFull ? 0 : report.tolerated.length > 0 ? Infinity : 10 * MOST_PROBLEMS;
    const findings = new Map<number, Finding[]>();
    for (const finding of at(parent, () => diagnose(model, children, isCopy, limit))) {
      if (finding.kind === "missing")
        this.#add("missing", parent, describeFinding(parent, children, model.survey, finding)[1]);
      else addTo(findings, finding.at, finding);
    }
    for (const [index, { element, uri, local }] of children.entries()) {
      const wrongUri = this.#wrongUri;
      let term = model.survey.termFor(uri, local);
      for (const finding of findings.get(index) ?? []) {
        const [kind, message] = describeFinding(parent, children, model.survey, finding);
        if (kind !== "namespace" || uri !== wrongUri) report.add(kind, element, this.#order + 1, message);
        if (kind === "namespace") this.#wrongUri = uri;
        if (finding.kind === "unknown") term = finding.meant;
        // A copy would only repeat the IDs and the problems of its original.
        if (finding.kind === "repeated" && !report.tolerated.includes(kind) && isCopy(index))
          term = undefined;
      }
      if (term) this.#child(element, term, inside, depth + 1);
      else this.#skipped.push(element);
      this.#wrongUri = wrongUri;
    }
  }

  #add(kind: ProblemKind, element: StoredElement, message: () => string, attribute?: string): void {
    this.#report.add(kind, element, this.#order, message, attribute);
  }

  #passOver(element: StoredElement, kind: ProblemKind, message: () => string): void {
    this.#order++;
    this.#add(kind, element, message);
    this.#skipped.push(element);
  }

  #wasSkipped(value: string): boolean {
    this.#skippedValues ??= new Set();
    for (const top of this.#skipped.splice(0)) addValues(top, this.#skippedValues);
    return this.#skippedValues.has(value);
  }
}

function stepAt(state: ContentState, child: StoredElement, inside: string): Transition | null {
  try {
    return state.step(uriBelow(child, inside), nameOf(child).local);
  } catch (error) {
    throw placed(error, child);
  }
}

function countChildren(parent: StoredElement): number {
  let count = 0;
  for (let child = firstChild(parent); child !== null; child = nextSibling(child))
    if (!isLeaf(child)) count++;
  return count;
}

function equalsFixed(type: SimpleType, value: SimpleValue, { text, uriOf }: ValueConstraint): boolean {
  const fixed = readValue(type, text, uriOf);
  return !fixed.broken && keyOf(fixed) === keyOf(value);
}

/** Whether two siblings have the same name and start with the same text, so that one is likely a copy. */
function areAlike(left: StoredElement | undefined, right: StoredElement | undefined): boolean {
  const start = (element: StoredElement): string => {
    let text = "";
    let count = 0;
    visit(element, (each) => {
      const content = contentOf(each);
      if (++count < FEW)
        text += `<${nameOf(each).text} ${firstAttribute(each)?.value.slice(0, 100)}>${typeof content === "string" ? content.slice(0, 100) : ""}`;
      return count < FEW;
    });
    return text;
  };
  return (
    left !== undefined &&
    right !== undefined &&
    nameOf(left) === nameOf(right) &&
    start(left) === start(right)
  );
}

/** Adds the texts and the values of attributes at and below `top`. */
function addValues(top: StoredElement, values: Set<string>): void {
  visit(top, (element) => {
    const content = contentOf(element);
    if (typeof content === "string") values.add(trimSpace(content));
    for (let each = firstAttribute(element); each; each = each.next) values.add(trimSpace(each.value));
    return true;
  });
}

/** The first problems of `source`, apart from those of the `tolerated` kinds. */
export function findNotes(
  schema: Components,
  source: StoredElement | Document,
  tolerated?: readonly ProblemKind[],
): Note[] {
  const report = new ProblemReport(tolerated);
  if (isElement(source)) new Validator(schema, report).check(source);
  else new Validator(schema, report).check(source.root, source);
  return report.notes();
}
