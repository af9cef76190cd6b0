"""The report in Chromium, from disk. The `browser` fixture checks the console and the requests of every test."""

import json
import re
import shutil

import pytest

from samples import sample

CSS = "css selector"
# For each chart that is shown, the pixels in the blue of its main line.
BLUE_PIXELS = """
return [...document.querySelectorAll("canvas")].filter((canvas) => canvas.offsetParent).map((canvas) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return data.filter((red, k) => k % 4 === 0 && data[k + 3] > 100 && data[k + 2] - red > 100).length;
});
"""


def texts(browser, selector):
    return browser.execute_script(
        "return [...document.querySelectorAll(arguments[0])].map((node) => node.textContent)", selector
    )


def click(browser, selector):
    browser.find_element(CSS, selector).click()


def settle(browser):
    browser.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")


def open_page(browser, path):
    browser.get(path.as_uri())
    settle(browser)


def test_the_index_counts_and_sorts(browser, reported):
    open_page(browser, reported.out / "index.html")
    statuses = [row["status"] for row in reported.rows().values()]
    assert texts(browser, "#counts strong") == [str(statuses.count(name)) for name in ("failed", "warning", "ok")]
    assert texts(browser, "td.status") == statuses
    assert len(browser.find_elements(CSS, "td.sparkline polyline")) == 4
    known = sorted((row["q"] for row in reported.rows().values() if row["q"][0] is not None), reverse=True)
    for expected in (known, known[::-1]):
        click(browser, "th.q button")
        assert texts(browser, "td.q") == [text for _, text in expected] + ["–", "–"]


def test_the_index_filters_and_is_the_same_on_return(browser, reported):
    open_page(browser, reported.out / "index.html")
    click(browser, "#counts [value=failed]")
    assert texts(browser, "td.job a") == ["broken"]
    click(browser, "#counts [value=failed]")
    click(browser, "#codes [value=short_series]")
    assert texts(browser, "td.job a") == ["short"]
    click(browser, "#codes [value=short_series]")
    browser.find_element(CSS, "#filter").send_keys("ｶﾞｽ")
    assert texts(browser, "#shown") == ["1 of 6 series"]
    click(browser, "td.job a")
    assert texts(browser, "h1") == ["季報/ガス #1%"]
    assert (
        browser.find_element(CSS, ".links a").get_attribute("href")
        == (reported.out / "季報" / "ガス #1%" / "components.csv").as_uri()
    )
    browser.back()
    browser.refresh()
    assert texts(browser, "td.job a") == ["季報/ガス #1%"]


def test_of_5000_rows_only_those_scrolled_to_are_drawn(browser, reported, batch):
    shutil.copytree(reported.out, batch.out)
    index, row = batch.out / "index.html", reported.rows()["everything"]
    rows = [row | {"job": f"series {k}", "title": None, "q": [k, str(k)]} for k in range(5000)]
    before, _, rest = index.read_text(encoding="utf-8").partition('"application/json">')
    data = json.dumps({"about": "", "rows": rows})
    index.write_text(f'{before}"application/json">{data}{rest[rest.index("</script>") :]}', encoding="utf-8")
    open_page(browser, index)
    click(browser, "th.q button")
    assert texts(browser, "td.job") == [f"series {k}" for k in range(4999, 4799, -1)]
    browser.execute_script("scrollTo(0, document.body.scrollHeight)")
    settle(browser)
    settle(browser)
    assert texts(browser, "td.job") == [f"series {k}" for k in range(4999, 4599, -1)]


@pytest.mark.parametrize("width", [1300, 500])
def test_every_chart_draws_and_no_page_is_wider_than_the_window(browser, reported, width):
    browser.set_window_size(width, 900)
    try:
        for job in [None, *reported.rows()]:
            open_page(browser, reported.path_of(job) if job else reported.out / "index.html")
            assert browser.execute_script("return document.documentElement.scrollWidth <= innerWidth"), job
            drawn = browser.execute_script(BLUE_PIXELS)
            assert min(drawn, default=100) > 20, job
            assert len(drawn) == 18 if job == "everything" else bool(drawn) == (job not in (None, "broken"))
    finally:
        browser.set_window_size(1300, 900)


def test_a_chart_shows_values_and_zooms(browser, reported):
    from selenium.webdriver import ActionChains

    open_page(browser, reported.path_of("plain"))
    plot = browser.find_element(CSS, "#series .u-over")
    width = plot.size["width"]

    def pointed():
        ActionChains(browser, duration=0).move_to_element_with_offset(plot, width // 2 - 3, 0).perform()
        return texts(browser, "#series .readout b")[:2]

    assert pointed() == ["1960-12", "432"]
    drag = ActionChains(browser, duration=0).move_to_element_with_offset(plot, -width // 4, 0).click_and_hold()
    drag.move_by_offset(20, 0).move_to_element(plot).release().perform()
    settle(browser)
    assert pointed()[0] in ("1954-12", "1955-01")
    click(browser, "#series .zoom [value='0']")
    assert pointed() == ["1960-12", "432"]


def test_a_tab_shows_another_engine(browser, reported):
    open_page(browser, reported.path_of("everything"))
    browser.execute_script("document.querySelector('#revisions .choices :nth-child(2)').click()")
    settle(browser)
    panels = browser.find_elements(CSS, "#revisions .is-tabs > .blocks")
    assert [panel.is_displayed() for panel in panels[:3]] == [False, True, False]
    canvas, holder = (panels[1].find_element(CSS, selector) for selector in ("canvas", ".plot"))
    assert canvas.size["width"] == pytest.approx(holder.size["width"], abs=1)


def test_titles_and_messages_stay_text(browser, reported):
    open_page(browser, reported.out / "index.html")
    assert reported.title in texts(browser, "td.job a")
    assert "no_such_<b>file" in texts(browser, "td.warnings")[0]
    assert browser.find_elements(CSS, "img, td b") == []
    open_page(browser, reported.path_of("plain"))
    assert texts(browser, "h1[lang=ja]") == [reported.title] == [browser.title]
    assert browser.find_elements(CSS, "img") == []


@pytest.mark.parametrize(
    ("frequency", "noun", "letter"), [(2, "half-year", "S"), (3, "four months", "T"), (6, "two months", "B")]
)
def test_a_page_speaks_of_the_series_own_periods(browser, batch, frequency, noun, letter):
    totals = sample("uk_driver_deaths").values.reshape(-1, 12 // frequency).sum(axis=1)
    spec = {"series": {"data": totals.tolist(), "start": "1969.1", "period": frequency}, "x11": {}}
    batch.specs.mkdir()
    (batch.specs / "totals.yaml").write_text(json.dumps(spec))
    assert batch.run("--report").exit_code == 0
    sections = dict(batch.page("totals")["sections"])
    changes, factors = sections["Recent changes"][0], sections["Seasonal factors"][0]
    assert changes["title"] == f"Change on the {noun} before, %"
    assert factors["title"] == f"By {noun}, with the SI ratios"
    assert [name for _, name in factors["axis"]["ticks"]] == [f"{letter}{k + 1}" for k in range(frequency)]
    open_page(browser, batch.path_of("totals"))
    last = "return timeAxis(arguments[0].axis, 1).label(arguments[0].lines[0].values.length - 1)"
    assert browser.execute_script(last, changes) == f"1984-{letter}{frequency}"
    assert not re.search("month|quarter", texts(browser, "main")[0].replace(noun, ""))
    assert all("–" not in row for row in sections["Recent changes"][1]["rows"])
