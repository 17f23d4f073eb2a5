#import "blocks.typ": *

#form("Incident Radio Communications Plan (ICS 205)", "ICS 205", width: sideways, prepared: "6. Prepared by:", sheet => {
  band(sideways, (2, 1, 2), above("1. Incident Name:", get(sheet, "incident")), above("2. Date/Time Prepared:", get(sheet, "as_of")), period-box("3. Operational Period:", sheet))
  listed(
    sideways, "4. Basic Radio Channel Use:", sheet, "rows",
    (6, 5, 12, 16, 14, 9, 8, 9, 8, 7, 16),
    ("Zone Grp.", "Ch #", "Function", "Channel Name/ Talkgroup", "Assignment", "RX Freq", "RX Tone/ NAC", "TX Freq", "TX Tone/ NAC", "Mode", "Remarks"),
    least: 8,
  )
  passage(sideways, "5. Special Instructions:", sheet, "instructions")
})
