#import "blocks.typ": *

#let weights = (15, 54, 15, 15, 15, 76, 15, 22, 54, 54, 24, 36, 60, 32, 22, 66, 54, 32, 58)
#let turned(title, ..more) = grid.cell(fill: shade, inset: (x: 0pt, y: 4pt), align: bottom + center, ..more, rotate(
  -90deg,
  reflow: true,
  box(width: if more.named() == (:) { 58pt } else { 86pt }, align(left, title)),
))
#let headings = grid.header(
  grid.cell(colspan: 7, fill: shade, strong(
    "5. List single resource personnel (overhead) by agency and name, or list resources by the following format:",
  )),
  ..(
    "6. Order Request #",
    "7. Date/Time Check-In",
    "8. Leader’s Name",
    "9. Total Number of Personnel",
    "10. Incident Contact Information",
    "11. Home Unit or Agency",
    "12. Departure Point, Date and Time",
    "13. Method of Travel",
    "14. Incident Assignment",
    "15. Other Qualifications",
    "16. Data Provided to Resources Unit",
    "Check-Out and Hours",
  ).map(title => turned(strong(title), rowspan: 2)),
  ..("State", "Agency", "Category", "Kind", "Type", "Resource Name or Identifier", "ST or TF").map(turned),
)

#form("Incident Check-In List (ICS 211)", "ICS 211", width: sideways, prepared: "17. Prepared by:", sheet => {
  let places = ("Base", "Staging Area", "ICP", "Helibase", "Other")
  band(
    sideways,
    (26, 15, 38, 21),
    above("1. Incident Name:", get(sheet, "incident")),
    above("2. Incident Number:", ""),
    above("3. Check-In Location (complete all that apply):", places.map(each => tick(false, each)).join(h(8pt))),
    above("4. Start Date/Time:", [Date: #box(width: 58pt, get(sheet, "date")) Time: #get(sheet, "time")]),
  )
  caption(sideways, "Check-In Information")
  set text(size: 7.5pt)
  let cells(row) = (
    ("", row.agency, "", "", "", row.name, "", "", row.at("in"), row.leader, "1", "")
      + (row.agency, "", "", row.assignment, row.skills, "", row.out)
  )
  ruled(sideways, weights, none, list-of(sheet, "rows").map(cells), header: headings, to-foot: true)
})
