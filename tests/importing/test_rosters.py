"""Rosters, as people really save them."""

from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from openpyxl import Workbook

from bot.chat.events import File, User
from bot.decoding import decoded
from tests.importing.posting import imported, rejected

CLEAN = 'Name,Agency,Skills\nJosé Núñez,Red Cross,"EMT, ham"\nAnn Lee,,\n'
PEOPLE = [("José Núñez", "Red Cross", ["emt", "ham"]), ("Ann Lee", None, [])]


def workbook(*rows):
    book = Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("People")
    for row in rows:
        sheet.append(row)
    book.save(out := BytesIO())
    return out.getvalue()


def zipped(**parts):
    with ZipFile(out := BytesIO(), "w", ZIP_DEFLATED) as file:
        for name, data in parts.items():
            file.writestr(f"xl/{name}.xml", data)
    return out.getvalue()


SAVED = {
    "clean": CLEAN.encode(),
    "Excel's UTF-8": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "Unicode text": "NAME\tAGENCY\tSKILLS\nJosé Núñez\tRed Cross\temt;ham\nAnn Lee".encode(
        "utf-16"
    ),
    "European, with a title": (
        "sep=;\nVolunteer\nCERT, April;;\n\n;;\nfirst_name;Last Name;Organization;Phone;Quals\n"
        " José ;Núñez;Red Cross;555;emt, ham\n;;;;\nAnn;Lee;n/a;;\nTotal: 2;;;;\n"
    ).encode("cp1252"),
    "edited in two programs": CLEAN.encode().replace("é".encode(), b"\xe9") + b"-----\n",
    "Mac": CLEAN.replace("\n", "\r").encode("mac_roman"),
    "XLSX": workbook(
        ["Roster"],
        [],
        [None, "Full name", "agency", "Skill 1", "Skill 2"],
        [None, "José\xa0Núñez", "Red Cross", "EMT", "Ham"],
        [],
        [None, "Ann Lee"],
    ),
}


@pytest.mark.parametrize("kind", SAVED)
def test_each_reads_like_a_clean_one(flood, kind):
    assert "2 names: 2 new" in imported(flood, SAVED[kind])
    listed = flood.record()["people"][-2:]
    assert [(x["name"], x["agency"], x["skills"]) for x in listed] == PEOPLE
    assert not any(each["checked_in"] for each in listed)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Иван Петров", "cp1251"), ("Michał Wałęsa", "cp1250"), ("Renée O’Neil, Müller", "cp1252")],
)
def test_code_pages_are_told_apart(name, encoding):
    assert decoded(f"Name\n{name}".encode(encoding)).text == f"Name\n{name}"


def test_they_are_ready_to_sign_in_with_chat_or_without(flood):
    imported(flood, (CLEAN + "PAT,County,\nsam,CERT,saw\n").encode())
    assert "0 new, 0 updated, 2 already known" in imported(flood, CLEAN.encode())
    assert "(Red Cross; emt, ham) signed in" in flood.do('pat #planning /checkin name:"josé núñez"')
    assert "(CERT; saw) signed in" in flood.do("x #planning /checkin", user=User("U7", "Sam"))
    assert flood.person("pat")["agency"] == "County"
    assert len(flood.record()["people"]) == 8


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (CLEAN + "\n,CERT,emt\n", "row 5 has no name"),
        (CLEAN + "Lee, Bo,CERT,emt\n", "row 4 has more cells"),
        (CLEAN + "ann lee,CERT,\n", "row 3 and row 4 both name ann lee"),
        (CLEAN + '"Bo,CERT\nAl,CERT\n', "row 4 has a quotation mark"),
        ("Name,Full name\nAl,Al Bo\n", "row 1 has both “Name” and “Full name”"),
        ("Who,Where\nAl,Here\n", "the heading Name"),
        ("Name\n" + "".join(f"P {n}\n" for n in range(2001)), "more than 2,000 people"),
        (zipped(workbook=b" " * 21 * 2**20), "unpacks to more than 20 MB"),
        (zipped(workbook=b'<!DOCTYPE a [<!ENTITY e "boom">]><a>&e;</a>'), "never expanded"),
        (SAVED["XLSX"][:900], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_fault_is_named_and_nobody_is_imported(flood, data, cause):
    assert cause in rejected(flood, data.encode() if isinstance(data, str) else data, "roster.csv")


def test_several_files_are_all_or_nothing(flood):
    files = (File("good.csv", CLEAN.encode()), File("empty.csv", b""))
    assert "“empty.csv”: it is empty" in flood.refused("pat #planning !import", attachments=files)
