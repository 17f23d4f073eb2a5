#import "blocks.typ": *

#form("Daily Meeting Schedule (ICS 230)", "ICS 230", prepared: "4. Prepared by:", sheet => {
  name-and-period(upright, sheet)
  caption(upright, "3. Meeting Schedule:")
  ruled(
    upright,
    (16, 22, 21, 26, 15),
    ("Date/Time", "Meeting Name", "Purpose", "Attendees", "Location"),
    list-of(sheet, "rows"),
    to-foot: true,
  )
})
