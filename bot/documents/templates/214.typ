#import "blocks.typ": *

#form("Activity Log (ICS 214)", "ICS 214", prepared: "8. Prepared by:", sheet => {
  name-and-period(upright, sheet)
  band(
    upright,
    (1, 1, 1),
    above("3. Name:", get(sheet, "name")),
    above("4. ICS Position:", get(sheet, "position")),
    above("5. Home Agency (and Unit):", get(sheet, "agency")),
  )
  caption(upright, "6. Resources Assigned:")
  ruled(
    upright,
    (1, 1, 1),
    ("Name", "ICS Position", "Home Agency (and Unit)"),
    list-of(sheet, "resources"),
    least: if filled(sheet) { 3 } else { 8 },
  )
  caption(upright, "7. Activity Log:")
  ruled(upright, (1, 5), ("Date/Time", "Notable Activities"), list-of(sheet, "rows"), to-foot: true)
})
