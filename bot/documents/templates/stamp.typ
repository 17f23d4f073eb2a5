// A sheet's mark alone, to lay over a page that somebody else made.
#import "blocks.typ": mark-of, sheets

#set page(width: auto, height: auto, margin: 0pt, fill: none)
#mark-of(sheets.first())
