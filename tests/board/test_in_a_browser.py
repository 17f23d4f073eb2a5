"""The page, in Chromium. Its timers run on a clock that the test moves."""

import pytest
from playwright.sync_api import expect

WALL, PHONE = (1920, 1080), (360, 740)
SCRIPT = "<img/src=x/onerror=alert(1)><script>"

# The rows that can be seen whole, without scrolling, by their ids.
IN_VIEW = """list => [...document.querySelectorAll(`${list} li`)].filter(row => {
    const own = row.getBoundingClientRect(), box = row.closest('.window').getBoundingClientRect();
    const whole = own.top >= box.top - 1 && own.bottom <= Math.min(box.bottom, innerHeight) + 1;
    return whole && getComputedStyle(row).visibility === 'visible';
}).map(row => row.firstElementChild.textContent)"""
OVERFLOWS = """() => [...document.querySelectorAll('html, section, li, header')]
    .some(part => part.scrollWidth > part.clientWidth + 1)"""


class Screen:
    def __init__(self, browser, link, size):
        self.page = browser.new_page(viewport={"width": size[0], "height": size[1]})
        self.requested, self.troubles = [], []
        self.page.on("request", lambda request: self.requested.append(request.url))
        for event in ("pageerror", "dialog", "console"):
            self.page.on(event, lambda trouble: self.troubles.append(trouble))
        self.page.clock.install(time=0)
        self.page.clock.pause_at(1000)
        self.page.goto(link)
        expect(self.page.locator("#contact")).to_have_text("Live")

    def wait(self, seconds):
        """Each second, the page asks once and hears the outcome."""
        for _ in range(seconds):
            self.page.clock.run_for(1000)
            while self.page.evaluate("asking"):
                pass

    def __getitem__(self, selector):
        return self.page.locator(selector)


@pytest.fixture
def screen(browser, unopened):
    screens = []

    def show(size=WALL):
        screens.append(Screen(browser, unopened.link(), size))
        return screens[-1]

    yield show
    for each in screens:
        each.page.close()


def colour(row):
    return row.evaluate("row => getComputedStyle(row).backgroundColor.match(/\\d+/g).map(Number)")


def test_a_message_is_red_at_the_next_second_and_blue_once_answered(served, screen):
    wall = screen()
    served.do("omar #operations /213 logistics Need 20 cots")
    wall.wait(1)
    assert wall["#pending .text"].all_inner_texts() == ["Need 20 cots"]
    assert wall["#pending .state"].inner_text() == "PENDING"
    red, green, blue = colour(wall["#pending li"])
    assert red > 2 * max(green, blue)

    served.do("lee #logistics /213 reply M-1 Coming")
    wall.wait(1)
    assert (wall["#pending li"].count(), wall["#completed .state"].inner_text()) == (0, "ANSWERED")
    red, green, blue = colour(wall["#completed li"])
    assert blue > max(2 * red, green)


@pytest.mark.parametrize("size", [WALL, (1280, 720), PHONE])
def test_hostile_text_in_every_field_stays_text_and_in_its_place(unopened, screen, size):
    name = SCRIPT + "W" * 20
    text = f"{SCRIPT}\u202e{'W' * 300} &amp;"
    for line in (
        f"/ics open {name}",
        f"/team add {SCRIPT} leader:@dana",
        f"/checkin name:{name} every:1h",
        f"/213 logistics {text} from:{name}",
        f"/213 logistics {text} due:+5m",
        f"/213 command {text}",
        f"/213 reply M-3 {text}",
        f"/task {text} team:{SCRIPT}",
        f"/checkin team:{SCRIPT} Fine at:{name}",
        f"/230 add 1400 {text} at:{name}",
    ):
        unopened.do(f"{name} #lobby {line}")
    unopened.until("06:10")
    shown = screen(size)

    for part in [shown["h1"], *shown["section"].all()]:
        assert SCRIPT in part.text_content()
    assert "\u202e" not in shown["body"].text_content()
    assert shown["body img, body script"].count() == 0
    assert shown.troubles == []
    assert not shown.page.evaluate(OVERFLOWS)
    assert {each.split("/")[2] for each in shown.requested} == {shown.page.url.split("/")[2]}


def test_a_long_list_turns_its_own_pages_while_the_overdue_stay_on_top(served, screen):
    served.do("omar #operations /213 logistics Generator due:+5m")
    for n in range(30):
        served.do(f"omar #operations /213 logistics Item {n}")
    served.until("06:10")
    wall, seen = screen(), []
    first = wall.page.evaluate(IN_VIEW, "#pending")
    count = int(wall["#pending .page"].inner_text().removeprefix("page 1 of "))
    for _ in range(count):
        assert wall.page.evaluate(IN_VIEW, "#overdue") == ["M-1"]
        seen += wall.page.evaluate(IN_VIEW, "#pending")
        wall.wait(8)
    assert count > 1 and seen == [f"M-{n}" for n in range(2, 32)]
    assert wall.page.evaluate(IN_VIEW, "#pending") == first
    assert wall["#overdue"].bounding_box()["y"] < wall["#pending"].bounding_box()["y"]

    phone = screen(PHONE)
    assert (phone["li.off-page"].count(), phone["#pending li"].count()) == (0, 30)


def test_it_says_when_it_has_lost_contact_and_recovers_by_itself(served, screen):
    served.do("omar #operations /213 logistics Cots")
    wall = screen()
    wall.wait(7)
    assert wall["#alarm"].is_hidden()
    served.stop_serving()
    wall.wait(6)
    assert "NO CONTACT with icsbot since Mon 12 Apr 0600" in wall["#alarm"].inner_text()
    assert wall["#alarm"].is_visible() and wall["#pending li"].is_visible()
    served.do("omar #operations /213 logistics Fuel")
    served.serve()
    wall.wait(1)
    assert (wall["#alarm"].is_hidden(), wall["#pending li"].count()) == (True, 2)


def test_it_is_not_live_while_the_bot_is_cut_off_from_the_incidents_chat(served, screen):
    wall, connections = screen(), served.engine.connections
    connections.lost("slack", "this incident is not there", served.clock.now())
    wall.wait(1)
    assert wall["#contact"].inner_text() == "Live"
    connections.lost("local", "no route", served.clock.now())
    served.until("06:10")
    connections.lost("local", "still no route", served.clock.now())
    wall.wait(1)
    assert wall["#contact"].inner_text() == "Not live" and wall["#alarm"].is_visible()
    assert "CUT OFF from Local since 0600." in wall["#alarm"].inner_text()
    connections.restored("local")
    wall.wait(1)
    assert wall["#contact"].inner_text() == "Live" and wall["#alarm"].is_hidden()


def test_a_bot_that_hangs_is_lost_contact_too(served, screen):
    wall = screen()
    wall.page.route("**/state", lambda never_answered: None)
    wall.page.clock.run_for(6000)
    assert "NO CONTACT" in wall["#alarm"].inner_text()


def test_a_screen_with_a_replaced_link_goes_blank(served, screen):
    served.do("omar #operations /213 logistics Cots")
    wall = screen()
    served.link("board replace")
    wall.wait(1)
    assert "has been replaced" in wall["#alarm"].inner_text()
    assert not any(each in wall.page.content() for each in ("Cots", "Mill Creek"))
