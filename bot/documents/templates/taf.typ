#import "blocks.typ": *

#let priorities = (
  (1, "1: stop other work for it"),
  (2, "2: before the next survey"),
  (3, "3: in turn with surveys"),
  (4, "4: after the surveys"),
  ("preplanned", "Preplanned"),
)

#let ad-hoc(sheet) = {
  let boxes = boxes.with(upright, sheet)
  divider(upright, "Filled in by Operations")
  boxes(
    (2, 1, 1),
    ("1. Incident Name:", "incident"),
    ("2. Request Time and Date:", "requested"),
    ("3. Request ID:", "ref"),
  )
  boxes((2, 1, 1), ("4. Requested by:", "by"), ("5. Source:", "source"), ("6. Due:", "due"))
  band(upright, (1,), above("7. Task Priority:", text(
    size: 8.5pt,
    priorities.map(((value, words)) => tick(get(sheet, "priority") == value, words)).join(h(1fr)),
  )))
  band(upright, (1,), above("8. Linked Incident Report:", get(sheet, "report")))
  prose(upright, "9. Task Description:", text(size: 10.5pt, get(sheet, "description")))
  divider(upright, "Filled in by Recon")
  boxes(
    (1, 1, 1, 1),
    ("10. Team:", "team"),
    ("11. Assigned:", "assigned"),
    ("12. Acknowledged:", "acknowledged"),
    ("13. Finished:", "finished"),
  )
  prose(upright, "14. Recon Notes and Result:", text(size: 10.5pt, get(sheet, "result")))
  if filled(sheet) { band(upright, (1,), fill: shade, beside("Status:", sheet.standing)) }
  history(upright, "Progress, from the journal:", sheet)
}

#if "crew" in sheets.first() { include "assignment.typ" } else {
  form("Ad Hoc Task Form", "Ad Hoc Task Form", ad-hoc)
}
