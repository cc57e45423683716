// Uses each way in and out once. The browser test and the installed-package test run it too.
export function tour({ canonical, edit, fromObject, parse, parseFragment, xml }) {
  const order = xml`
    <order xmlns="urn:shop" xmlns:p="urn:p" id=${7}>
      ${fromObject({ "p:item": { "@sku": "A1", "#text": "Thé & café" } })}
      <note>${parseFragment("a <b>c</b>")}</note>
    </order>`;
  const saved = order.tostring({ encoding: "windows-1252", pretty: true });
  const edited = edit(saved, (root) => root.find("p:item").after(xml`<p:item>€</p:item>`));
  return canonical(parse(edited, { dropBlanks: true }), { algorithm: "exclusive" });
}

export const TOUR =
  '<order xmlns="urn:shop" id="7"><p:item xmlns:p="urn:p" sku="A1">Thé &amp; café</p:item>' +
  '<p:item xmlns:p="urn:p">€</p:item><note>a <b>c</b></note></order>';
