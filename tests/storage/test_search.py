"""`/ics search`, on each database's own full-text search."""

from contextlib import closing

import pytest

from storage.backup import back_up, opened, overwrite
from storage.database import Database
from storage.searching import Search, terms_of


@pytest.fixture
def busy(flood):
    return flood.prepare(
        "omar #operations /213 logistics Need 20 cots | The café, north door. jo@example.org",
        "lee #logistics /213 reply M-1 One cot is at the door to the north",
        "omar #operations /report Tree down",
        "omar dm /213 logistics Zebedee needs a cot restricted:yes",
    )


def test_words_prefixes_phrases_and_ids(busy):
    def found(words):
        answer = busy.do(f"rita #operations /ics search {words}")
        return [line.split(": ")[1].split()[0] for line in answer.split("\n") if line[0] == "•"]

    assert found("COTS") == found("north door") == found("m-1") == ["Replied", "Sent"]
    assert (
        found('"north door"') == found("cafe") == found("CAFÉ 20") == found("example") == ["Sent"]
    )
    assert found("down") == found("tre") == ["Reported"]
    for hostile in ("cots NOT café", "cots' OR '1'='1", 'a" NEAR(b* c:* \\ & !d', "text:cots"):
        assert found(hostile) == []
    assert "Give a word" in busy.refused("rita #operations /ics search *")


def test_restricted_text_is_found_only_by_its_readers_and_in_private(busy):
    miss = busy.do("rita #operations /ics search Nobody")
    assert miss.endswith("in private: M-2 pending")
    assert busy.do("rita #operations /ics search Zebedee") == miss
    assert busy.do("rita dm /ics search Zebedee") == miss
    assert "M-2 [restricted] · pending" in busy.do("rita dm /ics search M-2")
    assert busy.do("lee #operations /ics search Zebedee") == miss
    assert [each.to for each in busy.heard if "Zebedee" in each.text] == ["@lee"]
    assert "M-2 · Zebedee needs a cot" in busy.do("lee dm /ics search Zebedee")


def test_the_index_survives_a_backup_and_a_restore(busy, location, tmp_path):
    back_up(busy.database, tmp_path / "copy")
    with opened(tmp_path / "copy") as copy, closing(Database(location)) as restored:
        for _ in range(2):
            overwrite(restored, copy)
        for database in (copy, restored):
            with database.transaction(reads_only=True) as store:
                search = Search(store, store.incidents()[0], terms_of("cots"))
                assert (search.entries(1).total, len(search.secrets())) == (2, 1)
