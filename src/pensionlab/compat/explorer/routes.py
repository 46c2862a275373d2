"""The routes behind the page of sliders."""

from dataclasses import asdict, replace
from operator import attrgetter
from typing import Any, Literal

from fastapi import FastAPI, Request
from fastapi.responses import HTMLResponse, JSONResponse, Response
from starlette.concurrency import run_in_threadpool

from pensionlab.compat.explorer.page import at_a_glance, beside_baseline
from pensionlab.compat.explorer.state import State
from pensionlab.demography.countries import list_countries
from pensionlab.reforms.reference import reference_notice
from pensionlab.report.saving import rendered
from pensionlab.results import Result
from pensionlab.scenario.loading import parse_toml
from pensionlab.studies.compare import compare
from pensionlab.web.answers import LeverError, attachment, page, shown
from pensionlab.web.safety import safely_loaded


def add_to(app: FastAPI) -> None:
    app.get("/sliders")(_sliders_page)
    app.post("/api/view")(_view)
    app.post("/api/gap")(_gap)
    app.post("/api/load")(_load)
    app.post("/api/download/{kind}")(_download)


def _sliders_page() -> HTMLResponse:
    return page("explorer.html", countries=sorted(list_countries(), key=attrgetter("name")))


def _notices(state: State) -> list[str]:
    choice = state.current
    is_reference = choice.scenario is None and choice.example is None
    return [reference_notice(choice.all_levers().base)] if is_reference else []


def _view(state: State) -> JSONResponse:
    levers = {name: asdict(lever) for name, lever in state.current.all_levers().all.items()}
    try:
        baseline, current = state.results()
    except LeverError as error:  # the page still needs the levers, to show the fault beside one
        return JSONResponse(
            {"levers": levers, "errors": [{"field": error.lever, "message": str(error)}]}, 422
        )
    content = beside_baseline(baseline, current)
    return JSONResponse(
        {
            "title": current.title,
            "glance": at_a_glance(current),
            "levers": levers,
            "warnings": current.warnings,
            **shown(replace(content, findings=[*_notices(state), *content.findings])),
        }
    )


def _gap(state: State) -> dict[str, Any]:
    text, values = state.current.all_levers().closing_the_gap(state.current.levers)
    return {"text": text, "values": values}


async def _load(request: Request) -> dict[str, Any]:
    content = await request.body()
    scenario = await run_in_threadpool(lambda: safely_loaded(parse_toml(content, "The file")))
    return {"scenario": scenario.to_dict()}


def _download(kind: Literal["toml", "html", "xlsx"], state: State) -> Response:
    if kind == "toml":
        content = state.current.resolved().to_toml().encode()
    else:
        content = rendered(_whole_result(state), f".{kind}")
    return attachment(content)


def _whole_result(state: State) -> Result:
    """A comparison with the baseline, unless the two are the same."""
    baseline, result = state.results()
    scenarios = [each.provenance["scenario"] for each in (baseline, result)]
    if scenarios[0] != scenarios[1]:
        named = (
            own | {"name": name}
            for own, name in zip(scenarios, ("Baseline", "Reform"), strict=True)
        )
        result = replace(
            compare(*map(safely_loaded, named), paths=state.paths, workers=1), title=result.title
        )
    notice = dict(zip(["notice"], _notices(state), strict=False))
    return replace(
        result, warnings=[*notice.values(), *result.warnings], provenance=result.provenance | notice
    )
