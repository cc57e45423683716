// Where a schema's files are. A location is a path, in the style of POSIX or of Windows, or a URL.

declare global {
  // Merges with the runtime's own, and lets these types compile where neither the DOM's nor Node's are loaded.
  interface URL {}
}

/** What `Schema.load` is given, and gives to `read`. */
export type SchemaLocation = string | URL;

/** A scheme has at least two letters, which tells it from a drive. */
function hasScheme(text: string): boolean {
  return /^[a-z][a-z\d+.-]+:/i.test(text);
}

/** `path` with slashes, and without the `.` and `..` that can be resolved. */
function tidy(path: string): string {
  const [root = ""] = /^([\\/]{2}|([a-z]:)?[\\/]|[a-z]:)?/i.exec(path) ?? [];
  const steps: string[] = [];
  for (const step of path.slice(root.length).split(/[\\/]/)) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== "" && step !== "." && !(step === ".." && root)) steps.push(step);
  }
  return root.replaceAll("\\", "/") + steps.join("/");
}

/** A text that the spellings of one location share. */
export function locationKey(location: SchemaLocation): string {
  return typeof location === "string" && !hasScheme(location) ? tidy(location) : `${location}`;
}

/** The location that `reference`, a `schemaLocation`, names in the file at `base`. Throws a `TypeError` if that makes no URL. */
export function resolveLocation(reference: string, base: SchemaLocation): SchemaLocation {
  const hasDrive = /^[a-z]:[\\/]/i.test(reference);
  if (typeof base !== "string" || hasScheme(base)) {
    const url = new URL((hasDrive ? "file:///" : "") + reference.replaceAll("\\", "/"), base);
    return typeof base === "string" ? url.href : url;
  }
  if (hasScheme(reference)) return reference;
  const folder =
    hasDrive || /^[\\/]/.test(reference)
      ? ""
      : base.slice(0, Math.max(base.lastIndexOf("/"), base.lastIndexOf("\\")) + 1);
  const path = tidy(folder + unescaped(reference));
  return base.includes("\\") ? path.replaceAll("/", "\\") : path;
}

/** A reference is a URI, in which a space may be `%20`. */
function unescaped(reference: string): string {
  try {
    return decodeURIComponent(reference);
  } catch {
    return reference;
  }
}
