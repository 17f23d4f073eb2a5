#import "blocks.typ": *

#form("Resource Status Change (ICS 210)", "ICS 210", width: sideways, prepared: "9. Prepared by:", sheet => {
  name-and-period(sideways, sheet)
  ruled(sideways, (20, 12, 18, 18, 12, 20), ("3. Resource", "4. New Status", "5. From", "6. To", "7. Time and Date", "8. Comments"), list-of(sheet, "rows"), to-foot: true)
})
