#import "blocks.typ": *

#form("Medical Plan (ICS 206)", "ICS 206", sheet => {
  name-and-period(upright, sheet)
  passage(upright, "3. Medical Aid Stations:", sheet, "aid")
  passage(upright, "4. Transportation:", sheet, "transport")
  passage(upright, "5. Hospitals:", sheet, "hospitals")
  passage(upright, "6. Special Medical Emergency Procedures:", sheet, "procedures", share: 2fr)
  signed(upright, "7. Prepared by:", who(sheet, "prepared"))
  signed(upright, "8. Approved by (Safety Officer):", (:))
})
