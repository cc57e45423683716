// The plain data that every library starts from. It is the same on every run.

let state = 1;
function below(limit) {
  state = (state * 48271) % 2147483647;
  return state % limit;
}

const pick = (choices) => choices[below(choices.length)];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const day = () => new Date(Date.UTC(2025, 0, 1 + below(365))).toISOString().slice(0, 10);

const PLAIN =
  "the river bridge morning market light over with stone harbour from garden and quiet road".split(" ");
const WORDS = [...PLAIN, ...PLAIN, "café", "Größe", "naïve", "Łódź", "город", "東京", "R&D", "it's"];
const words = (count, from = WORDS) => times(count, () => pick(from)).join(" ");
const paragraph = () =>
  `<p>${words(22)} <a href="https://example.org/${pick(PLAIN)}">${words(2)}</a> ${words(18)}.</p>`;

export const NS = {
  sitemap: "http://www.sitemaps.org/schemas/sitemap/0.9",
  sheet: "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
  atom: "http://www.w3.org/2005/Atom",
  x: "adobe:ns:meta/",
  rdf: "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
  dc: "http://purl.org/dc/elements/1.1/",
  xmp: "http://ns.adobe.com/xap/1.0/",
};

const MAKERS = {
  sitemap: () =>
    times(50_000, (i) => ({
      loc: `https://example.org/${pick(PLAIN)}/${i}${i % 10 ? "" : "?page=2&sort=new"}`,
      lastmod: day(),
      changefreq: pick(["daily", "weekly", "monthly"]),
      priority: `0.${1 + below(9)}`,
    })),
  sheet: () =>
    times(10_000, (row) => ({
      r: `${row + 1}`,
      cells: times(10, (column) => ({
        r: `${"ABCDEFGHIJ"[column]}${row + 1}`,
        s: `${below(4)}`,
        t: column % 3 ? "n" : "str",
        v: column % 3 ? `${below(1e6) / 100}` : words(2, PLAIN),
      })),
    })),
  feed: () =>
    times(5000, (i) => ({
      id: `urn:example:entry:${i}`,
      title: words(6),
      href: `https://example.org/posts/${i}`,
      updated: `${day()}T12:00:00Z`,
      content: times(4, paragraph).join(""),
    })),
  xmp: () =>
    times(5000, () => ({
      titles: ["x-default", "de"].map((lang) => ({ lang, text: words(4) })),
      creators: times(2, () => words(2)),
      keywords: times(7, () => pick(WORDS)),
      format: "image/jpeg",
      created: day(),
      tool: words(2, PLAIN),
      rating: `${below(6)}`,
      label: pick(PLAIN),
    })),
};

export const WORKLOADS = Object.keys(MAKERS);

/** The inputs of a workload, one for each document. They pass through JSON, so that no string is a rope. */
export function inputsFor(workload) {
  state = 1;
  const data = JSON.parse(JSON.stringify(MAKERS[workload]()));
  return workload === "xmp" ? data : [data];
}
