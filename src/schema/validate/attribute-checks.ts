import { requiredNamespace } from "../../output/declaration-planner.js";
import { XSI_URI } from "../../syntax/declarations.js";
import type { Name } from "../../syntax/names.js";
import { findByUri } from "../../tree/attributes.js";
import type { StoredElement } from "../../tree/storage.js";
import { firstAttribute } from "../../tree/storage.js";
import type { AttributeUse, TypeDefinition } from "../components/components.js";
import { allows } from "../components/wildcards.js";
import { builtInType } from "../datatypes/built-ins.js";
import { lackingFirst, likelyMeant } from "../wording/nearest.js";
import { attributeUse, globalAttribute } from "./assessment.js";
import type { Assessed } from "./keys.js";
import { holderName, strayAttribute, wrongNamespace } from "./messages.js";
import type { Validation } from "./validation.js";
import { checkValue } from "./value-checks.js";
import { spell, tagName } from "./written-names.js";

/** Checks the attributes of `element`, and reports those that it lacks. Their values go into `assessed`. */
export function checkAttributes(
  run: Validation,
  element: StoredElement,
  type: TypeDefinition,
  assessed: Assessed | undefined,
): void {
  const uses = type.kind === "complex" ? type.attributes : [];
  let required = 0;
  let meant: (AttributeUse | undefined)[] | undefined;
  for (let each = firstAttribute(element); each !== null; each = each.next) {
    const { prefix, local, text } = each.name;
    const uri = prefix === "" ? "" : requiredNamespace(element, each).uri;
    const own = attributeUse(type, uri, local);
    const use = own ?? globalAttribute(run.schema, type, uri, local);
    if (own?.isRequired) required++;
    if (use) {
      // These two have been judged already, and so has the rest of the element by them.
      if (uri === XSI_URI && (local === "nil" || local === "type") && !assessed) continue;
      const value = checkValue(run, element, text, use.type, each.value, use.value, assessed !== undefined);
      assessed?.attributes.push({ uri, local, value });
    } else if (
      type.kind === "complex" &&
      allows(type.attributeWildcard, uri) &&
      type.attributeWildcard.process !== "strict"
    ) {
      assessed?.attributes.push({
        uri,
        local,
        value: checkValue(run, element, text, builtInType("anySimpleType"), each.value, undefined, true),
      });
    } else {
      meant ??= [];
      meant.push(refuseAttribute(run, element, each.name, uri, uses));
    }
  }
  let hasDefaultReference = false;
  for (const use of uses) {
    if (use.isRequired) required--;
    hasDefaultReference ||= use.value !== undefined && use.type.hasIds;
  }
  if (required < 0 || assessed || hasDefaultReference)
    checkAbsentAttributes(run, element, uses, meant, assessed);
}

/** Reports an attribute that has no place, and returns the one that it was likely meant for. */
function refuseAttribute(
  run: Validation,
  element: StoredElement,
  name: Name,
  uri: string,
  uses: readonly AttributeUse[],
): AttributeUse | undefined {
  const candidates = run.report.isFull
    ? []
    : lackingFirst(uses, (use) => Boolean(findByUri(element, use.uri, use.name)));
  const meant = likelyMeant(name.local, candidates, (use) => use.name);
  if (meant?.name === name.local)
    run.add(
      "namespace",
      element,
      () => wrongNamespace(holderName(element, name.text), uri, meant.uri),
      name.text,
    );
  else run.add("unknown", element, () => strayAttribute(element, name, uses, meant), name.text);
  return meant;
}

function checkAbsentAttributes(
  run: Validation,
  element: StoredElement,
  uses: readonly AttributeUse[],
  meant: unknown[] | undefined,
  assessed: Assessed | undefined,
): void {
  for (const use of uses) {
    const { uri, name: local, isRequired, type, value } = use;
    if ((!isRequired && !value) || findByUri(element, uri, local)) continue;
    if (isRequired && !meant?.includes(use))
      run.add(
        "missing",
        element,
        () => `${tagName(element)} needs the attribute ${spell(element, use, true)}`,
      );
    const read = value && checkValue(run, element, local, type, value.text, undefined, true, value.uriOf);
    if (read) assessed?.attributes.push({ uri, local, value: read });
  }
}
