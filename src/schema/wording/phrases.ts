import { byNearness } from "./nearest.js";

/** A message lists up to this many choices in full. */
export const FEW_CHOICES = 8;

/** `3 digits`, `1 digit`. */
export function counted(count: number | undefined, unit: string): string {
  return `${count} ${unit}${count === 1 ? "" : "s"}`;
}

/** `a, b or c`. A long list is cut short. */
export function alternatives(choices: readonly string[]): string {
  const shown =
    choices.length > FEW_CHOICES
      ? [...choices.slice(0, FEW_CHOICES), `${choices.length - FEW_CHOICES} more`]
      : choices;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} or ${shown.at(-1)}` : (shown[0] ?? "");
}

/** All `choices` if they are few, and otherwise those nearest to `given`. */
export function choicesNear(
  given: string,
  choices: readonly string[],
  spell: (choice: string) => string,
): string {
  if (choices.length <= FEW_CHOICES) return alternatives(choices.map(spell));
  return `one of ${choices.length}, such as ${alternatives(byNearness(given, choices, String).slice(0, 3).map(spell))}`;
}

/** `the namespace "urn:a"`, or `no namespace`. The URI is not cut short, since it is what the user has to copy. */
export function namespaceWords(uri: string): string {
  return uri ? `the namespace ${JSON.stringify(uri.slice(0, 500))}` : "no namespace";
}
