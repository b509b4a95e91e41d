"""Serves the page with NiceGUI, behind the guard."""

import gc
import socket
import warnings
from pathlib import Path

import uvicorn
from fastapi import FastAPI, Request
from nicegui import app, ui

from ...studies.errors import InputWarning
from ...studies.inputs.units import factor
from .address import Start
from .guard import Guard
from .page import Page
from .tab import in_thread, watch_compiler

_ICON = (
    '<svg viewBox="0 0 16 16" xmlns="http://www.w3.org/2000/svg">'
    '<path d="M9.6 2.7a5.5 5.5 0 1 0 1.9 1.1" fill="none" stroke="#0072b2" stroke-width="3"/></svg>'
)
_PATIENCE = 30  # seconds for the page, and for a sleeping tab to come back
_LONGEST_MESSAGE = 100_000  # bytes from a page


def _template(name: str) -> str:
    return (Path(__file__).parent / "templates" / name).read_text(encoding="utf-8")


def serve(start: Start, listener: socket.socket) -> None:
    """Until Ctrl-C."""
    # Each tab notes its own warnings. The filter is the whole process's, so it is set just once.
    warnings.filterwarnings("ignore", category=InputWarning)
    watch_compiler()
    factor("cm", "mm")  # loads the units now, and not while a page waits
    head = f"<style>{_template('page.css')}</style><script>{_template('page.js')}</script>"

    @ui.page("/", response_timeout=_PATIENCE)
    async def page(request: Request) -> None:
        opened = await in_thread(start.open, request.url.query)
        ui.add_head_html(head)
        ui.colors(primary="#0b5f94")
        Page(opened)

    outer = FastAPI(openapi_url=None)
    app.config.socket_io_js_transports = ["websocket"]
    ui.run_with(
        outer, title="ringcrack", favicon=_ICON, tailwind=False, reconnect_timeout=_PATIENCE,
        message_history_length=100, show_welcome_message=False,
    )  # fmt: skip
    config = uvicorn.Config(
        Guard(outer, listener.getsockname()[1]),
        log_level="error",
        proxy_headers=False,
        ws_max_size=_LONGEST_MESSAGE,
        ws_per_message_deflate=False,
        timeout_graceful_shutdown=1,
    )
    gc.freeze()  # else the collector now and then walks all the libraries while a chart waits
    uvicorn.Server(config).run([listener])
