"""Checks what the journal vouches for by its hash alone: restricted words, and files."""

import hashlib

from bot.ics.attachments import Attachment
from bot.ics.incident import Incident
from bot.ics.restricted import Secret, seals_in
from storage.kinds.attachments import content_of, hash_in_journal
from storage.store import Store


def first_altered(store: Store, incident: Incident) -> str | None:
    file = store.file(incident)
    true = {each.seal for each in file.all(Secret) if each.seal == each.true_seal}
    hashes = {each.sha256: each for each in file.all(Attachment)}
    for entry in file.journal():
        # A seal that somebody merely typed has no words, so only an altered one is a fault.
        for seal in set(seals_in(entry.text)) - true:
            if file.one(Secret, seal=seal):
                return f"the restricted words of entry {entry.number} have been altered"
    for sha256, attachment in hashes.items():
        data = content_of(store, attachment)
        if hashlib.sha256(data).hexdigest() != sha256 or not hash_in_journal(store, attachment):
            return f"file {attachment.number} has been altered or removed"
    return None
