"""Each kind of file, imported twice from the command line, on each database."""

from bot.chat.events import File
from bot.engine.operator import import_file
from tests.importing.test_calendars import calendar
from tests.importing.test_radio import flmsg


def test_the_second_import_of_each_kind_adds_nothing(flood):
    files = [flmsg(), b"Name,Agency\nAnn,CERT\n", calendar("UID:a | DTSTART:20270413T120000Z")]

    def record_after_importing():
        for data in files:
            with flood.database.transaction() as store:
                (incident,), now = store.incidents(), flood.clock.now()
                import_file(store, flood.policy, incident, now, File("in", data), False)
        return flood.record()

    record = record_after_importing()
    assert [len(record[key]) for key in ("messages", "files", "meetings", "people")] == [1, 1, 1, 6]
    assert record_after_importing() == record
