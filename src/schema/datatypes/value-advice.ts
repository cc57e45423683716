import { show } from "../../base/errors.js";
import { choicesNear, counted, FEW_CHOICES } from "../wording/phrases.js";
import type { BoundFacet } from "./simple-type.js";
import type { Fault } from "./simple-values.js";
import { brokenPatterns, readValue } from "./simple-values.js";

const BOUND_WORDS: Record<BoundFacet, string> = {
  minInclusive: "at least",
  minExclusive: "more than",
  maxInclusive: "at most",
  maxExclusive: "less than",
};

/** What a value must be in order not to have `fault`, in words that follow "it must". */
export function demandOf({ broken, type, text }: Fault, depth = 0): string {
  const { facets, primitive, builtIn, item, members = [] } = type;
  const unit = item ? "item" : primitive.name.endsWith("Binary") ? "byte" : "character";
  switch (broken) {
    case "form":
      return `be ${builtIn.form}`;
    case "union": {
      const faults =
        depth > 2 ? [] : members.slice(0, FEW_CHOICES).map((each) => readValue(each, text, () => undefined));
      const demands = new Set(faults.flatMap((each) => (each.broken ? demandOf(each, depth + 1) : [])));
      return [...demands].join(", or ") || "fit a member of its union";
    }
    case "pattern": {
      const sources = brokenPatterns(type, text)?.map(({ source }) => source) ?? [];
      return `match the pattern ${sources
        .slice(0, 3)
        .map((each) => (each.length > 300 ? `${each.slice(0, 300)}...` : each))
        .join(" or ")}`;
    }
    case "enumeration":
      return `be ${choicesNear(text, [...(facets.enumeration?.values() ?? [])], show)}`;
    case "length":
      return `have exactly ${counted(facets.length, unit)}`;
    case "minLength":
      return `have at least ${counted(facets.minLength, unit)}`;
    case "maxLength":
      return `have at most ${counted(facets.maxLength, unit)}`;
    case "totalDigits":
      return `have at most ${counted(facets.totalDigits, "digit")}`;
    case "fractionDigits":
      return `have at most ${counted(facets.fractionDigits, "decimal")}`;
    default:
      return `be ${BOUND_WORDS[broken]} ${facets[broken]?.text}`;
  }
}
