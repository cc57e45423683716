// Uses each way in and out once. The browser test and the installed-package test run it too.
export async function tour({
  canonical,
  edit,
  fromObject,
  parse,
  parseFragment,
  records,
  toObject,
  xml,
  xpath,
}) {
  const order = xml`
    <order xmlns="urn:shop" xmlns:p="urn:p" id=${7}>
      ${fromObject({ "p:item": { "@sku": "A1", "#text": "Thé & café" } })}
      <note>${parseFragment("a <b>c</b>")}</note>
    </order>`;
  const saved = order.tostring({ encoding: "windows-1252", pretty: true });
  const edited = edit(saved, (root) => root.find("p:item").after(xml`<p:item>€</p:item>`));
  const document = parse(edited, { dropBlanks: true });
  const results = [
    canonical(document, { algorithm: "exclusive" }),
    xpath(document, "//p:item[last()]").string,
  ];
  for await (const item of records(new Blob([edited]), "p:item[@sku]"))
    results.push(JSON.stringify(toObject(item, { localNames: true })));
  return [...results, parse("<a>Q&A</a>", { repair: true }).root.text].join(" ");
}

export const TOUR =
  '<order xmlns="urn:shop" id="7"><p:item xmlns:p="urn:p" sku="A1">Thé &amp; café</p:item>' +
  '<p:item xmlns:p="urn:p">€</p:item><note>a <b>c</b></note></order> € {"item":{"@sku":"A1","#text":"Thé & café"}} Q&A';
