#import "blocks.typ": *

#form("Incident Report", "Incident Report", sheet => {
  let entry(title, key) = above(title, get(sheet, key))
  band(
    upright,
    (2, 1, 1),
    entry("1. Incident Name:", "incident"),
    entry("2. Received:", "received"),
    entry("3. Report ID:", "ref"),
  )
  band(upright, (1, 1), entry("4. From:", "from"), entry("5. Place:", "place"))
  prose(upright, "6. Report:", text(size: 10.5pt, get(sheet, "text")), share: 3fr)
  prose(upright, "7. Tasks Raised, or Why Closed:", text(size: 10.5pt, get(sheet, "outcome")))
  if filled(sheet) { band(upright, (1,), fill: shade, beside("Status:", sheet.standing)) }
  history(upright, "Handling, from the journal:", sheet)
})
