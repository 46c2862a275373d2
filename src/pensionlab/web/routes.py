"""The explorer's application: its first page and its assets."""

import ctypes
import platform
from collections.abc import Collection
from operator import itemgetter
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, HTMLResponse, Response

from pensionlab.compat.explorer import routes as sliders_routes
from pensionlab.errors import PensionlabError
from pensionlab.report.plotting import plotly_script
from pensionlab.report.prose import TEMPLATES
from pensionlab.scenario.catalogue import system_files, titles
from pensionlab.web import reform_routes
from pensionlab.web.answers import STATIC, page, refusal
from pensionlab.web.guard import Guard

_ASSETS = {
    "plotly.js": plotly_script(),
    "report.css": TEMPLATES / "report.css",
    **{path.name: path for path in STATIC.iterdir() if path.suffix != ".html"},
}
_MEDIA = {".js": "text/javascript", ".css": "text/css"}


_M_ARENA_MAX = -8  # in glibc's malloc.h


def create_app(hosts: Collection[str]) -> FastAPI:
    if platform.libc_ver()[0] == "glibc":
        # Or each thread that serves a request would keep a heap of its own, as large as its largest work.
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
    app = FastAPI(openapi_url=None, docs_url=None, redoc_url=None)
    app.add_middleware(Guard, hosts=hosts)
    app.add_exception_handler(PensionlabError, _refused)
    app.add_exception_handler(RequestValidationError, _refused)
    reform_routes.add_to(app)
    sliders_routes.add_to(app)
    app.get("/")(_first_page)

    app.get("/assets/{name}")(_asset)

    return app


def _refused(request: Request, error: Exception) -> Response:
    return refusal(error)


def _first_page() -> HTMLResponse:
    countries = {name: title.partition(":")[0] for name, title in titles(system_files()).items()}
    return page("reform.html", systems=sorted(countries.items(), key=itemgetter(1)))


def _asset(name: str) -> Response:
    if name not in _ASSETS:
        return Response(status_code=404)
    return FileResponse(_ASSETS[name], media_type=_MEDIA[Path(name).suffix])
