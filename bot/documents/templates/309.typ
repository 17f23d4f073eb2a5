#import "blocks.typ": *

#form("Communications Log (ICS 309)", "ICS 309", prepared: "6. Prepared by:", sheet => {
  name-and-period(upright, sheet)
  band(
    upright,
    (2, 3),
    above("3. Radio Net or Tactical Call:", ""),
    above("4. Radio Operator (Name, Call Sign):", get(sheet, "operators")),
  )
  caption(upright, "5. Communications Log:")
  ruled(
    upright,
    (84, 70, 70, 36, 280),
    ("Time", "From", "To", "Msg #", "Message"),
    list-of(sheet, "rows"),
    to-foot: true,
  )
})
