#import "blocks.typ": *

#form("Support Vehicle/Equipment Inventory (ICS 218)", "ICS 218", width: sideways, prepared: "6. Prepared by:", sheet => {
  boxes(sideways, sheet, (2, 1, 1, 1), ("1. Incident Name:", "incident"), ("2. Incident Number:", ""), ("3. Date/Time Prepared:", "as_of"), ("4. Category:", "category"))
  listed(
    sideways, "5. Vehicle/Equipment Information:", sheet, "rows",
    (8, 19, 12, 14, 11, 16, 12, 12),
    ("Request", "Vehicle", "License or ID", "Agency or Owner", "Status", "Assignment, Location", "Checked In", "Released"),
    to-foot: true,
  )
})
