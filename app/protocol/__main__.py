"""`python -m app.protocol`, in a checkout, writes the files that are derived from the declarations."""

from pathlib import Path

from app.protocol import manual, typescript

TOP = Path(__file__).parents[2]
MANUAL = TOP / "docs" / "protocol.md"
TYPES = TOP / "static" / "js" / "protocol.d.ts"


def derived_files() -> dict[Path, str]:
    """Each file, with what it should hold."""
    return {MANUAL: manual.with_fresh_table(MANUAL.read_text(encoding="utf-8")), TYPES: typescript.declarations()}


if __name__ == "__main__":
    for path, text in derived_files().items():
        path.write_text(text, encoding="utf-8", newline="\n")
        print(f"Wrote {path.relative_to(TOP)}")
