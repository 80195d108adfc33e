"""The table of proofs, and the timeline that must agree with it."""

import re

from app.study import findings
from app.systems import REGISTRY


def part(page, pattern):
    return re.search(pattern, page, re.S)[1]


def cells(page, system):
    row = part(page, rf'<tr id="{system}">(.*?)</tr>')
    return [" ".join(re.sub(r"<.*?>", " ", cell).split()) for cell in re.findall(r"<td>(.*?)</td>", row, re.S)]


def test_a_cell_is_safe_only_with_no_false_clear_and_empty_of_meaning_never(site):
    page = site.visitor().get("/proofs").text
    cut, touching, battery = 3, 5, 6
    assert cells(page, "tyer")[cut].startswith("False clear, noticeable") and cells(page, "preece")[cut] == "✓ Safe"
    assert cells(page, "tyer")[touching] == cells(page, "siemens")[battery] == "– Does not apply"
    assert cells(page, "cardani")[1].startswith("2 slips")
    assert all("with a third train" in cell for cell in cells(page, "hipp")[:3])
    assert page.count("arm that sticks") == 1 and "Starter arm sticks" not in page


def test_no_author_is_stamped_for_a_finding_of_ours(site):
    page = site.visitor().get("/proofs").text
    claims, own = (part(page, rf'id="{name}">(.*?)</ul>') for name in ("claims", "own-findings"))
    assert "answers the departure stroke" in own and "departure stroke" not in claims and "stamp" not in own


def test_every_finding_on_the_page_has_its_drill(site):
    visitor = site.visitor()
    paths = set(re.findall(r'formaction="(/proofs/[^"]+)"', visitor.get("/proofs").text))
    assert len(paths) > 100
    assert [path for path in paths if not findings.counterexample(*path.split("/")[2:])] == []
    assert "expect A:B going = clear" in visitor.get("/proofs/tyer/false-clear-break.drill").text
    assert visitor.post("/proofs/tyer/false-clear-break").url.path.endswith("/watch")
    assert visitor.post("/proofs/preece/false-clear-break").status_code == 404


def test_the_timeline_says_of_every_system_what_the_table_says(site):
    visitor = site.visitor()
    timeline, table = part(visitor.get("/").text, r'<ol class="timeline">(.*?)</ol>'), visitor.get("/proofs").text
    for system in REGISTRY:
        found = re.findall(r"<dd[^>]*>(.*?)</dd>", part(timeline, rf'"/systems/{system}">(.*?)</li>'))
        assert len(found) >= 4 and all(words in " ".join(cells(table, system)) for words in found), system
