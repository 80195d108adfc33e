import io
import zipfile
from dataclasses import asdict
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from app.files.class_list import parse_class_list
from app.files.timetable import parse_timetable
from app.words import BadInput

CLEAN = """train,kind,post,arrive,depart
007,express,Zürich,,08:05
007,express,Oerlikon,08:50,
12,goods,Oerlikon,,23:55
12,goods,Zürich,24:10,
"""
RIGHT = [
    {
        "id": "007",
        "kind": "express",
        "calls": [
            {"post": "Zürich", "arrive": None, "depart": "08:05:00"},
            {"post": "Oerlikon", "arrive": "08:50:00", "depart": None},
        ],
    },
    {
        "id": "12",
        "kind": "goods",
        "calls": [
            {"post": "Oerlikon", "arrive": None, "depart": "23:55:00"},
            {"post": "Zürich", "arrive": "24:10:00", "depart": None},
        ],
    },
]


def read(data):
    return [asdict(train) for train in parse_timetable(data if isinstance(data, bytes) else data.encode(), "t.csv")]


def timed(*times):
    text = CLEAN.replace(",", ";")
    for old, new in zip(("08:05", "08:50", "23:55", "24:10"), times, strict=True):
        text = text.replace(old, new)
    return text


def workbook(*times):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in (["Winter service"], [], ["Train", "Kind", "Post", "Arrive", "Depart"]):
        sheet.append(row)
    sheet.append([7, "express", "Zürich", None, times[0]])
    sheet["A4"].number_format = "000"
    sheet.append([None, None, "Oerlikon", times[1]])
    sheet.append([12, "goods", "Oerlikon", None, times[2]])
    sheet.append([12, "goods", "Zürich", times[3]])
    book.save(out := io.BytesIO())
    return out.getvalue()


SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman", "cp850")},
    **{f"separator {mark!r}": CLEAN.replace(",", mark) for mark in (";", "\t", "|", " , ")},
    "windows": CLEAN.replace("\n", "\r\n"),
    "title and gaps": "Winter service, 1894; draft\n\n" + CLEAN.replace("\n", "\n,,,,\n\n"),
    "header repeated": CLEAN.replace("12,goods,Oe", "train,kind,post,arrive,depart\n12,goods,Oe"),
    "case": CLEAN.replace("train,kind,post", "TRAIN,Kind,Post").replace("goods,Zürich", "GOODS,ZÜRICH"),
    "german header": CLEAN.replace("train,kind,post,arrive,depart", "Zug;Gattung;Bahnhof;An;Ab").replace(",", ";"),
    "kept as text": CLEAN.replace("007", '"=""007"""'),
    "wrapped at midnight": timed("8:05", "8:50", "23:55", "0:10"),
    "dots": timed("08.05", "08.50", "23.55", "00.10"),
    "dots shortened": timed("8.05", "8.5", "23.55", "0.1"),
    "twelve hours": timed("8:05 AM", "8:50:00 a.m.", "11:55\u202fPM", "12:10 am"),
    "french": timed("8h05", "8 h 50", "23h55", "0h10"),
    "four figures": timed("0805", "850", "2355", "0010"),
    "fractions of a day": timed("0,336805556", "0,368055556", "0,996527778", "1,006944444"),
    "xlsx times": workbook(time(8, 5), time(8, 50), time(23, 55), time(0, 10)),
    "xlsx durations": workbook(*(timedelta(minutes=n) for n in (485, 530, 1435, 1450))),
    "xlsx dates": workbook(*(datetime(2024, 5, 1) + timedelta(minutes=n) for n in (485, 530, 1435, 1450))),
    "xlsx numbers": workbook(8.05, 8.5, 23.55, 0.1),
}


@pytest.mark.parametrize("name", SAVED)
def test_however_it_was_saved_it_reads_as_the_clean_file(name):
    assert read(SAVED[name]) == read(CLEAN) == RIGHT


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "t.csv:1: no header"),
        (CLEAN.replace("08:50", "8:75"), "t.csv:3: '8:75' is not a time"),
        (CLEAN.replace("08:50", "13:00 PM"), "t.csv:3: '13:00 PM' is not a time"),
        (CLEAN.replace("08:50", "07:50"), "t.csv:3: train 007 goes back in time"),
        (CLEAN + "9,goods,Zürich,,9:00\n", "t.csv:6: train 9 has one call"),
        (CLEAN.replace("Zürich,,", "Zürich,HB,,"), "t.csv:2: the row has more cells"),
        (CLEAN.replace(",,08:05", ",,"), "t.csv:2: train 007 has no time"),
        (SAVED["xlsx times"][:900], "damaged or cut short"),
        (b"\xd0\xcf\x11\xe0", "old .xls"),
    ],
    ids=range(9),
)
def test_a_bad_timetable_is_told_by_line_and_cause(data, message):
    with pytest.raises(BadInput, match=message):
        read(data)


def test_a_workbook_that_unpacks_to_too_much_is_not_opened():
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(101_000_000))
    with pytest.raises(BadInput, match="unpacked it is larger than 100 MB"):
        read(out.getvalue())


@pytest.mark.parametrize(
    "data",
    [
        "Zoë Ash\n\nLi Wei\n".encode("utf-16"),
        "Class 4b\nName,Email\nZoë Ash,z@example.org\nLi Wei,\n".encode("cp1252"),
        "Nr;Name;Vorname\n1;Ash;Zoë\n2;Wei;Li\n".encode(),
        "SURNAME\tFirst name\r\nAsh\tZoë\r\nWei\tLi".encode("utf-8-sig"),
        "```\nZoë Ash\nLi Wei\n```\n".encode(),
        "Zoë Ash\nLi Wei\n```".encode(),
        "Here is the list:\n\n```csv\nfirst name,surname\nZoë,Ash\nLi,Wei\n```\nAnything else?".encode(),
        "~~~ text\r\nname\r\nZoë Ash\r\nLi Wei\r\n~~~".encode("utf-16"),
        "| # | Name |\n|--:|:-----|\n| 1 | Zoë Ash |\n| 2 | Li Wei |\n".encode(),
        "## Class 4b\n\n- Zoë Ash\n- Li Wei\n\n---\n".encode(),
        "1. Zoë Ash\n2) Li Wei\n".encode(),
        "| Name |\n| --- |\n| Zoë Ash |\n| Li Wei |\n".encode(),
        "#;Name\n1;Zoë Ash\n2;Li Wei\n".encode(),
        "Name;\nZoë Ash;\nLi Wei;\n".encode(),
    ],
    ids=range(14),
)
def test_class_lists(data):
    assert parse_class_list(data, "list.csv") == ["Zoë Ash", "Li Wei"]


@pytest.mark.parametrize(
    ("text", "message"),
    [("1,Ash,4b\n2,Wei,4b", "more here than a name"), ("name\n" + "x\n" * 201, "201 names"), ("", "0 names")],
)
def test_a_bad_class_list_names_its_cause(text, message):
    with pytest.raises(BadInput, match=message):
        parse_class_list(text.encode(), "list.csv")


def test_other_alphabets_are_read_and_a_damaged_one_is_not_guessed_at():
    names = ["Иван Петров", "Анна Смирнова", "Ольга Кузнецова", "Сергей Соколов"]
    assert parse_class_list("\n".join(names).encode("cp1251"), "list.csv") == names
    with pytest.raises(BadInput, match=r"list\.csv:2: the encoding is damaged"):
        parse_class_list("Zoë Müller\nJosé".encode() + b"\x81", "list.csv")
