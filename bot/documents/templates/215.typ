#import "blocks.typ": *

#form("Operational Planning Worksheet (ICS 215)", "ICS 215", width: sideways, prepared: "14. Prepared by:", sheet => {
  name-and-period(sideways, sheet)
  set text(size: 8.5pt)
  ruled(
    sideways,
    (9, 13, 21, 13, 5, 5, 5, 10, 11, 11, 12),
    ("3. Branch", "4. Division, Group, or Other", "5. Work Assignment", "6. Resources", "Req.", "Have", "Need", "7. Overhead Position(s)", "8. Special Equipment", "9. Reporting Location", "10. Requested Arrival Time"),
    list-of(sheet, "rows"),
    least: 5,
  )
  caption(sideways, "Totals")
  ruled(sideways, (2, 1, 1, 1), ("Resource", "11. Total Required", "12. Total on Hand", "13. Total to Order"), list-of(sheet, "totals"), least: 3)
  passage(sideways, "Notes:", sheet, "notes")
})
