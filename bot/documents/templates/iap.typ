// Each sheet names its form, and each form prints only its own sheets.
#import "blocks.typ": *

#form("Incident Action Plan", "Cover", sheet => {
  block(width: 100%, inset: (y: 40pt, x: padding), align(center, fitted(upright / 3, {
    text(size: 24pt, weight: "bold", get(sheet, "incident"))
    block(inset: (top: 16pt), text(size: 15pt, get(sheet, "standing")))
  })))
  band(upright, (1,), text(size: 12pt, period-box("1. Operational Period:", sheet)))
  listed(upright, "2. Contents:", sheet, "contents", (1, 1), ("Part", "Source"), least: if filled(sheet) { 0 } else { 14 })
  v(1fr)
  signed(upright, "3. Approved by Incident Commander:", who(sheet, "approved"))
})

#if "form" in sheets.first() {
  include "202.typ"
  include "203.typ"
  include "204.typ"
  include "205.typ"
  include "206.typ"
  include "207.typ"
  include "209.typ"
  include "215.typ"
  include "215a.typ"
  include "230.typ"
  form("Incident Action Plan", "Part", sheet => {
    name-and-period(upright, sheet)
    band(upright, (1,), fill: shade, text(size: 14pt, strong(sheet.name)))
    block(inset: (x: padding, y: 8pt), text(size: 11pt, fitted(upright - 60pt, paragraphs(sheet.text))))
    v(1fr)
    signed(upright, "Prepared by:", sheet.prepared)
  })
}
