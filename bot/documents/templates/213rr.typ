#import "blocks.typ": *

#form("Resource Request Message (ICS 213RR)", "ICS 213RR", sheet => {
  let row(weights, ..entries) = boxes(upright, sheet, weights, ..entries)
  row((4, 2, 3), ("1. Incident Name:", "incident"), ("2. Date/Time:", "created"), ("3. Resource Request Number:", "ref"))
  divider(upright, "Requestor")
  listed(upright, "4. Order:", sheet, "order", (9, 12, 35, 16, 16, 12), ("Qty.", "Kind", "Item Description", "Arrival Requested", "Arrival Estimated", "Cost"), least: 2)
  row((1,), ("5. Requested Delivery/Reporting Location:", "place"))
  passage(upright, "6. Details, Suitable Substitutes and Suggested Sources:", sheet, "detail")
  band(
    upright,
    (1, 1, 1),
    above("7. Requested by Name/Position:", get(sheet, "by")),
    above("8. Priority:", ("Urgent", "Routine", "Low").map(each => tick(get(sheet, "priority") == each, each)).join(h(6pt))),
    above("9. Section Chief Approval:", get(sheet, "chief")),
  )
  divider(upright, "Logistics")
  row((1, 1, 1), ("10. Logistics Order Number:", ""), ("11. Supplier Phone/Fax/Email:", ""), ("12. Name of Supplier/POC:", "supplier"))
  passage(upright, "13. Notes:", sheet, "notes")
  row((1, 1, 1), ("14. Approval Signature (Logistics):", ""), ("15. Date/Time:", "placed"), ("16. Order Placed by:", "placed_by"))
  divider(upright, "Finance")
  passage(upright, "17. Reply/Comments from Finance:", sheet, "")
  row((2, 1), ("18. Finance Section Signature:", ""), ("19. Date/Time:", ""))
  history(upright, "Handling, from the journal:", sheet)
})
