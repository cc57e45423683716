import { show } from "../../base/errors.js";
import { NCNAME } from "../../syntax/names.js";
import type { IdentityConstraint, IdentityPath, PathName } from "../components/components.js";
import type { Construct } from "./constructs.js";
import { refuseSchema, urisAt } from "./constructs.js";

const STEP = /* @__PURE__ */ (() =>
  new RegExp(`^ ?(?:\\.|(@|attribute ?::|child ?::)? ?(?:(${NCNAME}):)?(\\*|${NCNAME})) ?$`))();

/** Makes an `xs:unique`, an `xs:key` or an `xs:keyref`. What it refers to is set later. */
export function buildIdentityConstraint(construct: Construct): IdentityConstraint {
  const [selector, ...fields] = construct.children;
  return {
    kind: construct.kind as IdentityConstraint["kind"],
    uri: construct.document.targetNamespace,
    name: construct.attributes.name ?? "",
    selector: pathsOf(selector as Construct),
    fields: fields.map((field) => ({ text: field.attributes.xpath ?? "", paths: pathsOf(field) })),
    refer: undefined,
  };
}

/** Reads the [small part of XPath](https://www.w3.org/TR/xmlschema-1/#coss-identity-constraint) that a selector or a field may use. */
function pathsOf(construct: Construct): IdentityPath[] {
  const {
    kind,
    attributes: { xpath = "" },
  } = construct;
  const refuse = (cause: string): never => refuseSchema(construct, `The ${kind} ${show(xpath)} ${cause}`);
  return xpath.split("|").map((branch) => {
    const [start = ""] = /^ ?\. ?\/\//.exec(branch) ?? [];
    const steps: PathName[] = [];
    let attribute: PathName | undefined;
    for (const step of branch.slice(start.length).split("/")) {
      const [isStep, axis = "", prefix, local] = STEP.exec(step) ?? [];
      const isAttribute = /^[@a]/.test(axis);
      if (!isStep || attribute || (isAttribute && kind === "selector"))
        refuse(
          `is no path that XML Schema allows; write names with / between them, perhaps after .//${kind === "field" ? " and before /@name" : ""}`,
        );
      if (!local) continue;
      const uri = prefix
        ? (urisAt(construct)(prefix) ?? refuse(`uses the prefix ${prefix}; declare it`))
        : local === "*"
          ? undefined
          : "";
      const name = { uri, local: local === "*" ? undefined : local };
      if (isAttribute) attribute = name;
      else steps.push(name);
    }
    return { isDeep: start !== "", steps, attribute };
  });
}
