/** The parts of a URI reference, without the fragment: https://www.rfc-editor.org/rfc/rfc3986#appendix-B */
function split(reference: string): [scheme?: string, authority?: string, path?: string, query?: string] {
  const [, scheme, authority, path, query] =
    /^([^:/?#]+:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?/.exec(reference) ?? [];
  return [scheme, authority, path, query];
}

/** Unlike in RFC 3986, a relative path keeps its leading `..` segments, and empty segments go. */
function removeDotSegments(path: string): string {
  const isAbsolute = path.startsWith("/");
  const segments: string[] = [];
  for (const segment of path.split("/")) {
    if (segment === ".." && segments.length && segments.at(-1) !== "..") segments.pop();
    else if (segment === ".." ? !isAbsolute : segment && segment !== ".") segments.push(segment);
  }
  const endsInFolder = segments.length > 0 && /(^|\/)\.{0,2}$/.test(path);
  return (isAbsolute ? "/" : "") + segments.join("/") + (endsInFolder ? "/" : "");
}

/** Resolves one `xml:base` against an outer one: https://www.w3.org/TR/xml-c14n11/#DocSubsets */
export function joinBases(base: string, reference: string): string {
  const [scheme, authority, path = "", query = ""] = split(reference);
  const [baseScheme = "", baseAuthority = "", basePath = "", baseQuery = ""] = split(base);
  if (scheme || authority)
    return (scheme ?? baseScheme) + (authority ?? "") + removeDotSegments(path) + query;
  const folder = basePath.replace(/(^|\/)\.\.$/, "$&/");
  if (!path) return baseScheme + baseAuthority + folder + (query || baseQuery);
  const start = path.startsWith("/")
    ? ""
    : folder.slice(0, folder.lastIndexOf("/") + 1) || (baseAuthority && "/");
  return baseScheme + baseAuthority + removeDotSegments(start + path) + query;
}
