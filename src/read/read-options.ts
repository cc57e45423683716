import { BOOLEAN, isRecord, type Rule } from "../base/arguments.js";
import type { MaXMLError } from "../base/errors.js";
import { ENCODING, type Encoding } from "../encodings/charsets.js";
import type { NamespaceBindings, PathVariables } from "../path/name-test.js";
import type { ScanSettings } from "../scanner/handler.js";
import { isValidText } from "../syntax/characters.js";

/** Options for `parseFragment`. */
export interface FragmentOptions {
  /** Drops the line breaks and indentation between markup, so that `pretty` can indent anew. */
  dropBlanks?: boolean | undefined;
  /** Text for entities that are undeclared or external: `{ nbsp: "\u00a0" }`. */
  entities?: Readonly<Record<string, string>> | undefined;
  /** Gives each element its `position`. */
  positions?: boolean | undefined;
  /** Mends common small faults, such as a bare `&`. A function is told of each, and may throw to refuse it. */
  repair?: boolean | ((error: MaXMLError) => void) | undefined;
}

/** Options for `parse`. */
export interface ParseOptions extends FragmentOptions {
  /** The name of an encoding, or a plug-in, that overrides what the bytes say. */
  encoding?: string | Encoding | undefined;
}

/** Options for `records`. */
export interface RecordOptions extends ParseOptions {
  /** Binds the prefixes of the path, so that they match by URI. */
  namespaces?: NamespaceBindings | undefined;
  /** The values of the `$variables` in the path. */
  variables?: PathVariables | undefined;
}

/** What each option of `parse` may be. */
export const PARSE_RULES: Record<keyof ParseOptions, Rule> = {
  dropBlanks: BOOLEAN,
  entities: [
    (value) =>
      isRecord(value) && Object.values(value).every((text) => typeof text === "string" && isValidText(text)),
    "an object of text that XML can carry",
  ],
  encoding: ENCODING,
  positions: BOOLEAN,
  repair: [(value) => typeof value === "boolean" || typeof value === "function", "true, false or a function"],
};

/** The scanner's settings for checked options. `size` is that of the whole input. */
export function scanSettings(options: FragmentOptions | undefined, size: number | undefined): ScanSettings {
  return {
    entities: options?.entities,
    positions: options?.positions,
    repair: options?.repair ?? false,
    size,
  };
}
