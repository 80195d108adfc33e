from pathlib import Path

SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def flaws(page):
    """The text on a page that is cut off or overlaps."""
    return page.evaluate(f"() => {{ {SCRIPT}; return flaws(); }}")
