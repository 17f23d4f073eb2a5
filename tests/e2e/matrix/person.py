"""An ordinary Matrix user with a client that cannot encrypt. It shares no code with the bot."""

import json
from dataclasses import dataclass
from html import escape
from http.client import HTTPConnection
from urllib.parse import quote, urlsplit
from uuid import uuid4

from tests.processes import eventually

PASSWORD = "correct horse battery"


class Refused(Exception):
    def __init__(self, status, answer):
        super().__init__(status, answer)
        self.status, self.answer = status, answer


def request(url, method, path, body=None, token=None):
    connection = HTTPConnection(urlsplit(url).netloc, timeout=60)
    try:
        data = None if body is None else json.dumps(body, ensure_ascii=False).encode()
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        connection.request(method, quote(path, safe="/?=&%"), data, headers)
        response = connection.getresponse()
        answer = json.loads(response.read())
    finally:
        connection.close()
    if response.status != 200:
        raise Refused(response.status, answer)
    return answer


@dataclass
class Message:
    """As a client shows it, with its edits applied."""

    id: str
    room: str
    sender: str
    content: dict
    relation: dict
    was_encrypted: bool
    edits: int = 0

    @property
    def text(self):
        return self.content.get("body", "")

    @property
    def html(self):
        return self.content.get("formatted_body", "")

    @property
    def mentions(self):
        return self.content.get("m.mentions", {}).get("user_ids", [])

    @property
    def thread(self):
        return self.relation["event_id"] if self.relation.get("rel_type") == "m.thread" else None

    @property
    def answers(self):
        answered = self.relation.get("m.in_reply_to")
        is_real = isinstance(answered, dict) and not self.relation.get("is_falling_back")
        return answered.get("event_id") if is_real else None

    def has(self, *words):
        return all(each in self.text for each in words)


class Person:
    def __init__(self, url, login):
        self.url, self.id, self.token = url, login["user_id"], login["access_token"]
        self.device, self.name = login["device_id"], self.id[1:].partition(":")[0]
        self._since, self._invitations, self._timelines = "", {}, {}

    def call(self, method, path, body=None):
        return request(self.url, method, f"/_matrix/client/v3{path}", body, self.token)

    def rename(self, name):
        self.name = name
        self.call("PUT", f"/profile/{self.id}/displayname", {"displayname": name})

    def make_room(self, *invited, **options):
        body = {"preset": "private_chat", "invite": list(invited), **options}
        return self.call("POST", "/createRoom", body)["room_id"]

    def room_with(self, bot_id, **options):
        """Returns once the bot has joined it."""
        room = self.make_room(bot_id, **options)
        eventually(lambda: self.membership(room, bot_id) == "join", "the bot to join")
        return room

    def invite(self, room, user_id):
        self.call("POST", f"/rooms/{room}/invite", {"user_id": user_id})

    def brings(self, person, room):
        self.invite(room, person.id)
        person.join(room)
        return person

    def join(self, room):
        return self.call("POST", f"/join/{room}", {})["room_id"]

    def leave(self, room):
        self.call("POST", f"/rooms/{room}/leave", {})

    def invitations(self):
        """The id of each room, by its name. A direct room's name is empty."""
        sync = self.call("GET", f"/sync?timeout=0{self._since}")
        self._since, rooms = f"&since={sync['next_batch']}", sync.get("rooms", {})
        for room, news in rooms.get("invite", {}).items():
            state = {each["type"]: each["content"] for each in news["invite_state"]["events"]}
            self._invitations[room] = state.get("m.room.name", {}).get("name", "")
        for room in [*rooms.get("join", {}), *rooms.get("leave", {})]:
            self._invitations.pop(room, None)
        return {name: room for room, name in self._invitations.items()}

    def invited_to(self, name, seconds=90):
        return eventually(lambda: self.invitations().get(name), f"an invitation to {name}", seconds)

    def accept(self, name):
        return self.join(self.invited_to(name))

    def state(self, room, kind, key=""):
        try:
            return self.call("GET", f"/rooms/{room}/state/{kind}/{key}")
        except Refused as refused:
            assert refused.status == 404, refused
            return {}

    def membership(self, room, user_id):
        return self.state(room, "m.room.member", user_id).get("membership")

    def send(self, room, content, kind="m.room.message"):
        return self.call("PUT", f"/rooms/{room}/send/{kind}/{uuid4().hex}", content)["event_id"]

    def say(self, room, *parts, thread=None, reply_to=None, **content):
        """A part that is a `Person` becomes a pill. Returns the id of the event."""
        content = {"msgtype": "m.text", "body": "".join(map(_as_plain, parts)), **content}
        if not all(isinstance(each, str) for each in parts):
            html = "".join(map(_as_html, parts))
            content |= {"format": "org.matrix.custom.html", "formatted_body": html}
        if thread or reply_to:
            in_thread = {
                "rel_type": "m.thread",
                "event_id": thread,
                "is_falling_back": not reply_to,
            }
            answered = {"m.in_reply_to": {"event_id": reply_to or thread}}
            content["m.relates_to"] = {**(in_thread if thread else {}), **answered}
        return self.send(room, content)

    def ask(self, room, *parts, **how):
        """Type a command and wait for its answer."""
        return self.answer_to(room, self.say(room, *parts, **how))

    def answer_to(self, room, event_id, seconds=90):
        return self._first(room, lambda each: each.answers == event_id, "an answer", seconds)

    def sent_at(self, room, event_id):
        """By the server's clock, in milliseconds."""
        self._timeline(room)
        return self._timelines[room][event_id]["origin_server_ts"]

    def react(self, message, key):
        annotation = {"rel_type": "m.annotation", "event_id": message.id, "key": key}
        return self.send(message.room, {"m.relates_to": annotation}, "m.reaction")

    def sees(self, room, *words, seconds=90):
        """Waits for a message from someone else with all these words."""
        return self._first(room, lambda each: each.has(*words), words, seconds)

    def _first(self, room, fits, what, seconds):
        def look():
            return next(filter(fits, self.heard(room)), None)

        try:
            return eventually(look, what, seconds)
        except AssertionError:
            print(*(each.text[:300] for each in self.heard(room)), sep="\n--\n")
            raise

    def heard(self, room, *words):
        """What others have said there, oldest first."""
        shown = {}
        for event in self._timeline(room):
            clear = self._readable(room, event)
            if clear is None or event["sender"] == self.id:
                continue
            relation = event["content"].get("m.relates_to", {})
            if relation.get("rel_type") != "m.replace":
                sealed, event_id = event["type"] == "m.room.encrypted", event["event_id"]
                shown[event_id] = Message(event_id, room, event["sender"], clear, relation, sealed)
            elif edited := shown.get(relation["event_id"]):
                edited.content, edited.edits = clear["m.new_content"], edited.edits + 1
        return [each for each in shown.values() if each.has(*words)]

    def _timeline(self, room):
        """Reads back only as far as what it has, so that waiting puts no load on the server."""
        known, fresh, bounds = self._timelines.get(room, {}), [], "limit=5"
        while not (fresh and fresh[-1]["event_id"] in known):
            page = self.call("GET", f"/rooms/{room}/messages?dir=b&{bounds}")
            fresh += page["chunk"]
            if not (page["chunk"] and page.get("end")):
                break
            bounds = f"limit={4 * len(fresh)}&from={page['end']}"
        newer = {each["event_id"]: each for each in reversed(fresh)}
        self._timelines[room] = {**{x: known[x] for x in known if x not in newer}, **newer}
        return list(self._timelines[room].values())

    def _readable(self, room, event):
        return event["content"] if event["type"] == "m.room.message" else None

    def alerts(self, only="&only=highlight"):
        """The ids of the events that Synapse's push rules ring this person's phone for."""
        found = self.call("GET", f"/notifications?limit=500{only}")["notifications"]
        return [each["event"]["event_id"] for each in found]

    def is_alerted_by(self, message):
        return eventually(lambda: message.id in self.alerts(), f"{self.name} to be alerted")


def _as_plain(part):
    return part if isinstance(part, str) else part.name


def _as_html(part):
    if isinstance(part, str):
        return escape(part)
    return f'<a href="https://matrix.to/#/{quote(part.id)}">{escape(part.name)}</a>'
