import { checkOptions, type Rule, STRING } from "../base/arguments.js";
import { fail, show } from "../base/errors.js";
import { externalId } from "../syntax/markup.js";
import { isNode, type XmlNode } from "./node.js";

/** A document type declaration. */
export interface Doctype {
  /** Must be the root's name, which is also the default. A parsed doctype may have another. */
  name?: string | undefined;
  /** The public identifier. It needs a `systemId`. */
  publicId?: string | undefined;
  /** The system identifier. */
  systemId?: string | undefined;
  /** The internal subset, as a `raw()` node. */
  subset?: XmlNode | undefined;
}

const RULES: Record<string, Rule> = {
  name: STRING,
  publicId: STRING,
  systemId: STRING,
  subset: [() => true, ""],
};

/** Checks a doctype, and returns a copy that later changes to the user's object do not reach. */
export function checkDoctype(doctype: Doctype): Doctype {
  checkOptions(doctype, RULES);
  const { name, publicId, systemId, subset } = doctype;
  externalId(publicId, systemId);
  if (subset !== undefined && !(isNode(subset) && subset.kind === "raw")) {
    fail(
      "INVALID_CONTENT",
      `A doctype's subset is unchecked markup; pass it as raw(...), not as ${show(subset)}`,
    );
  }
  return Object.freeze({ name, publicId, systemId, subset });
}

/** Refuses a doctype that names another element than the root. */
export function checkDoctypeName({ name }: Doctype, root: string): void {
  if (name !== undefined && name !== root) {
    fail(
      "INVALID_CONTENT",
      `The doctype is named ${show(name)} but the root is ${show(root)}; make them agree`,
    );
  }
}
