"""Serve a notebook's slides with Voilà, which runs it at each load of the page."""

import logging
import os
import secrets
import threading
import webbrowser
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import NATIVE_KERNEL_NAME
from jupyter_server import DEFAULT_STATIC_FILES_PATH
from tornado.web import StaticFileHandler
from traitlets.config import Config
from voila.app import Voila

from ...core import uploads
from ..starting.connection import PromptConnection
from ..starting.launch import ENVELOPE
from . import live
from .assets import WEB, deck_files


class Presenter(Voila):  # type: ignore[misc]
    """Voilà with the deck's template and files."""

    wants_browser = True

    def setup_template_dirs(self) -> None:
        super().setup_template_dirs()
        self.template_paths = [str(WEB), *self.template_paths]  # type: ignore[has-type]

    def init_handlers(self) -> list[Any]:
        files = [*deck_files().values(), WEB / "live.css", WEB / "live.js"]
        ours = [
            (f"/static/(?:fonts/)?({path.name})", StaticFileHandler, {"path": str(path.parent)})
            for path in files
        ]
        return [*ours, *super().init_handlers()]

    def launch_browser(self) -> None:
        """Announce the address. Voilà calls this once it has found a free port."""
        address = f"{self.connection_url}?token={self.token}"
        print(f"The slides are at {address}", flush=True)
        print("Reload the page to run the saved notebook again. Ctrl-C stops.", flush=True)
        if self.wants_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()


def serve(path: Path, port: int, *, browser: bool) -> None:
    """Listen on loopback, with a token, until interrupted."""
    os.environ[uploads.VARIABLE] = str(uploads.LAUNCHER_MIB)
    config = Config()
    config.VoilaConfiguration.update(
        prelaunch_hook=live.prepare,
        resources={"head": live.head, "outcome": live.outcome, "body": live.body},
        show_tracebacks=True,
        allow_template_override="NO",
        allow_theme_override="NO",
        extension_denylist=["@jupyter/nbgrader", "@jupyter-notebook/lab-extension"],  # they need JupyterLab
        file_allowlist=[r"(?i).*\.(png|jpe?g|gif|svg|webp)"],
    )
    config.VoilaExporter.template_file = "live.html.j2"
    config.VoilaExecutor.allow_errors = True  # the rest of the lecture may well work
    config.KernelSpecManager.update(kernel_dirs=[], allowed_kernelspecs={NATIVE_KERNEL_NAME})  # this Python
    app = Presenter(
        config=config,
        config_file_paths=[],
        notebook_path=str(path),
        ip="127.0.0.1",
        kernel_websocket_connection_class=PromptConnection,
        port=port,
        token=secrets.token_hex(24),
        log_level=logging.ERROR,
        tornado_settings={
            "allow_remote_access": False,
            "static_path": DEFAULT_STATIC_FILES_PATH,  # Jupyter's error pages need it
            "ws_ping_timeout": 30_000,  # Tornado warns of Jupyter's default
            "websocket_max_message_size": uploads.LAUNCHER_MIB * 2**20 + ENVELOPE,
        },
    )
    app.wants_browser = browser
    app.initialize([])
    app.start()
