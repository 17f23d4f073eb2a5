#import "blocks.typ": *

#let half = upright / 2
#let part(title, rows, ..more) = {
  caption(half, title)
  set text(size: 8.5pt)
  ruled(half, (11, 10), more.named().at("headings", default: none), rows, least: rows.len() + more.named().at("spare", default: 0))
}

#form("Organization Assignment List (ICS 203)", "ICS 203", prepared: "9. Prepared by:", sheet => {
  name-and-period(upright, sheet)
  grid(
    columns: (half, half),
    stroke: (x, y) => if x > 0 { (left: thick) },
    {
      part("3. Incident Commander(s) and Command Staff:", sheet.command)
      part(
        "4. Agency/Organization Representatives:",
        sheet.agencies,
        headings: ("Agency/Organization", "Name"),
        spare: calc.max(0, 3 - sheet.agencies.len()),
      )
      part("5. Planning Section:", sheet.planning)
      part("6. Logistics Section:", sheet.logistics)
    },
    {
      part("7. Operations Section:", sheet.operations, spare: calc.max(0, 18 - sheet.operations.len()))
      part("8. Finance/Administration Section:", sheet.finance)
    },
  )
})
