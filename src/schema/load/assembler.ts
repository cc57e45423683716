import { show } from "../../base/errors.js";
import { checkDepth, MAX_DEPTH, ROUND } from "../../base/limits.js";
import { parseName } from "../../syntax/names.js";
import { getAttribute } from "../../tree/attributes.js";
import type { StoredElement } from "../../tree/storage.js";
import { parentOf } from "../../tree/storage.js";
import type {
  AttributeUse,
  Components,
  ElementDeclaration,
  IdentityConstraint,
  ModelGroup,
  Particle,
  TypeDefinition,
} from "../components/components.js";
import { anyType, builtInDefinition } from "../components/derivation.js";
import { expandedName } from "../datatypes/primitives.js";
import { buildAttribute, buildAttributeSet } from "./attributes.js";
import { buildComplexType } from "./complex-types.js";
import type { Construct } from "./constructs.js";
import { atConstruct, refuseSchema } from "./constructs.js";
import type { Definitions, SymbolSpace } from "./definitions.js";
import { buildElement, finishElement, headsOf, linkElement } from "./elements.js";
import type { Gatherer } from "./gatherer.js";
import { buildIdentityConstraint } from "./identity-constraints.js";
import { buildModelGroup, checkConsistentElements } from "./particles.js";
import type { AttributeSet, Resolver } from "./resolver.js";
import { buildSimpleType } from "./simple-types.js";

/** Stands for a component while it is being made. */
const UNFINISHED = Symbol();

/** Is thrown to empty the stack. The definitions that were open are then made again, the innermost first. */
const NEXT_ROUND = Symbol();

/** Turns the gathered definitions into components, and checks them. */
export function assemble(gatherer: Gatherer): Components {
  return new Assembler(gatherer).components();
}

class Assembler implements Resolver {
  readonly #gatherer: Gatherer;
  readonly #definitions: Definitions;
  readonly #made = new Map<Construct, unknown>();
  /** Their types are found last, so that a chain of elements and types takes no recursion. */
  readonly #elements = new Map<Construct, ElementDeclaration>();
  readonly #particles = new Map<Construct, Particle>();
  /** Each of these makes a component that the one before it needs. */
  readonly #open: (() => void)[] = [];
  #roundEnd = 0;

  constructor(gatherer: Gatherer) {
    this.#gatherer = gatherer;
    this.#definitions = gatherer.definitions;
  }

  components(): Components {
    const { named, prefixes } = this.#gatherer;
    const elements = new Map<string, ElementDeclaration>();
    const attributes = new Map<string, AttributeUse>();
    const types = new Map<string, TypeDefinition>();
    const roots: ElementDeclaration[] = [];
    for (const construct of this.#definitions.all.values()) {
      const {
        kind,
        document,
        attributes: { name = "" },
      } = construct;
      const key = expandedName(document.targetNamespace, name);
      if (kind === "element") {
        elements.set(key, this.elementOf(construct));
        if (named.has(document.file)) roots.push(this.elementOf(construct));
      } else if (kind === "attribute") {
        attributes.set(key, this.#once(construct, buildAttribute));
      } else if (kind === "group") {
        this.groupOf(construct.children[0] as Construct);
      } else if (kind === "attributeGroup") {
        this.#once(construct, buildAttributeSet);
      } else if (kind === "notation") {
        if ((construct.attributes.public ?? construct.attributes.system) === undefined)
          refuseSchema(construct, "A notation needs the attribute public or system");
      } else if (!builtInDefinition(document.targetNamespace, name)) {
        types.set(key, this.typeOf(construct));
      }
    }
    this.#finishElements();
    this.#addIdentityConstraints();
    for (const [construct, particle] of this.#particles) checkConsistentElements(construct, particle);
    return { elements, attributes, types, roots, prefixes };
  }

  typeNamed(from: Construct, text: string): TypeDefinition {
    const [uri, local] = this.#definitions.nameIn(from, text);
    return builtInDefinition(uri, local) ?? this.typeOf(this.#definitions.find("type", from, uri, local));
  }

  typeOf(construct: Construct): TypeDefinition {
    if (construct.kind === "simpleType") return this.#once(construct, buildSimpleType);
    const type = this.#once(construct, buildComplexType);
    if (type.particle) this.#particles.set(construct, type.particle);
    return type;
  }

  elementNamed(from: Construct, text: string): ElementDeclaration {
    return this.elementOf(this.#find("element", from, text));
  }

  elementOf(construct: Construct): ElementDeclaration {
    const declaration = this.#elements.get(construct) ?? buildElement(construct);
    this.#elements.set(construct, declaration);
    return declaration;
  }

  attributeNamed(from: Construct, text: string): AttributeUse {
    return this.#once(this.#find("attribute", from, text), buildAttribute);
  }

  groupNamed(from: Construct, text: string): ModelGroup {
    return this.groupOf(this.#find("group", from, text).children[0] as Construct);
  }

  groupOf(construct: Construct): ModelGroup {
    return this.#once(construct, buildModelGroup);
  }

  attributeGroupNamed(from: Construct, text: string): AttributeSet {
    return this.#once(this.#find("attributeGroup", from, text), buildAttributeSet);
  }

  expectNotation(from: Construct, text: string): void {
    this.#find("notation", from, text);
  }

  #find(space: SymbolSpace, from: Construct, text: string): Construct {
    return this.#definitions.find(space, from, ...this.#definitions.nameIn(from, text));
  }

  /** What `build` makes of `construct`. Refuses a definition that needs itself. */
  #once<T>(construct: Construct, build: (resolver: Resolver, construct: Construct) => T): T {
    const known = this.#made.get(construct);
    if (known === UNFINISHED) {
      const name =
        construct.attributes.name ??
        getAttribute(parentOf(construct.element) as StoredElement, parseName("name"));
      refuseSchema(construct, `The definition of ${show(name)} depends on itself; break the cycle`);
    }
    if (known) return known as T;
    const open = this.#open;
    const depth = open.push(() => {
      this.#made.set(construct, build(this, construct));
      open.pop();
    });
    if (depth > MAX_DEPTH) atConstruct(construct, () => checkDepth(depth));
    this.#made.set(construct, UNFINISHED);
    if (depth === 1) this.#makeInRounds();
    else if (depth < this.#roundEnd) open.at(-1)?.();
    else throw NEXT_ROUND;
    return this.#made.get(construct) as T;
  }

  #makeInRounds(): void {
    const open = this.#open;
    while (open.length > 0) {
      this.#roundEnd = open.length + ROUND;
      try {
        open.at(-1)?.();
      } catch (thrown) {
        if (thrown !== NEXT_ROUND) throw thrown;
      }
    }
  }

  #finishElements(): void {
    const typed = new Set<ElementDeclaration>();
    // This loop also reaches the declarations that it adds.
    for (const [construct, declaration] of this.#elements)
      if (linkElement(this, construct, declaration)) typed.add(declaration);
    for (const [construct, declaration] of this.#elements) {
      if (declaration.head && !typed.has(declaration))
        declaration.type = headsOf(construct, declaration).find((head) => typed.has(head))?.type ?? anyType();
    }
    for (const [construct, declaration] of this.#elements) finishElement(construct, declaration);
  }

  #addIdentityConstraints(): void {
    const byName = new Map<string, IdentityConstraint>();
    const references = new Map<Construct, IdentityConstraint>();
    for (const [{ children }, declaration] of this.#elements) {
      for (const child of children) {
        if (child.kind.endsWith("Type")) continue;
        const constraint = buildIdentityConstraint(child);
        const key = expandedName(constraint.uri, constraint.name);
        if (byName.has(key))
          refuseSchema(child, `The constraint ${show(constraint.name)} is defined twice; rename one`);
        byName.set(key, constraint);
        declaration.constraints.push(constraint);
        if (child.kind === "keyref") references.set(child, constraint);
      }
    }
    for (const [construct, constraint] of references) {
      const { refer = "" } = construct.attributes;
      const key = byName.get(expandedName(...this.#definitions.nameIn(construct, refer)));
      if (!key || key.kind === "keyref")
        refuseSchema(
          construct,
          `There is no key or unique named ${show(refer)}; define it, or correct its prefix`,
        );
      if (key.fields.length !== constraint.fields.length)
        refuseSchema(construct, `A keyref needs as many fields as its key, which has ${key.fields.length}`);
      constraint.refer = key;
    }
  }
}
