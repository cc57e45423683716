import { replaceRuns } from "./characters.js";

/** What the subset says of the attributes of one element name. */
export interface AttributeList {
  /** For each declared attribute, whether its value is tokens, between which spaces are collapsed. */
  readonly tokenized: Map<string, boolean>;
  readonly defaults: Map<string, string>;
}

/** The attribute lists of a subset, by element name. */
export type AttributeLists = Map<string, AttributeList>;

/** A value that is made of tokens, as a parser reports it: https://www.w3.org/TR/xml/#AVNormalize */
export function collapseSpaces(value: string): string {
  return replaceRuns(value, / +/g, " ").replace(/^ | $/g, "");
}
