#import "blocks.typ": *

#form("Chronology", "Chronology", width: sideways, sheet => {
  band(sideways, (1,), beside("Incident Name:", get(sheet, "incident")))
  set text(size: 8.5pt)
  ruled(
    sideways,
    (11, 20, 46, 17, 6),
    ("Date/Time", "By", "Event", "Document", "Journal Entry"),
    sheet.rows,
  )
})
