"""`explore`: takes the port, prints the address, and serves until Ctrl-C."""

import errno
import os
import signal
import socket
import threading
import webbrowser
from contextlib import suppress
from importlib.util import find_spec

from ...studies.errors import InputError
from ...studies.text import Language, Text
from ..compiling import driver_compiled_aside
from ..terminal import said
from .guard import HOST

_EXTRA = ("nicegui", "fastapi", "uvicorn", "tomli_w")
_NO_EXTRA = Text(
    'The explorer needs the extra "explore". In the clone, run: pip install ".[explore]"',
    'Der Explorer braucht den Zusatz "explore". Im Klon ausführen: pip install ".[explore]"',
)
_PORT_IN_USE = Text(
    "Port {port} is in use, perhaps by another explorer. Stop that, or choose another with --port.",
    "Port {port} ist belegt, vielleicht von einem anderen Explorer. Diesen beenden oder mit --port "
    "einen anderen wählen.",
)
_PORT_REFUSED = Text(
    "Port {port} cannot be opened ({why}). Choose another with --port.",
    "Port {port} lässt sich nicht öffnen ({why}). Mit --port einen anderen wählen.",
)
_HOW_TO_STOP = Text(
    "The explorer runs at this address. Ctrl-C stops it.",
    "Der Explorer läuft unter dieser Adresse. Strg+C beendet ihn.",
)


def _listener(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        message = _PORT_IN_USE if error.errno == errno.EADDRINUSE else _PORT_REFUSED
        why = os.strerror(error.errno or 0)
        raise InputError(message.format(port=str(port), why=why)) from None


def explore(subject: str | None, port: int, opens_browser: bool, language: Language) -> None:
    """A browser that comes before the server is ready waits, since the port is open already."""
    if not all(map(find_spec, _EXTRA)):
        raise InputError(_NO_EXTRA)
    with _listener(port) as listener, suppress(KeyboardInterrupt):
        from .address import Start

        start = Start.of(subject, language)
        url = f"http://{HOST}:{listener.getsockname()[1]}/"
        print(url, said(_HOW_TO_STOP), sep="\n", flush=True)
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with driver_compiled_aside(None):
            from .server import serve

            serve(start, listener)
