import { show } from "../../base/errors.js";
import { checkDepth, MAX_DEPTH } from "../../base/limits.js";
import { ExpandedNames } from "../../syntax/names.js";
import type { ModelGroup, Particle, TypeDefinition } from "../components/components.js";
import { isGroup, withSubstitutes } from "../components/derivation.js";
import { buildWildcard } from "./attributes.js";
import type { Construct } from "./constructs.js";
import { atConstruct, refuseSchema, refuseVersion } from "./constructs.js";
import type { Resolver } from "./resolver.js";
import { expectNameOrReference } from "./resolver.js";

/** The most particles in one content model, once its groups are expanded. */
const MOST_PARTICLES = 100_000;

/** A group of `particles`. Refuses one that is too large or too deep. */
export function modelGroup(from: Construct, kind: ModelGroup["kind"], particles: Particle[]): ModelGroup {
  let size = 1;
  let depth = 1;
  for (const { term } of particles) {
    if (term.kind === "all")
      refuseSchema(
        from,
        "An all group must be the whole content of a type in XSD 1.0, though XSD 1.1 allows more; use a sequence or a choice",
      );
    size += isGroup(term) ? term.size : 1;
    depth = Math.max(depth, isGroup(term) ? term.depth + 1 : 1);
  }
  if (size > MOST_PARTICLES)
    refuseSchema(
      from,
      `The groups of this content expand to more than ${MOST_PARTICLES} particles; simplify them`,
      "TOO_LARGE",
    );
  if (depth > MAX_DEPTH) atConstruct(from, () => checkDepth(depth));
  return { kind, particles, size, depth };
}

/** Makes the group of an `xs:sequence`, an `xs:choice` or an `xs:all`. */
export function buildModelGroup(resolver: Resolver, construct: Construct): ModelGroup {
  const particles: Particle[] = [];
  for (const child of construct.children) {
    const particle = buildParticle(resolver, child);
    if (construct.kind === "all" && particle.max > 1) refuseVersion(child, "A count above 1 in an all group");
    if (particle.max > 0) particles.push(particle);
  }
  return modelGroup(construct, construct.kind as ModelGroup["kind"], particles);
}

/** Makes the particle of an element, a wildcard, a group or a reference to one. */
export function buildParticle(resolver: Resolver, construct: Construct): Particle {
  const {
    kind,
    attributes: { ref, minOccurs = "1", maxOccurs = "1" },
  } = construct;
  const min = Math.abs(Number(minOccurs));
  const max = maxOccurs === "unbounded" ? Infinity : Math.abs(Number(maxOccurs));
  if (min > max)
    refuseSchema(construct, `minOccurs is ${minOccurs}, which exceeds maxOccurs, ${maxOccurs}; correct one`);
  let term: Particle["term"];
  if (kind === "element") {
    expectNameOrReference(construct, ["minOccurs", "maxOccurs"]);
    term = ref === undefined ? resolver.elementOf(construct) : resolver.elementNamed(construct, ref);
  } else if (kind === "any") {
    term = buildWildcard(construct);
  } else {
    term = ref === undefined ? resolver.groupOf(construct) : resolver.groupNamed(construct, ref);
  }
  if (term.kind === "all" && max !== 1)
    refuseSchema(construct, "An all group must have maxOccurs 1; use a choice to repeat");
  return { min, max, term };
}

/** Refuses a content model in which [one name has two types](https://www.w3.org/TR/xmlschema-1/#cos-element-consistent). */
export function checkConsistentElements(from: Construct, particle: Particle): void {
  const types = new ExpandedNames<TypeDefinition>();
  const terms = new Set([particle.term]);
  for (const term of terms) {
    if (isGroup(term)) for (const each of term.particles) terms.add(each.term);
    if (term.kind !== "element") continue;
    for (const { uri, name, type } of withSubstitutes(term)) {
      if ((types.get(uri, name) ?? type) !== type)
        refuseSchema(
          from,
          `The element ${show(name)} has two types in one content; give both the same named type`,
        );
      types.set(uri, name, type);
    }
  }
}
