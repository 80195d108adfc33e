"""English that a page shows to a reader of another language, though the catalogue has a translation."""

from functools import cache

from app.locales import catalogue

# An inscription keeps its own language, and so does whatever is marked with one.
SHOWN = """() => [...document.body.querySelectorAll(":not(script, style, code, pre, textarea, .face svg *)")]
  .filter((element) => element.closest("[lang]") === document.documentElement)
  .flatMap((element) => [
    ...[...element.childNodes].filter((node) => node.nodeType === Node.TEXT_NODE).map((node) => node.data),
    ...["aria-label", "title", "placeholder", "alt"].map((name) => element.getAttribute(name) ?? ""),
  ])
  .flatMap((text) => [text, ...text.split(/ · |: /)])
  .map((text) => text.trim())"""


@cache
def only_english(language):
    messages = [message for message in catalogue(language) if message.id and not message.pluralizable]
    return {message.id for message in messages} - {message.string for message in messages}


def untranslated(page):
    language = page.get_attribute("html", "lang")
    return [] if language == "en" else sorted(only_english(language) & set(page.evaluate(SHOWN)))
