"""The results site, opened from disk in Chromium."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.libraries import SMALL, Folder
from tyaga.pipelines.publishing.site import publish_site
from tyaga.pipelines.runtime.workspace import Options, Workspace

HOSTILE = "../</script><img src=x onerror=alert(1)>{{7*7}} #%"
STATION = "<b>B</b>"
FILES = {
    **SMALL,
    "profile.csv": SMALL["profile.csv"].replace(",B\n", f",{STATION}\n"),
    "settings.toml": '[documents]\nlang = "en"\norganisation = "<i>Railway</i>"',
    "tasks.csv": (
        "task,section,locomotive,consist,direction,mass_t\n"
        f"__proto__,flat,ВЛ10,loaded,forward,900\n{HOSTILE},hill,ВЛ80Т,loaded,both,3000\n"
        "hot,steep,ВЛ10,loaded,forward,4900\nstalls,hill,2М62,loaded,forward,12000\nbad,nowhere,ВЛ10,loaded,forward,\n"
    ),
}
FILES["sections.csv"] += "steep,80,1050\n"
FILES["profile.csv"] += "steep,2000,0,P\nsteep,60000,9.3,\nsteep,2000,0,Q\n"


def publish(library, number=1, **options):
    with Workspace(Options(out=library.out, **options)) as workspace:
        return publish_site(workspace, workspace.calculation(number))


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    library = Folder(tmp_path_factory.mktemp("site"), FILES)
    library.run("--keep-going", status=1)
    assert not (library.out / "index.html").exists()
    # The site links to the sheets that are there, whatever they hold.
    (library.out / "brakes").mkdir()
    (library.out / "brakes" / "hill.pdf").write_bytes(b"%PDF-")
    assert publish(library) == 5
    return library


def test_only_what_changed_is_written_and_an_outdated_site_is_removed(published, tmp_path):
    library = Folder(tmp_path, FILES)
    shutil.copytree(published.out, library.out)
    assert (publish(library), publish(library, sheets=False)) == (0, 0)
    assert (library.out / "index.html").exists()
    library.edit("sections.csv", "flat,70", "flat,60")
    library.run("--keep-going", status=1)
    assert not (library.out / "index.html").exists()
    assert len(list((library.out / "site").iterdir())) == 3
    assert publish(library, 2) == 2
    page = (library.out / "index.html").read_bytes()
    shutil.rmtree(library.out / "site")
    (library.out / "index.html").unlink()
    assert publish(library, 2) == 5
    assert (library.out / "index.html").read_bytes() == page


@pytest.fixture(scope="module")
def browser():
    """Last in the file: while it is open, its event loop keeps Dagster from closing its own."""
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser, published):
    page, troubles = browser.new_page(offline=True), []
    page.on("console", lambda message: troubles.append(message.text))
    page.on("pageerror", troubles.append)
    page.on("dialog", troubles.append)
    page.on("request", lambda each: each.url.startswith(published.out.as_uri()) or troubles.append(each.url))
    page.goto((published.out / "index.html").as_uri())
    yield page
    page.close()
    assert troubles == []


def column(page, number):
    return page.locator(f"#tasks tbody tr:not(.cause) td:nth-child({number})").all_inner_texts()


def test_failures_come_first_and_the_list_is_searched_and_sorted(page, published):
    assert column(page, 1)[:3] == ["input refused", "not computed", "overheated"]
    assert column(page, 2)[:3] == ["bad", "stalls", "hot"]
    assert "stalls at km" in page.locator("tr.failed.cause").inner_text()
    assert "<i>Railway</i>" in page.locator("header").inner_text()
    assert page.locator("#status").inner_text() == "DRAFT — not approved"
    (total,) = published.table("totals", task="hot")
    assert float(column(page, 8)[2]) == pytest.approx(float(total["run_min"]), abs=0.05)

    page.get_by_role("button", name="Mass, t").click()
    assert column(page, 7) == ["900", "3000", "3000", "4900", "12,000", "—"]
    page.get_by_role("button", name="Mass, t").click()
    assert column(page, 7) == ["12,000", "4900", "3000", "3000", "900", "—"]
    page.fill("#search", "вл80т BACK")
    assert column(page, 2) == [HOSTILE]
    page.fill("#search", "__proto__")
    page.get_by_role("link", name="__proto__").click()
    expect(page.locator("svg.chart")).to_have_count(1)
    page.go_back()
    expect(page.locator("#count")).to_have_text("Rows shown: 1 of 1")


def test_a_task_has_its_charts_which_zoom_and_move(page, published):
    page.get_by_role("link", name=HOSTILE).first.click()
    expect(page.locator("svg.chart")).to_have_count(2)
    assert page.locator("h2").inner_text() == HOSTILE
    assert page.locator("img, #details b").count() == 0
    assert page.locator("#details nav a").evaluate_all("all => all.map(a => a.href)") == [
        (published.out / "brakes" / "hill.pdf").as_uri()
    ]
    chart = page.locator("svg.chart").first

    def x(text):
        box = chart.locator("svg").get_by_text(text, exact=True).bounding_box()
        return box["x"] + box["width"] / 2

    expect(chart.get_by_text(STATION, exact=True)).to_be_visible()
    whole = x("10") - x("8")
    page.get_by_role("button", name="Zoom in").first.click()
    assert x("10") - x("8") == pytest.approx(2 * whole, abs=1)
    start, y = x("10"), chart.bounding_box()["y"] + 100
    page.mouse.move(start, y)
    assert "permitted speed: 80" in page.locator(".reading").first.inner_text()
    page.mouse.down()
    page.mouse.move(start - 100, y)
    page.mouse.up()
    assert x("10") == pytest.approx(start - 100, abs=1)
    page.get_by_role("button", name="Whole section").first.click()
    assert x("10") - x("8") == pytest.approx(whole, abs=1)
