#import "blocks.typ": *

#form("End-of-Mission Report", "End-of-Mission Report", prepared: "14. Prepared by:", sheet => {
  let part(title, key, weights, headings) = if filled(sheet) and list-of(sheet, key) == () {
    band(upright, (1,), beside(title, "None."))
  } else { listed(upright, title, sheet, key, weights, headings, least: 1) }
  boxes(upright, sheet, (2, 1, 1), ("1. Incident Name:", "incident"), ("2. Opened:", "opened"), ("3. Closed:", "closed"))
  boxes(upright, sheet, (1,), ("4. Command:", "commanders"))
  prose(upright, "5. Outcome:", paragraphs(list-of(sheet, "outcome")), share: 4pt)
  part("6. Objectives:", "objectives", (76, 24), none)
  prose(upright, "7. The Work in Figures:", paragraphs(list-of(sheet, "figures")), share: 4pt)
  part("8. Agencies:", "agencies", (60, 20, 20), ("Agency", "People", "Hours"))
  part("9. Orders and Hire:", "costs", (50, 32, 18), ("What", "From", "Cost"))
  part("10. Plans and Press Releases:", "papers", (16, 84), none)
  part("11. Safety:", "safety", (16, 84), none)
  part("12. Left Open:", "open", (10, 60, 30), none)
  part("13. Close-Out:", "close_out", (82, 18), none)
})
