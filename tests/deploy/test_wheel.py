import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

from tests.support.harness import TOP, Site


def test_the_wheel_installs_outside_the_checkout_and_runs_a_game(tmp_path):
    """The new environment borrows this one's libraries, so nothing is downloaded."""
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, TOP], check=True)
    venv.create(home := tmp_path / "env")
    paths = sysconfig.get_paths("venv", {"base": home, "platbase": home})
    python = Path(paths["scripts"], Path(sys.executable).name)
    install = ["install", "--no-deps", "--no-index", "--disable-pip-version-check", *tmp_path.glob("*.whl")]
    subprocess.run([sys.executable, "-m", "pip", "--python", python, *install], check=True)
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    with Site(tmp_path, command=[Path(paths["scripts"], "lineclear")], cwd=tmp_path) as site:
        visitor = site.visitor()
        for path in ("/?lang=de", "/proofs", "/static/instruments/cardani.svg", "/static/vendor/htmx.min.js"):
            assert visitor.get(path).status_code == 200
        assert "Blockabschnitt" in visitor.get("/words/de.json").text
        cabin = visitor.enter(visitor.post("/play", scenario="genoa"))
        assert cabin.act("brignole", "ring", "2")["type"] == "ack"
