#import "blocks.typ": *

#form("Clue Log", "Clue Log", width: sideways, sheet => {
  band(sideways, (1,), beside("1. Incident Name:", get(sheet, "incident")))
  ruled(
    sideways,
    (50, 84, 80, 140, 190, 176),
    ("2. No.", "3. Found", "4. By, and Task", "5. Place and Wind", "6. Description and Photo", "7. Follow-Up"),
    list-of(sheet, "rows"),
    to-foot: true,
  )
})
