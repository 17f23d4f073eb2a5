"""The wall board of an exercise, in Chromium."""

from playwright.sync_api import expect

from tests.stage import STAFF


def test_it_says_exercise_and_what_is_real(browser, unopened):
    unopened.open("exercise:yes", **STAFF)
    unopened.do("omar #operations /213 logistics Need cots")
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.goto(unopened.link())
    expect(page.locator("#exercise")).to_have_text("EXERCISE")
    expect(page.locator("#real")).to_be_hidden()
    unopened.do("omar #operations /report Sam has collapsed real:yes")
    expect(page.locator("#real")).to_contain_text("REAL, NOT AN EXERCISE")
    expect(page.locator("#exercise")).to_have_text("EXERCISE, except what is marked REAL")
    expect(page.locator("#pending")).to_contain_text("REAL: Sam has collapsed")
    page.close()
