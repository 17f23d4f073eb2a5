#import "blocks.typ": *

#form("Incident Open Action Tracker (ICS 233)", "ICS 233", width: sideways, sheet => {
  band(sideways, (1,), beside("1. Incident Name:", get(sheet, "incident")))
  ruled(
    sideways,
    (44, 200, 100, 54, 82, 82, 82, 82),
    (
      "2. No.",
      "3. Item",
      "4. For/POC",
      "5. Briefed POC (X)",
      "6. Start Date",
      "7. Status",
      "8. Target Date",
      "9. Actual Date",
    ),
    list-of(sheet, "rows"),
    to-foot: true,
  )
})
