"""What the cabin's tests share."""

from playwright.sync_api import expect


def enter(page, room, post, *, host=False):
    """Take a seat under the post's own name, and go through the door."""
    for address in room.cabin_url(post, post.title(), host=host):
        page.goto(address)
    return through_the_door(page)


def through_the_door(page):
    expect(page.locator(".face").first).to_be_attached()
    page.keyboard.press("Enter")
    expect(page.locator("#gate")).to_be_hidden()
    return page


def grip(page, control, value=None):
    return page.locator(f'.faced .grip[data-control="{control}"]' + (f'[data-value="{value}"]' if value else ""))


def advised(page, words):
    expect(page.locator("#advice .step")).to_contain_text(words)


def logged(room, type_, **fields):
    return [each for each in room.records() if each["type"] == type_ and fields.items() <= each.items()]


def scrolls(page):
    size = page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]")
    return size != [page.viewport_size["width"], page.viewport_size["height"]]
