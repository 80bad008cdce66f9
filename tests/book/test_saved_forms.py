"""Workbooks as other programs save them, files that are not workbooks, and what writing back preserves."""

import io
import random
import re

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.book.workbooks import CATALOGUE, SHEET, WORKBOOK, build, edited, packed, parts, saved, values, with_rows
from xlcalc.book import blank_cache, recalculate
from xlcalc.core import limits
from xlcalc.core.errors import InputError
from xlcalc.ooxml.address import cell_address

CLEAN = build(
    {"A1": 20, "B1": "=WIND_QR(A1)", "C1": "km & <m>", "A2": 40, "B2": "=WIND_QR(A2)", "C2": '=C1&"!"'},
    {"pressures": "S!$B$1:$B$2", "fresh": "S!$B$5"},
)


def _by_openpyxl(data):
    book, output = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    book.create_sheet("Added", 0)
    book["S"].sheet_state = "hidden"
    book.save(output)
    return output.getvalue()


def _shared(data):
    data = edited(data, r"<f>WIND_QR\(A1\)", '<f t="shared" ref="B1:B2" si="0">WIND_QR(A1)')
    return edited(data, r"<f>WIND_QR\(A2\)</f>", '<f t="shared" si="0"/>')


def _prefixed(data):
    return edited(edited(data, r"<(/?)(?=\w)", r"<\1x:"), "xmlns=", "xmlns:x=")


def _utf16(data):
    contents = parts(data)
    return packed(contents | {SHEET: contents[SHEET].decode().replace("UTF-8", "UTF-16").encode("utf-16")})


FORMS = {
    "clean": lambda data: data,
    "openpyxl": _by_openpyxl,
    "shared formulas": _shared,
    "linked add-in": lambda data: edited(data, "WIND_QR", "[1]!WIND_QR"),
    "add-in path": lambda data: edited(data, "WIND_QR", r"'C:\\Users\\D''Amì\\xlcalc.xlam'!WIND_QR"),
    "add-in file": lambda data: edited(data, "WIND_QR", "xlcalc.xlam!WIND_QR"),
    "unbound": lambda data: edited(data, "WIND_QR", "_xludf.WIND_QR"),
    "long name": lambda data: edited(data, "WIND_QR", "ORG.XLCALC.FUNCTIONS.WIND_QR"),
    "lower case": lambda data: edited(data, r"WIND_QR\(A", "wind_qr( a"),
    "number as text": lambda data: edited(data, "><v>20</v>", ' t="inlineStr"><is><t>20,0</t></is>'),
    "rich inline text": lambda data: edited(
        data, ' t="s"><v>0</v>', ' t="inlineStr"><is><r><t>km &#38;</t></r><r><t><![CDATA[ <m>]]></t></r></is>'
    ),
    "no addresses": lambda data: edited(data, r' r="\w+"', ""),
    "single quotes": lambda data: edited(data, r'(<c r=)"(\w+)"', r"\1'\2'"),
    "indented": lambda data: edited(data, "><(?!/[vf])", ">\n  <"),
    "commented": lambda data: edited(data, "</sheetData>", '<!-- <c r="A1"><v>7</v></c> --></sheetData>'),
    "namespace prefix": _prefixed,
    "utf-16": _utf16,
    "absolute targets": lambda data: edited(data, 'Target="', 'Target="/xl/', "xl/_rels/workbook.xml.rels"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_result(form):
    book = recalculate(FORMS[form](CLEAN), CATALOGUE, {"fresh": 5})
    assert book.rows("pressures") == [[0.25], [1.0]]
    assert [re.sub(" ", "", row[0]).upper() for row in book.formulas("pressures")] == ["WIND_QR(A1)", "WIND_QR(A2)"]
    sheet = openpyxl.load_workbook(io.BytesIO(book.data), data_only=True)["S"]
    assert [sheet[cell].value for cell in ("B1", "B2", "C2", "B5")] == [0.25, 1, "km & <m>!", 5]
    assert recalculate(book.data, CATALOGUE).data == book.data


def test_a_shared_formula_moves_across_and_down():
    first = '<c r="B1"><f t="shared" ref="B1:C2" si="3">$A1*10+A$3</f></c><c r="C1"><f t="shared" si="3"/></c>'
    second = '<c r="B2"><f t="shared" si="3"/></c><c r="C2"><f t="shared" si="3"></f><v>0</v></c>'
    data = with_rows(
        f'<row r="1"><c r="A1"><v>1</v></c>{first}</row><row r="2"><c r="A2"><v>2</v></c>{second}</row>'
        '<row r="3"><c r="A3"><v>3</v></c><c r="B3"><v>4</v></c></row>'
    )
    assert values(data, "B1:C2") == [13, 14, 23, 24]


def test_all_but_the_values_is_kept_byte_for_byte():
    def finish(book, sheet):
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=S!$B$1:$B$2"})
        sheet.insert_chart("E1", chart)
        sheet.write_comment("A1", "measured")
        sheet.insert_textbox("E20", "note")
        sheet.add_sparkline("C1", {"range": "A1:B1"})
        sheet.conditional_format("B1", {"type": "data_bar"})
        book.add_worksheet("Plain").write("A1", 1)
        book.add_chartsheet("Chart").set_chart(other := book.add_chart({"type": "line"}))
        other.add_series({"values": "=S!$A$1:$A$2"})

    before = parts(build({"A1": 20, "B1": "=WIND_QR(A1)"}, finish=finish))
    before |= {"xl/vbaProject.bin": bytes(range(256)), "xl/media/image1.png": b"\x89PNG\r\n"}
    after = parts(recalculate(packed(before), CATALOGUE).data)
    assert list(after) == list(before)
    assert after == before | {
        SHEET: before[SHEET].replace(b"<v>999</v>", b"<v>0.25</v>"),
        WORKBOOK: before[WORKBOOK].replace(b'calcId="124519" fullCalcOnLoad="1"', b'calcId="191029"'),
    }


def test_excel_is_asked_to_calculate_only_what_xlcalc_could_not():
    kept = recalculate(edited(build({"A1": "=WIND_QR(20)"}), "<f>", '<f ca="1">'), CATALOGUE).data
    assert b"fullCalcOnLoad" not in parts(kept)[WORKBOOK]
    assert b"<f>WIND_QR" in parts(kept)[SHEET]
    assert b'fullCalcOnLoad="1"' in parts(recalculate(edited(kept, "WIND_QR", "BESSELJ"), CATALOGUE).data)[WORKBOOK]


_OLD_OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500)
REFUSED = {
    "is empty": b"",
    "not an .xlsx": b"id;length\n1;2\n",
    "old .xls format: open it .* save it as .xlsx": _OLD_OFFICE,
    "encrypted: .* without a password": _OLD_OFFICE + "EncryptedPackage".encode("utf-16-le"),
    r"\.ods.* save it as .xlsx": packed({"mimetype": b"", "content.xml": b"<a/>"}),
    r"\.xlsb": edited(CLEAN, "workbook.xml", "workbook.bin", "_rels/.rels"),
    "zip archive, but not": packed({"notes.txt": b"x"}),
    "Office document, but not": packed(parts(CLEAN) | {WORKBOOK: b"<document/>"}),
    "damaged or incomplete": CLEAN[: len(CLEAN) // 2],
    "damaged.*lacks": packed({name: part for name, part in parts(CLEAN).items() if name != SHEET}),
    "damaged.*mismatched tag": edited(CLEAN, "</row>", ""),
    "damaged.*cell A1 holds 'twenty'": edited(CLEAN, "<v>20<", "<v>twenty<"),
    "damaged.*document type": edited(CLEAN, "<worksheet", '<!DOCTYPE a [<!ENTITY b "c">]><worksheet'),
    "damaged.*S!B2 shares a formula": edited(CLEAN, r"<f>WIND_QR\(A2\)</f>", '<f t="shared" si="9"/>'),
    "the array S!B1:XFD1048576 has": edited(CLEAN, r"<f>(?=WIND_QR\(A1)", '<f t="array" ref="B1:XFD1048576">'),
}


@pytest.mark.parametrize("message", REFUSED)
def test_other_files_get_one_clear_line(message):
    with pytest.raises(InputError, match=message) as refusal:
        recalculate(REFUSED[message], CATALOGUE, label="site.xlsx")
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(("limit", "message"), [("UNPACKED_BYTES", "unpacks to"), ("WORKBOOK_CELLS", "filled cells")])
def test_limits(monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(InputError, match=message):
        recalculate(CLEAN, CATALOGUE)


def test_a_damaged_file_is_refused_or_read_but_never_crashes():
    chance, contents, refused = random.Random(1), parts(CLEAN), 0
    for _ in range(400):
        name = chance.choice([SHEET, SHEET, WORKBOOK, "xl/sharedStrings.xml", "xl/_rels/workbook.xml.rels"])
        word = chance.choice(list(re.finditer(rb'\w+|="[^"]*"', contents[name])))
        new = chance.choice([b"", b"0", b"-1", b"x", b'=""', b'="9999999999"'])
        part = contents[name][: word.start()] + new + contents[name][word.end() :]
        try:
            assert recalculate(packed(contents | {name: part}), CATALOGUE, {"fresh": "a"}).data.startswith(b"PK")
        except InputError:
            refused += 1
    assert 0 < refused < 400


_ADDRESSES = st.builds(cell_address, st.integers(1, 5), st.integers(1, 4))
_NUMBERS = st.floats(-1e300, 1e300).map(lambda number: float(f"{number:.15g}"))
_TEXT = st.text(st.characters(codec="utf-8"), max_size=6).map(lambda text: f"t{text}")
_FORMULAS = st.builds(
    str.format,
    st.sampled_from(["={}+{}", "={}&{}", "={}>{}", "=SUM({}:{})", "=WIND_QR({},{})", '=IFERROR({}/{}," ")', "={}^{}"]),
    _ADDRESSES,
    _ADDRESSES,
)


@settings(derandomize=True, deadline=None, database=None, max_examples=60)
@given(st.dictionaries(_ADDRESSES, _NUMBERS | _TEXT | st.booleans() | _FORMULAS), _TEXT | _NUMBERS)
def test_any_workbook_recalculated_twice_is_the_same(cells, setting):
    data = build(cells | {"F1:G2": "{=A1:B2&E3}"}, {"spare": "S!$E$3"})
    first = recalculate(data, CATALOGUE, {"spare": setting})
    second = recalculate(first.data, CATALOGUE)
    assert second.data == first.data
    assert second.cells("S") == first.cells("S") == recalculate(blank_cache(first.data), CATALOGUE).cells("S")
    assert second.value("spare") == setting
    sheet = saved(first.data)
    for (row, column), cell in first.cells("S").items():
        if isinstance(cell, float | bool):
            assert sheet.cell(row, column).value == cell
