import { XMLBuilder } from "fast-xml-parser";
import { NS } from "../data.mjs";

const options = { ignoreAttributes: false, suppressEmptyNode: true };
const compact = new XMLBuilder(options);
const formatted = new XMLBuilder({ ...options, format: true });

export const string = (object) => compact.build(object);
export const pretty = (object) => formatted.build(object);

// The entries already have the shape that the builder takes.
export const sitemap = (entries) => ({ urlset: { "@_xmlns": NS.sitemap, url: entries } });

export const sheet = (rows) => ({
  sheetData: {
    "@_xmlns": NS.sheet,
    row: rows.map(({ r, cells }) => ({
      "@_r": r,
      c: cells.map(({ r, s, t, v }) => ({ "@_r": r, "@_s": s, "@_t": t, v })),
    })),
  },
});

export const feed = (posts) => ({
  feed: {
    "@_xmlns": NS.atom,
    entry: posts.map((post) => ({
      id: post.id,
      title: post.title,
      link: { "@_href": post.href },
      updated: post.updated,
      content: { "@_type": "html", "#text": post.content },
    })),
  },
});

export const xmp = (photo) => ({
  "x:xmpmeta": {
    "@_xmlns:x": NS.x,
    "rdf:RDF": {
      "@_xmlns:rdf": NS.rdf,
      "rdf:Description": {
        "@_rdf:about": "",
        "@_xmlns:dc": NS.dc,
        "@_xmlns:xmp": NS.xmp,
        "dc:title": {
          "rdf:Alt": {
            "rdf:li": photo.titles.map(({ lang, text }) => ({ "@_xml:lang": lang, "#text": text })),
          },
        },
        "dc:creator": { "rdf:Seq": { "rdf:li": photo.creators } },
        "dc:subject": { "rdf:Bag": { "rdf:li": photo.keywords } },
        "dc:format": photo.format,
        "xmp:CreateDate": photo.created,
        "xmp:CreatorTool": photo.tool,
        "xmp:Rating": photo.rating,
        "xmp:Label": photo.label,
      },
    },
  },
});
