"""Lets through only what the explorer's own page asks for, since any web page can ask 127.0.0.1."""

import re
from collections.abc import Awaitable, Callable, MutableMapping
from typing import Any

from ...studies.text import Text

Message = MutableMapping[str, Any]
Send = Callable[[Message], Awaitable[None]]
Receive = Callable[[], Awaitable[Message]]
App = Callable[[Message, Receive, Send], Awaitable[None]]

HOST = "127.0.0.1"
LONGEST_ADDRESS = 8000
# The page, its websocket, and the framework's scripts. No step of a path starts with a dot.
_PATH = re.compile(r"/|/favicon\.ico|/_nicegui_ws/socket\.io/|/_nicegui(/[\w-][\w.-]*)+", re.ASCII)
# The framework compiles its templates in the browser, and so needs inline code and eval.
_POLICY = (
    "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; "
    "style-src 'self' 'unsafe-inline'; img-src 'self' data:; connect-src 'self' ws://{host}; "
    "frame-ancestors 'none'; form-action 'none'; base-uri 'none'"
)
_REFUSALS = {
    403: Text(
        "Open the address that the command printed.", "Bitte die ausgegebene Adresse öffnen."
    ),
    404: Text("There is no such page.", "Diese Seite gibt es nicht."),
    405: Text("The explorer takes no uploads.", "Der Explorer nimmt keine Dateien an."),
    414: Text("The address is too long.", "Die Adresse ist zu lang."),
}


class Guard:
    """ASGI middleware."""

    def __init__(self, app: App, port: int) -> None:
        self._app = app
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in (HOST, "localhost")}

    def _refusal(self, scope: Message, headers: dict[str, str]) -> int | None:
        host = headers.get("host")
        if host not in self._hosts or headers.get("origin", f"http://{host}") != f"http://{host}":
            return 403
        # Another site may link to the page. It may not load it as a picture, which sends no origin.
        is_foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site")
        if is_foreign and headers.get("sec-fetch-dest") != "document":
            return 403
        if len(scope["path"]) + len(scope["query_string"]) > LONGEST_ADDRESS:
            return 414
        if scope.get("method", "GET") != "GET":
            return 405
        return None if _PATH.fullmatch(scope["path"]) else 404

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        headers = {key.decode("latin-1"): text.decode("latin-1") for key, text in scope["headers"]}
        if status := self._refusal(scope, headers):
            return await _refuse(scope, send, status)
        added = [
            (b"content-security-policy", _POLICY.format(host=headers["host"]).encode()),
            (b"x-content-type-options", b"nosniff"),
        ]

        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), *added]
            await send(message)

        # No proxy stands in front, and the framework would put a forwarded prefix into the page.
        scope["headers"] = [at for at in scope["headers"] if not at[0].startswith(b"x-forwarded-")]
        await self._app(scope, receive, send_with_policy)


async def _refuse(scope: Message, send: Send, status: int) -> None:
    if scope["type"] == "websocket":
        return await send({"type": "websocket.close"})
    headers = [(b"content-type", b"text/plain; charset=utf-8")]
    await send({"type": "http.response.start", "status": status, "headers": headers})
    await send({"type": "http.response.body", "body": "\n".join(_REFUSALS[status]).encode()})
