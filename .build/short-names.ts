/**
 * Members that the build renames to a letter or two. A user's minifier cannot do that, since it does not know that they are
 * internal. Only objects that live during one call of the library may have them: no public name, no part of the tree, and
 * nothing that a node's writer uses, since that may come from another copy. `test/structure/bundle.test.ts` checks it.
 */
export const SHORTENED = `
  planner alone beginTag covers clashes relyOn hoist shadowed declarations scope enter leave uriOf
  reserve packed cleanText takeString takeBytes spill lacks begun declares declarationText upper plugIn
  level reach orSelf deep endsDeep uris outer negated runs pause take rest literal
  cursor horizon hadReference entityDepth mend spells hasMarkup charge budget addCharacters addedCharacters addNodes
  addExtraNodes knowsXhtml hasUnreadDtd characterReference entityName borrowed dropped inputOffset positionAt
  expectClosed expectSpace enterEntity leaveEntity hasBegun errorAt errorAtEnd skipQuoted isPaused endsIn isWhole
  noteLines refill referring
`.match(/\w+/g) as string[];
