#import "blocks.typ": *

#form("Operations Log", "Operations Log", prepared: "4. Prepared by:", sheet => {
  name-and-period(upright, sheet)
  caption(upright, "3. Log:")
  ruled(
    upright,
    (84, 72, 36, 58, 290),
    ("Time", "Event", "Item", "Team", "Entry"),
    list-of(sheet, "rows"),
    to-foot: true,
  )
})
