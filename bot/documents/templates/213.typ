#import "blocks.typ": *

#form("General Message (ICS 213)", "ICS 213", sheet => {
  let line(title, key) = band(upright, (1,), beside(title, get(sheet, key)))
  let replies = list-of(sheet, "replies")
  line("1. Incident Name (Optional):", "incident")
  line("2. To (Name and Position):", "to")
  line("3. From (Name and Position):", "from")
  band(
    upright,
    (68, 18, 14),
    above("4. Subject:", get(sheet, "subject")),
    above("5. Date:", get(sheet, "date")),
    above("6. Time:", get(sheet, "time")),
  )
  prose(upright, "7. Message:", text(size: 10.5pt, get(sheet, "message")), share: 4fr)
  signed(upright, "8. Approved by:", who(sheet, "approved"))
  prose(upright, "9. Reply:", share: 3fr, for reply in replies {
    if replies.len() > 1 {
      let by = (reply.at("at"), reply.name, reply.position).filter(part => part != "")
      block(sticky: true, inset: (y: 4pt), small(by.join(", ") + ":"))
    }
    block(inset: (bottom: 6pt), text(size: 10.5pt, reply.text))
  })
  signed(upright, "10. Replied by:", replies.at(-1, default: (:)))
  if filled(sheet) { band(upright, (1,), fill: shade, beside("Status:", sheet.standing)) }
  history(upright, "Handling, from the journal:", sheet)
})
