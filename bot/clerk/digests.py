"""Merges alarms that fell due together, so that nobody gets two of one kind."""

from collections.abc import Hashable

from bot.chat.text import bold, from_json, lines
from bot.clerk.notices import Notices
from bot.ics.incident import Incident
from storage.bookkeeping import Alarm
from storage.store import Store


def send_alarms(store: Store, incident_id: int) -> None:
    store.lock(incident_id)
    for group in _groups(store.timers.take_alarms(incident_id)):
        _send(store, group)


def _groups(alarms: list[Alarm]) -> list[list[Alarm]]:
    """Alarms of one event join up when they share a person or a channel."""
    groups: list[tuple[set[Hashable], list[Alarm]]] = []
    for alarm in alarms:
        ends = [*alarm.people, *([] if alarm.direct else [alarm.section])]
        ties: set[Hashable] = {(alarm.event, end) for end in ends}
        members = [alarm]
        for group in [group for group in groups if group[0] & ties]:
            groups.remove(group)
            ties, members = ties | group[0], group[1] + members
        groups.append((ties, members))
    return [sorted(members, key=lambda alarm: alarm.id) for _, members in groups]


def _send(store: Store, group: list[Alarm]) -> None:
    first, alone = group[0], len(group) == 1
    incident = store.get(Incident, first.incident_id)
    tell = Notices(store, incident)
    ids = list(dict.fromkeys(each for alarm in group for each in alarm.people))
    people = sorted(store.file(incident).people(ids), key=lambda person: ids.index(person.id))
    urgent = any(alarm.urgent for alarm in group)
    heading = None if alone else bold(f"{first.heading} ({len(group)})")
    advice = from_json(first.advice) if all(x.advice == first.advice for x in group) else None
    content = lines(heading, *(from_json(alarm.line) for alarm in group), advice)
    if all(alarm.direct for alarm in group):
        for person in people:
            tell.direct(person, content, first.event, or_in=first.section, urgent=urgent)
    else:
        thread = first.thread if alone else None
        tell.post(first.section, content, first.event, alert=people, thread=thread, urgent=urgent)
