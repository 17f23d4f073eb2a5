#import "blocks.typ": *

#form("Incident Report", "Incident Report", sheet => {
  boxes(upright, sheet, (2, 1, 1), ("1. Incident Name:", "incident"), ("2. Received:", "received"), ("3. Report ID:", "ref"))
  boxes(upright, sheet, (1, 1), ("4. From:", "from"), ("5. Place:", "place"))
  prose(upright, "6. Report:", text(size: 10.5pt, get(sheet, "text")), share: 3fr)
  prose(upright, "7. Tasks Raised, or Why Closed:", text(size: 10.5pt, get(sheet, "outcome")))
  if filled(sheet) { band(upright, (1,), fill: shade, beside("Status:", sheet.standing)) }
  history(upright, "Handling, from the journal:", sheet)
})
