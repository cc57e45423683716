import { show } from "../../base/errors.js";
import { builtInType } from "../datatypes/built-ins.js";
import type { SimpleType } from "../datatypes/simple-type.js";
import { derive, noFacets } from "../datatypes/simple-type.js";
import type { Construct } from "./constructs.js";
import { derivationSet, refuseSchema } from "./constructs.js";
import { restrictFacets } from "./facets.js";
import type { Resolver } from "./resolver.js";
import { expectNotFinal, expectSimple, givenType } from "./resolver.js";

/** The most members of a union, with those of the unions in it. A value may be tried against each. */
const MOST_MEMBERS = 1000;

/** Makes the type that an `xs:simpleType` defines. */
export function buildSimpleType(resolver: Resolver, construct: Construct): SimpleType {
  const {
    attributes: { name },
    document,
    element,
  } = construct;
  const own = {
    uri: document.targetNamespace,
    name,
    final: name ? derivationSet(construct, "final") : [],
    source: element,
  };
  const way = construct.children[0] as Construct;
  if (way.kind === "union")
    return derive(builtInType("anySimpleType"), { ...own, members: membersOf(resolver, way) });
  const attribute = way.kind === "list" ? "itemType" : "base";
  const type = expectSimple(
    way,
    givenType(resolver, way, attribute) ??
      refuseSchema(way, `A ${way.kind} needs the attribute ${attribute}, or a simpleType inside`),
  );
  expectNotFinal(way, type, way.kind);
  if (way.kind === "list") {
    if (holdsList(type)) refuseSchema(way, "The items of a list cannot be lists; give it another itemType");
    return derive(builtInType("anySimpleType"), { ...own, item: type, facets: noFacets("collapse") });
  }
  if (!type.base) refuseSchema(way, `${show(type.name)} cannot be restricted; take string as the base`);
  return derive(type, { ...own, facets: restrictFacets(resolver, way, type) });
}

function membersOf(resolver: Resolver, union: Construct): SimpleType[] {
  const named = (union.attributes.memberTypes?.match(/\S+/g) ?? []).map((text) =>
    resolver.typeNamed(union, text),
  );
  const members = [...named, ...union.children.map((child) => resolver.typeOf(child))].map((type) =>
    expectSimple(union, type),
  );
  for (const member of members) expectNotFinal(union, member, "union");
  if (!members.length) refuseSchema(union, "A union needs the attribute memberTypes, or a simpleType inside");
  if (countMembers(members) > MOST_MEMBERS)
    refuseSchema(
      union,
      `The union has more than ${MOST_MEMBERS} members, with those of its unions; simplify it`,
      "TOO_LARGE",
    );
  return members;
}

function countMembers(members: readonly SimpleType[]): number {
  return members.reduce(
    (count, each) => count + 1 + countMembers(each.item ? [each.item] : (each.members ?? [])),
    0,
  );
}

function holdsList({ item, members }: SimpleType): boolean {
  return item !== undefined || members?.some(holdsList) === true;
}
