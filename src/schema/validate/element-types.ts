// What `xsi:type` and `xsi:nil` say of an element.

import { show } from "../../base/errors.js";
import { trimSpace } from "../../syntax/characters.js";
import { plainContent } from "../../tree/plain-content.js";
import type { StoredElement } from "../../tree/storage.js";
import type { ElementDeclaration, TypeDefinition } from "../components/components.js";
import { anyType, mayHaveType } from "../components/derivation.js";
import { parseBoolean, parseQName } from "../datatypes/primitives.js";
import { typeInAttribute, xsiAttribute } from "./assessment.js";
import { abstractElement, typeAdvice } from "./messages.js";
import type { Validation } from "./validation.js";
import { tagName } from "./written-names.js";

/** The type to check `element` by. If that is in doubt, the element is reported and passed over. */
export function usableType(
  run: Validation,
  element: StoredElement,
  declaration: ElementDeclaration | undefined,
): TypeDefinition | undefined {
  const given = xsiAttribute(element, "type");
  const type = given ? typeInAttribute(run.schema, given.value, run.uriOf) : (declaration?.type ?? anyType());
  const isUsable =
    type &&
    !(type.kind === "complex" && type.isAbstract) &&
    !(given && declaration && !mayHaveType(declaration, type));
  if (isUsable && !declaration?.isAbstract) return type;
  refuseType(run, element, declaration, given?.value, type);
}

function refuseType(
  run: Validation,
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
        : `has the type ${show(given)}, ${parseQName(trimSpace(given), run.uriOf) ? "which the schema does not define" : "whose prefix is not declared"}`;
  run.passOver(element, "type", () =>
    declaration?.isAbstract
      ? abstractElement(element, declaration)
      : `${tagName(element)} ${cause}; ${typeAdvice(run.schema, element, declaration)}`,
  );
}

/** Whether `element` is nil. A nil that it may not have is reported. */
export function isNil(
  run: Validation,
  element: StoredElement,
  { isNillable, value }: ElementDeclaration,
): boolean {
  const nil = xsiAttribute(element, "nil");
  if (!nil) return false;
  const isNil = parseBoolean(trimSpace(nil.value));
  let fault: string | undefined;
  if (!isNillable) fault = `cannot be nil; remove ${nil.name.text}, and give it its content or leave it out`;
  else if (isNil === undefined) fault = `has ${nil.name.text}=${show(nil.value)}; write true or false`;
  else if (isNil && value?.isFixed) fault = `cannot be nil; give it the value ${show(value.text)}`;
  else if (isNil && plainContent(element) !== "")
    fault = `is nil and has content; remove that, or ${nil.name.text}`;
  if (fault) run.add("type", element, () => `${tagName(element)} ${fault}`);
  return isNil === true || (isNil === undefined && plainContent(element) === "");
}
