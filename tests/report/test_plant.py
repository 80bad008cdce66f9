"""The report of a plant's schedule."""

import pytest

from tests.report.readers import conclusion, headings, table
from tests.report.workbooks import book
from xlcalc.cli import main
from xlcalc.core.errors import InputError
from xlcalc.report.composition import document_of
from xlcalc.report.document import Figure, flat
from xlcalc.report.job import job_of
from xlcalc.report.pictures import image

PILES = """id,post_spacing,axis_height,x,y,section,embedment
A1,3,2.5,0,0,HEA180,4
A2,3.9,3,0,10,HEA180,4
B1,3.9,3,10,0,HEA200,4.5
huge,30,9,10,10,HEA180,4
"""


@pytest.fixture(scope="module")
def schedule(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plant")
    (folder / "site.xlsx").write_bytes(book("tracker").data)
    (folder / "piles.csv").write_text(PILES)
    assert main(["plant", str(folder / "site.xlsx"), str(folder / "piles.csv"), "-o", str(folder / "out.csv")]) == 1
    return folder / "out.csv"


def test_a_schedule_gives_its_types_bill_and_plan_and_its_failed_pile_decides(schedule):
    report = document_of(job_of(book("tracker"), schedule))
    _header, first, second, total = table(report, "Bill of materials")
    assert first[:7] == ["T1", "HEA180", "S275", "4.00", "2", "6.50 – 7.00", "13.5"]
    assert second[:7] == ["T2", "HEA200", "S275", "4.50", "1", "7.50", "7.5"]
    assert float(total[7]) == pytest.approx(13.5 * 35.5 + 7.5 * 42.3, rel=0.005)  # kg/m, from the tables
    assert table(report, "Piles that are NOT satisfied")[1][0] == "huge"
    assert "NOT verified. Piles not satisfied: 1 of 4." in conclusion(report)
    assert not report.draft and any(title.endswith("— T1 (A2)") for title in headings(report))
    plan = next(part for part in report.parts if isinstance(part, Figure) and flat(part.caption) == "Plan of the piles")
    assert b"T2: HEA200, 4.5 m" in image(plan, "svg")


def test_a_schedule_of_other_data_is_refused(schedule):
    with pytest.raises(InputError, match=r"pile \w+ a utilisation of .* run xlcalc plant again"):
        job_of(book("tracker", altitude=900), schedule)
    with pytest.raises(InputError, match="goes with the tracker workbook"):
        job_of(book("wind"), schedule)
