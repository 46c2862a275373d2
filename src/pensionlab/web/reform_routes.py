"""The routes behind the explorer's first page: a system, and the levers of `[reform]`."""

from typing import Any, Literal

from fastapi import FastAPI, Request
from fastapi.responses import JSONResponse, Response
from starlette.concurrency import run_in_threadpool

from pensionlab.errors import InputError, PensionlabError
from pensionlab.parallel.workers import Progress
from pensionlab.report.assumptions import law_of
from pensionlab.report.content import Page
from pensionlab.report.document import answers_html
from pensionlab.report.pages.reform import answers, charts, response
from pensionlab.report.pages.reform.view import View
from pensionlab.report.saving import rendered
from pensionlab.scenario.loading import parse_toml
from pensionlab.web import live
from pensionlab.web.answers import attachment, refusal, shown, with_progress
from pensionlab.web.bill import Bill, texts_of
from pensionlab.web.controls import Slider, controls


def add_to(app: FastAPI) -> None:
    app.post("/api/reform/quick")(_quick)
    app.post("/api/reform/whole")(_whole)
    app.post("/api/reform/person")(_person)
    app.post("/api/reform/solve/{lever}")(_solve)
    app.post("/api/reform/load")(_load)
    app.post("/api/reform/download/{kind}")(_download)


def _top(sides: live.Sides, end: int) -> dict[str, Any]:
    return {"gauge": live.gauge(sides.verdict), **shown(live.at_once(sides, end))}


def _quick(bill: Bill) -> Response:
    """All that can be had without following lives to their end."""
    bench = bill.bench
    system = bench.baseline.scenario
    about = {
        "title": system.name,
        "controls": {key: each.sent() for key, each in controls(system, bench.gap).items()},
        "presets": {name: texts_of(keys) for name, keys in bench.presets.items()},
    }
    try:
        trial = bench.trial(bill.keys())
    except PensionlabError as error:
        # The page still needs the levers, to show the fault beside one.
        return refusal(error, **about)
    top = _top(live.Sides.of_trial(bench.path, trial), system.end)
    said = " ".join(trial.enactment.said)
    return JSONResponse(about | {"said": said, "cautions": trial.verdict.cautions, "top": top})


def _whole(bill: Bill) -> Response:
    def work(progress: Progress) -> dict[str, Any]:
        result = bill.bench.result(bill.keys(), bill.sampling(progress))
        # The warnings try each lever alone, which is best done before whole lives take their memory.
        warnings, view = result.warnings, View(result)
        drawn, tables, said = [], [], []
        if view.changes_something:
            drawn = [charts.gains(view), *charts.by_pay(view)]
            if bill.response:
                tables, said = [response.exhibit(view)], list(response.findings(view))
        return {
            "top": _top(live.Sides.of_view(view), view.end),
            "answers": answers_html(answers.of(view)),
            "warnings": warnings,
            "law": law_of(result),
            **shown(Page(said, tables, drawn)),
        }

    return with_progress(work)


def _person(bill: Bill) -> dict[str, Any]:
    if bill.me is None:
        raise InputError("me: is missing. Give at least a year of birth.")
    bench = bill.bench
    in_money = bench.path.outcome.world["average_wage"][0, 0] != 1
    pensions = bench.pensions(bill.keys(), bill.me.person())
    return shown(live.of_a_person(pensions, bench.baseline.scenario.start if in_money else None))


def _solve(lever: str, bill: Bill) -> dict[str, Any]:
    """With the other levers where they are. `value` is None if this one cannot close the gap."""
    bench = bill.bench
    slider = controls(bench.baseline.scenario, bench.gap).get(lever)
    if not isinstance(slider, Slider) or slider.solves is None:
        raise InputError(
            f"'{lever[:40]}' cannot be solved for here. There must be a gap that it can close."
        )
    size, share = bench.closing(lambda at: bill.keys(**{lever: slider.text(at)}), *slider.solves)
    if abs(share - 1) <= 0.005:
        said = "That closes the gap without the economy's response." * bill.response
        return {"value": slider.text(round(size, 3)), "text": said}
    nearest = f"At {slider.text(round(size, 1))} {slider.unit.strip('%')}".strip()
    return {
        "value": None,
        "text": f"This lever cannot close the gap. {nearest}, {share:z.0%} of it is closed.",
    }


async def _load(request: Request) -> Bill:
    content = await request.body()
    return await run_in_threadpool(lambda: Bill.of_file(parse_toml(content, "The file")))


def _download(kind: Literal["toml", "html", "xlsx"], bill: Bill) -> Response:
    if kind == "toml":
        return attachment(bill.as_file().encode())
    return attachment(rendered(bill.bench.result(bill.keys(), bill.sampling()), f".{kind}"))
