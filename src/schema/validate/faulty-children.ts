import { FEW } from "../../base/limits.js";
import { addTo } from "../../base/lists.js";
import { at } from "../../tree/place.js";
import type { StoredElement } from "../../tree/storage.js";
import { contentOf, firstAttribute, nameOf, visit } from "../../tree/storage.js";
import type { Term } from "../components/components.js";
import type { ContentModel } from "../content/content-model.js";
import type { Finding } from "../content/diagnosis.js";
import { diagnose } from "../content/diagnosis.js";
import { describeFinding } from "./messages.js";
import { MOST_PROBLEMS } from "./problems.js";
import type { Validation } from "./validation.js";
import type { NamedChild } from "./written-names.js";
import { namedChildren } from "./written-names.js";

/** The children of an element that do not fit their model. A child's mistakes are reported when its turn comes. */
export class FaultyChildren {
  /** The namespace that the last child or one of its ancestors was reported for. The same mistake below is not reported again. */
  wrongUri: string | undefined;
  readonly #outerWrongUri: string | undefined;
  readonly #run: Validation;
  readonly #parent: StoredElement;
  readonly #model: ContentModel;
  readonly #children: NamedChild[];
  readonly #findings = new Map<number, Finding[]>();

  /** Reports the children that `parent` lacks. */
  constructor(
    run: Validation,
    parent: StoredElement,
    model: ContentModel,
    inside: string,
    wrongUri: string | undefined,
  ) {
    const { report } = run;
    const children = namedChildren(parent, inside);
    this.#outerWrongUri = wrongUri;
    this.#run = run;
    this.#parent = parent;
    this.#model = model;
    this.#children = children;
    // With tolerated problems, the one that counts may come after any number of them.
    const limit = report.isFull ? 0 : report.tolerated.length > 0 ? Infinity : 10 * MOST_PROBLEMS;
    for (const finding of at(parent, () =>
      diagnose(model, children, (index) => this.#isCopy(index), limit),
    )) {
      if (finding.kind === "missing")
        run.add("missing", parent, describeFinding(parent, children, model.survey, finding)[1]);
      else addTo(this.#findings, finding.at, finding);
    }
  }

  /** Reports the mistakes of the child at `index`, and returns the term to check it by, if there is one. */
  report(index: number): Term | undefined {
    const { report, order, skipped } = this.#run;
    const { survey } = this.#model;
    const { element, uri, local } = this.#children[index] as NamedChild;
    let term = survey.termFor(uri, local);
    this.wrongUri = this.#outerWrongUri;
    for (const finding of this.#findings.get(index) ?? []) {
      const [kind, message] = describeFinding(this.#parent, this.#children, survey, finding);
      if (kind !== "namespace" || uri !== this.#outerWrongUri) report.add(kind, element, order + 1, message);
      if (kind === "namespace") this.wrongUri = uri;
      if (finding.kind === "unknown") term = finding.meant;
      // A copy would only repeat the IDs and the problems of its original.
      if (finding.kind === "repeated" && !report.tolerated.includes(kind) && this.#isCopy(index))
        term = undefined;
    }
    if (!term) skipped.push(element);
    return term;
  }

  #isCopy(index: number): boolean {
    return areAlike(this.#children[index - 1]?.element, this.#children[index]?.element);
  }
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
