import type { Namespace } from "../namespaces/namespace.js";
import type { Name } from "../syntax/names.js";
import type { Extra } from "./storage.js";

/**
 * What elements of one name nearly always have in common. Sharing it takes a third off each element, and building a
 * large tree costs what the garbage collector has to copy.
 */
export interface Traits {
  readonly name: Name;
  /** `null` for an unprefixed name that follows the default namespace of where it stands. */
  readonly namespace: Namespace | null;
  readonly flags: number;
  /** With this, the traits belong to one element. */
  readonly extra: Extra | null;
}

/** Traits with these parts: shared ones, unless there is an `extra`. */
export function traitsFor(
  name: Name,
  namespace: Namespace | null,
  flags: number,
  extra: Extra | null,
): Traits {
  const slot = 2 * flags + (namespace ? 1 : 0);
  const shared = extra ? undefined : name.traits[slot];
  if (shared && shared.namespace === namespace) return shared;
  const traits = { name, namespace, flags, extra };
  if (!extra) name.traits[slot] = traits;
  return traits;
}
