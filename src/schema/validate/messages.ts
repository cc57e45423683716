// The words for problems. Each names things as the document spells them, and says what to do.

import type { ProblemKind } from "../../base/errors.js";
import { show } from "../../base/errors.js";
import type { Name } from "../../syntax/names.js";
import type { StoredElement } from "../../tree/storage.js";
import { nameOf, parentOf } from "../../tree/storage.js";
import type { AttributeUse, Components, ElementDeclaration, Term } from "../components/components.js";
import { mayHaveType, withSubstitutes } from "../components/derivation.js";
import { describeWildcard } from "../components/wildcards.js";
import type { Survey } from "../content/content-model.js";
import type { Finding } from "../content/diagnosis.js";
import { byNearness, likelyMeant } from "../wording/nearest.js";
import { alternatives, choicesNear, FEW_CHOICES, namespaceWords } from "../wording/phrases.js";
import { xsiAttribute } from "./assessment.js";
import type { NamedChild } from "./written-names.js";
import { spell, tagName } from "./written-names.js";

/** What can stand for `terms` in `parent`. */
function spellTerms(parent: StoredElement, terms: readonly Term[]): string[] {
  const spelled = terms.flatMap((term) => {
    if (term.kind === "wildcard") return `an element in ${describeWildcard(term)}`;
    return withSubstitutes(term).flatMap((each) => (each.isAbstract ? [] : `<${spell(parent, each)}>`));
  });
  return [...new Set(spelled)];
}

/** The message for a name whose local part is right. */
export function wrongNamespace(name: string, actual: string, expected: string): string {
  return `${name} is in ${namespaceWords(actual)}; it must ${expected ? `be in ${namespaceWords(expected)}` : "have no namespace"}`;
}

/** The kind and the message for a mistake among the `children` of `parent`. */
export function describeFinding(
  parent: StoredElement,
  children: readonly NamedChild[],
  survey: Survey,
  finding: Finding,
): [ProblemKind, () => string] {
  const nameAt = (index: number): string => tagName((children[index] as NamedChild).element);
  const { at } = finding;
  switch (finding.kind) {
    case "order": {
      const { side, sibling } = finding;
      const members = survey.members.map(({ declaration }) => declaration);
      return [
        "order",
        () =>
          sibling === undefined
            ? `${nameAt(at)} cannot stand here; the order in ${tagName(parent)} is ${spellTerms(parent, members).slice(0, 30).join(", ")}`
            : `${nameAt(at)} must come ${side} ${nameAt(sibling)}`,
      ];
    }
    case "missing":
      return [
        "missing",
        () => {
          const choices = spellTerms(parent, finding.choices);
          const place =
            at < children.length ? ` before ${nameAt(at)}` : at > 0 ? ` after ${nameAt(at - 1)}` : "";
          return choices.length
            ? `${tagName(parent)} needs ${choices.length > 1 ? "one of " : ""}${alternatives(choices)}${place}`
            : `No content is valid for ${tagName(parent)}; leave it out`;
        },
      ];
    case "repeated":
      return [
        "repeated",
        () =>
          `${nameAt(at)} may come ${finding.limit === 1 ? "only once" : `at most ${finding.limit} times`} here in ${tagName(parent)}; remove the rest`,
      ];
    case "rival":
      return [
        "repeated",
        () => `${nameAt(at)} cannot stand together with ${nameAt(finding.sibling)}; remove one of the two`,
      ];
    case "unknown":
      return describeStray(parent, children[at] as NamedChild, survey, finding);
  }
}

function describeStray(
  parent: StoredElement,
  { element, uri, local }: NamedChild,
  { members, wildcards }: Survey,
  { meant, choices }: Finding & { kind: "unknown" },
): [ProblemKind, () => string] {
  if (meant?.name === local) return ["namespace", () => wrongNamespace(tagName(element), uri, meant.uri)];
  return [
    "unknown",
    () => {
      const start = `${tagName(element)} has no place in ${tagName(parent)}`;
      if (meant) return `${start}; did you mean <${spell(parent, meant)}>?`;
      const declarations = byNearness(local, members, ({ declaration }) => declaration.name).map(
        ({ declaration }) => declaration,
      );
      const all = [...declarations, ...wildcards.map(({ wildcard }) => wildcard)];
      const allowed = spellTerms(
        parent,
        all.length > FEW_CHOICES && choices.length > 0 && choices.length <= FEW_CHOICES ? choices : all,
      );
      return allowed.length
        ? `${start}; remove it, or write ${alternatives(allowed)}`
        : `${start}, which takes no elements; remove it`;
    },
  ];
}

/** The kind and the message for an element that needs a global declaration and has none. */
export function describeUndeclared(
  { elements, roots }: Components,
  element: StoredElement,
  uri: string,
): [ProblemKind, () => string] {
  const { local } = nameOf(element);
  const all = [...elements.values()];
  const namesake = all.find(({ name }) => name === local);
  if (namesake) return ["namespace", () => wrongNamespace(tagName(element), uri, namesake.uri)];
  return [
    "unknown",
    () => {
      const meant = likelyMeant(local, all, ({ name }) => name);
      const isTop = parentOf(element) === null;
      const others = byNearness(local, roots.length ? roots : all, ({ name }) => name);
      const advice = meant
        ? `did you mean <${spell(element, meant)}>?`
        : isTop && others.length
          ? `the top element must be ${alternatives(spellTerms(element, others))}`
          : `load the schema for ${namespaceWords(uri)} too, or remove it`;
      return `The schema does not declare ${tagName(element)}; ${advice}`;
    },
  ];
}

/** The message for an attribute that `element` cannot have. `uses` are those that it can. */
export function strayAttribute(
  element: StoredElement,
  { text, local }: Name,
  uses: readonly AttributeUse[],
  meant: AttributeUse | undefined,
): string {
  const allowed = byNearness(local, uses, ({ name }) => name).map((use) => spell(element, use, true));
  const advice = meant
    ? `did you mean ${spell(element, meant, true)}?`
    : allowed.length
      ? `remove it, or write ${alternatives(allowed)}`
      : "remove it";
  return `The attribute ${text} has no place on ${tagName(element)}; ${advice}`;
}

/** What holds a value, at the start of a sentence. */
export function holderName(element: StoredElement, attribute: string | undefined): string {
  return attribute === undefined ? tagName(element) : `The attribute ${attribute} of ${tagName(element)}`;
}

/** The message for a value that is not valid. `demand` follows "it must". */
export function badValue(holder: string, text: string, demand: string, item?: string): string {
  const found =
    text === "" ? "is empty" : `is ${show(text)}${text.length > 80 ? ` (${text.length} characters)` : ""}`;
  return `${holder} ${found}; ${item === undefined ? "it" : `its item ${show(item)}`} must ${demand}`;
}

/** The types that `xsi:type` may name for an element of `declaration`, as advice. */
export function typeAdvice(
  { types }: Components,
  element: StoredElement,
  declaration: ElementDeclaration | undefined,
): string {
  const candidates = new Set([...(declaration ? [declaration.type] : []), ...types.values()]);
  const names = [...candidates].flatMap((type) => {
    const fits =
      type.name &&
      !(type.kind === "complex" && type.isAbstract) &&
      (!declaration || mayHaveType(declaration, type));
    return fits ? spell(element, { uri: type.uri, name: type.name }) : [];
  });
  const given = xsiAttribute(element, "type")?.value ?? "";
  return names.length
    ? `xsi:type must be ${choicesNear(given, names, String)}`
    : "the schema has no type that xsi:type could name here";
}

/** The message for an element that stands for a substitution group. */
export function abstractElement(element: StoredElement, declaration: ElementDeclaration): string {
  const choices = spellTerms(element, [declaration]);
  return `${tagName(element)} is abstract; ${choices.length ? `write ${alternatives(choices)} in its place` : "load a schema with a member of its substitution group"}`;
}
