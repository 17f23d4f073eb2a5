#import "blocks.typ": *

#form("Incident Action Plan Safety Analysis (ICS 215A)", "ICS 215A", prepared: "8. Prepared by:", sheet => {
  boxes(upright, sheet, (1, 1), ("1. Incident Name:", "incident"), ("2. Incident Number:", ""))
  band(upright, (1, 1), above("3. Date/Time Prepared:", get(sheet, "as_of")), period-box("4. Operational Period:", sheet))
  ruled(upright, (22, 39, 39), ("5. Incident Area", "6. Hazards/Risks", "7. Mitigations"), list-of(sheet, "rows"), to-foot: true)
})
