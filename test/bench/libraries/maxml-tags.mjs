import { Namespace, tags } from "../../../dist/index.js";
import { NS } from "../data.mjs";

export { bytes, pretty, string } from "./maxml.mjs";

// No list of names, and a lookup on every use, which is the slowest way to use them.
const [s, t, a] = [NS.sitemap, NS.sheet, NS.atom].map((uri) => tags(uri));
const [x, rdf, dc, xm] = ["x", "rdf", "dc", "xmp"].map((prefix) => tags(new Namespace(prefix, NS[prefix])));

export const sitemap = (entries) =>
  s.urlset(
    entries.map((each) =>
      s.url(
        s.loc(each.loc),
        s.lastmod(each.lastmod),
        s.changefreq(each.changefreq),
        s.priority(each.priority),
      ),
    ),
  );

export const sheet = (rows) =>
  t.sheetData(
    rows.map(({ r, cells }) =>
      t.row(
        { r },
        cells.map((cell) => t.c({ r: cell.r, s: cell.s, t: cell.t }, t.v(cell.v))),
      ),
    ),
  );

export const feed = (posts) =>
  a.feed(
    posts.map((post) =>
      a.entry(
        a.id(post.id),
        a.title(post.title),
        a.link({ href: post.href }),
        a.updated(post.updated),
        a.content({ type: "html" }, post.content),
      ),
    ),
  );

const item = (text) => rdf.li(text);

export const xmp = (photo) =>
  x.xmpmeta(
    rdf.RDF(
      rdf.Description(
        { "rdf:about": "" },
        dc.title(rdf.Alt(photo.titles.map(({ lang, text }) => rdf.li({ "xml:lang": lang }, text)))),
        dc.creator(rdf.Seq(photo.creators.map(item))),
        dc.subject(rdf.Bag(photo.keywords.map(item))),
        dc.format(photo.format),
        xm.CreateDate(photo.created),
        xm.CreatorTool(photo.tool),
        xm.Rating(photo.rating),
        xm.Label(photo.label),
      ),
    ),
  );
