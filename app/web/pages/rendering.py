"""Rendering a page in its reader's language, and guarding its forms."""

import hmac
from functools import partial
from typing import Annotated, Any

import jinja2
import segno
from fastapi import Depends, Request, Response, UploadFile
from fastapi.responses import HTMLResponse, RedirectResponse

from app.locales import LANGUAGES, Tongue, tongue
from app.paths import TEMPLATES
from app.protocol.encoding import encode
from app.protocol.fields import Action, AtInstrument
from app.railway.faults import fault_label
from app.rooms import keys
from app.scenario.model import Scenario
from app.scenario.timetable import clock_text
from app.words import Refusal, phrase

STALE_FORM = phrase(
    "page.stale_form", "That form has expired, or cookies are off. Go back, reload the page and try again."
)
YEAR_S = 365 * 86_400

ENVIRONMENT = jinja2.Environment(
    loader=jinja2.FileSystemLoader(TEMPLATES), autoescape=True, trim_blocks=True, lstrip_blocks=True
)
ENVIRONMENT.filters["clock"] = clock_text
ENVIRONMENT.filters["json"] = encode
ENVIRONMENT.globals.update(languages=LANGUAGES, fault_label=fault_label)


def action_words(speech: Tongue, scenario: Scenario, event: AtInstrument, deed: Action) -> str:
    """The `control` and `value` of `deed`, at the instrument where `event` happened."""
    name, value = deed["control"], deed["value"]
    fitting = scenario.plant.fittings[scenario.spot(event["post"], event["toward"])]
    control = fitting.controls.get(name)
    label = speech.say(control.label if control else f"control.{name}")
    if not value:
        return label
    words = f"{label}: {speech.say(f'message.{value}') if name == 'telephone' else speech.value(value, name)}"
    codes = scenario.apparatus.rulebook.codes(fitting.site) if name == "ring" else ()
    by_table = [code.meaning for code in codes if code.beats == value]
    meaning = deed.get("meaning", by_table[0] if len(by_table) == 1 else None)
    return f"{words} ({speech.say(str(meaning))})" if meaning else words


class Page:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.csrf = request.cookies.get("csrf") or keys.new_token()
        accepted = [part.strip()[:2].lower() for part in request.headers.get("accept-language", "").split(",")]
        wishes = (request.query_params.get("lang"), request.cookies.get("lang"), *accepted, "en")
        self.tongue = tongue(next(str(wish) for wish in wishes if wish in LANGUAGES))
        self._cookies: list[tuple[str, str, str]] = []

    def keep(self, name: str, value: str, path: str = "/") -> None:
        """Set a cookie on whatever this page answers."""
        self._cookies.append((name, value, path))

    def cookie(self, name: str) -> str:
        """As the browser will have it after this answer."""
        kept = (value for each, value, _ in reversed(self._cookies) if each == name)
        return next(kept, self.request.cookies.get(name, ""))

    def url(self, path: str) -> str:
        """An address to hand to somebody else."""
        server = self.request.app.state.server
        return str(server.hub.settings.public_url or self.request.base_url).rstrip("/") + path

    def show(self, template: str, http_status: int = 200, **context: Any) -> Response:
        speech = self.tongue
        html = ENVIRONMENT.get_template(template).render(
            _=speech.text,
            tr=speech.prose,
            say=speech.say,
            say_value=speech.value,
            action_words=partial(action_words, speech),
            lang=speech.language,
            csrf=self.csrf,
            request=self.request,
            **context,
        )
        return self._finish(HTMLResponse(html, http_status))

    def go(self, path: str) -> Response:
        return self._finish(RedirectResponse(path, 303))

    def _finish(self, response: Response) -> Response:
        if "csrf" not in self.request.cookies:
            self.keep("csrf", self.csrf)
        if self.request.query_params.get("lang") in LANGUAGES:
            self.keep("lang", self.tongue.language)
        secure = self.request.url.scheme == "https"
        for name, value, path in self._cookies:
            response.set_cookie(name, value, YEAR_S, path=path, secure=secure, httponly=True, samesite="lax")
        return response


async def _page(request: Request) -> Page:
    if request.method == "POST":
        sent = (await request.form(max_files=1, max_fields=5000, max_part_size=2_000_000)).get("csrf")
        expected = request.cookies.get("csrf")
        if not (isinstance(sent, str) and expected and hmac.compare_digest(keys.digest(sent), keys.digest(expected))):
            raise Refusal(STALE_FORM, 403)
    return Page(request)


ThePage = Annotated[Page, Depends(_page)]


def qr_code(address: str) -> Response:
    image = segno.make(address, error="m").svg_inline(border=2, dark="#241c14", light="#fbf7ec", omitsize=True)
    return Response(image.replace("<svg ", '<svg xmlns="http://www.w3.org/2000/svg" ', 1), media_type="image/svg+xml")


def upload_name(file: UploadFile) -> str:
    return (file.filename or "file")[-80:]


def download(data: bytes, name: str, media_type: str) -> Response:
    """`name` must be made of ids and codes, never of a user's text."""
    return Response(data, media_type=media_type, headers={"Content-Disposition": f'attachment; filename="{name}"'})
