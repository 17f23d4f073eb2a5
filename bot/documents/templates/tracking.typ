#import "blocks.typ": *

#form("Ad Hoc Task Tracking Sheet", "Task Tracking Sheet", width: sideways, sheet => {
  band(sideways, (1,), beside("1. Incident Name:", get(sheet, "incident")))
  set text(size: 8.5pt)
  ruled(
    sideways,
    (44, 76, 56, 46, 150, 66, 76, 76, 130),
    (
      "2. ID",
      "3. Requested",
      "4. Priority",
      "5. Report",
      "6. Task Description",
      "7. Team",
      "8. Assigned",
      "9. Finished",
      "10. Status and Result",
    ),
    list-of(sheet, "rows"),
    to-foot: true,
  )
})
