"""What every request passes first: the origin check, the limit on its size, and the security headers.

It is plain ASGI, since other middleware never sees a socket.
"""

from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.paths import restore_temporary_folder

MOST_BODY = 2_000_000
MOST_UPLOAD = 101_000_000
UPLOAD = "/upload"
"""The ending of the routes that take a file."""

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        "font-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
}
FOREIGN = "This request came from another site. If you run the server behind a proxy, set LINECLEAR_PUBLIC_URL."


class Shield:
    def __init__(self, app: ASGIApp, public_url: str) -> None:
        self.app, self.public_url = app, public_url.rstrip("/")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket" and self._foreign(Headers(scope=scope)):
            await send({"type": "websocket.close", "code": 1008})
        elif scope["type"] == "http":
            await self._http(scope, receive, send)
        else:
            await self.app(scope, receive, send)

    def _foreign(self, headers: Headers) -> bool:
        """Programs send no origin. A browser always does, and a page cannot forge it."""
        origin = headers.get("origin")
        try:
            return origin not in (None, self.public_url) and urlsplit(str(origin)).netloc != headers.get("host")
        except ValueError:
            return True

    async def _http(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers, taken = Headers(scope=scope), 0
        most = MOST_UPLOAD if scope["path"].endswith(UPLOAD) else MOST_BODY
        too_large = f"That is larger than the {most // 1_000_000} MB that the server takes."

        async def counted() -> Message:
            nonlocal taken
            message = await receive()
            if (taken := taken + len(message.get("body", b""))) > most:
                raise HTTPException(413, too_large)
            return message

        async def marked(message: Message) -> None:
            if message["type"] == "http.response.start":
                outgoing = MutableHeaders(scope=message)
                outgoing.update(HEADERS)
                # Pages hold tokens. Static files are checked again each time, so that an upgrade shows at once.
                outgoing.setdefault("Cache-Control", "no-cache" if "etag" in outgoing else "no-store")
            await send(message)

        if scope["method"] == "HEAD":
            # Monitors ask with HEAD, which FastAPI's routes refuse. The server still knows to leave the body out.
            scope = {**scope, "method": "GET"}
        length = headers.get("content-length", "")
        if scope["method"] != "GET" and self._foreign(headers):
            await JSONResponse({"detail": FOREIGN}, 403)(scope, receive, marked)
        elif length.isdecimal() and int(length) > most:
            await JSONResponse({"detail": too_large}, 413)(scope, receive, marked)
        else:
            if most == MOST_UPLOAD:
                restore_temporary_folder()  # A large file waits there.
            await self.app(scope, counted, marked)
