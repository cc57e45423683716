import { fail, show } from "../base/errors.js";

/** What ends a CDATA section or an HTML script element, or keeps the latter from ending. */
const HAZARD = /\]\]>|<\/script|<!--/gi;

/** A `/` after one of these words starts a regular expression, and a backtick an untagged template. */
const KEYWORD = /^(await|case|default|delete|do|else|in|instanceof|new|of|return|throw|typeof|void|yield)$/;

/** Escapes the last character, or the slash, in a way that strings, templates and regular expressions all read. */
function inLiteral(text: string): string {
  return text.replace(HAZARD, (hazard) => {
    if (hazard === "]]>") return "]]\\x3E";
    return hazard === "<!--" ? "<!-\\x2D" : `<\\${hazard.slice(1)}`;
  });
}

/**
 * Respells JavaScript so that it holds no `HAZARD` and means the same. A literal takes an escape and code takes a
 * space, so the code is cut into tokens, just finely enough to tell the two apart.
 */
export function protectScript(code: string): string {
  if (code.search(HAZARD) < 0) return code;
  let offset = 0;
  const read = (pattern: RegExp): string => {
    pattern.lastIndex = offset;
    const token = pattern.exec(code)?.[0] ?? "";
    offset += token.length;
    return token;
  };
  let result = "";
  let previous = "";
  /** Whether an expression has just ended, so that `/` divides and a template is tagged. */
  let ended = false;
  /** For each open bracket, whether an expression ends with it; for each open `${`, whether its template is tagged. */
  const open: (boolean | { tagged: boolean })[] = [];

  const template = (tagged: boolean): string => {
    const token = read(/.(?:\\.|\$(?!\{)|[^\\`$])*(?:`|\$\{)?/sy);
    if (tagged && token.search(HAZARD) >= 0) {
      fail(
        "INVALID_CONTENT",
        `A tag would see an escape added to the template ${show(token)}; move that part into \${"..."}`,
      );
    }
    ended = !token.endsWith("${");
    if (!ended) open.push({ tagged });
    return token;
  };

  while (offset < code.length) {
    // In a classic script, `<!--` starts a line comment.
    const blank = read(/\s+|\/\/.*|<!--.*|\/\*[\s\S]*?(?:\*\/|$)/y);
    if (blank) {
      result += inLiteral(blank.replace(/^<!--/, "//--"));
      continue;
    }
    const character = code[offset];
    const enclosing = open.at(-1);
    let token = read(/"(?:\\[\s\S]|[^\\"\n])*"|'(?:\\[\s\S]|[^\\'\n])*'/y);
    if (!ended) token ||= read(/\/(?:\\.|\[(?:\\.|[^\\\]\n])*\]|[^\\/[\n])+\//y);
    if (token) {
      ended = true;
    } else if (character === "`") {
      token = template(ended);
    } else if (character === "}" && typeof enclosing === "object") {
      open.pop();
      token = template(enclosing.tagged);
    } else {
      token = read(/[\p{ID_Continue}$#]+|\+\+|--|\.\.\.|<<|=>|./suy);
      if (token === "(") open.push(!/^(if|for|while|with)$/.test(previous));
      // After an operator, a brace opens an object. Elsewhere it opens a block, after which a statement starts.
      if (token === "{") open.push(/^([^\w$;{})]|return)$/.test(previous));
      if (token === ")" || token === "}") ended = open.pop() === true;
      else if (/^[\p{ID_Continue}$#]/u.test(token)) ended = previous === "." || !KEYWORD.test(token);
      else if (token !== "++" && token !== "--") ended = token === "]";
    }
    result += inLiteral(token);
    previous = token;
  }
  // What is left spans tokens, as in `a[b[0]]>1`, and a space there changes nothing.
  return result.replace(HAZARD, (hazard) => (hazard === "]]>" ? "]] >" : `< ${hazard.slice(1)}`));
}
