"""`reform`: score a reform of a pension system against the same system without it."""

from collections.abc import Mapping, Sequence
from typing import Any

from pensionlab.parallel.workers import Progress
from pensionlab.results import Result
from pensionlab.scenario.loading import Source
from pensionlab.studies.reform.request import Request
from pensionlab.studies.reform.scoring import result_of

Size = float | str | Mapping[Any, Any] | None


def reform(
    system: Source,
    *,
    from_year: int | None = None,
    phase_in: int | None = None,
    raise_age: Size = None,
    link_share: Size = None,
    raise_rate: Size = None,
    cut_new_pensions: Size = None,
    indexation: Size = None,
    indexation_until: int | None = None,
    ceiling: Size = None,
    ceiling_earns_rights: bool | None = None,
    minimum_pension: Size = None,
    alpha: Size = None,
    design: str | None = None,
    funded_share: float | str | None = None,
    transition: str | None = None,
    design_rate: float | str | None = None,
    fee_scale: float | None = None,
    pillar: str | Sequence[str] | None = None,
    change: Mapping[str, Any] | None = None,
    changes: Mapping[str, Any] | None = None,
    response: bool = False,
    rate: float | str | None = None,
    age: float | None = None,
    spending: float | str | None = None,
    insured: float | str | None = None,
    paths: int | None = None,
    seed: int = 0,
    cohort_returns: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Result:
    """Score a reform against the same system without it. With no lever, score the standard reforms.

    The levers add to any `[reform]` that the system has. A numeric one is a number, a per cent such as `"2%"`,
    or a schedule by calendar year such as `{2027: 0.25, 2034: 2}`.

    Args:
        system: A country, by code or name, which means its newest system; a dated system such as `"ITA-2022"`;
            or anything else that `load` takes.
        from_year: The reform's first year; by default, the system's `about.reforms_from`, and else the year after
            the start. No earlier year changes.
        phase_in: The further years over which its numbers are reached.
        raise_age: Years added to the legal ages.
        link_share: The share of each gain in life expectancy that is added to the legal ages.
        raise_rate: What is added to the contribution rate; 0.01 is one point.
        cut_new_pensions: The share that is taken off new pensions, for life.
        indexation: The index of pensions in payment, such as `"prices - 1%"`.
        indexation_until: The last year of that index, after which the law's own returns.
        ceiling: The new ceiling on contributions, in average wages, or `"none"`.
        ceiling_earns_rights: Whether the pay that this adds earns rights. By default it does.
        minimum_pension: The share of the average wage up to which all pensions are topped.
        alpha: The part of any gap that pensions bear.
        design: How new rights are earned: `"notional"`, `"mixed"`, `"funded"`, `"accounts"`, `"flexible"` or `"payg"`.
        funded_share: The part of new rights that a design funds.
        transition: What pays for a move to funding: `"contributions"` or `"debt"`.
        design_rate: The rate that a design credits or saves, in place of the one that it would find.
        fee_scale: A factor on the fees that a funded design assumes.
        pillar: The pillar or pillars that the levers act on, in place of the usual ones.
        change: Other dotted keys that the reform changes, as in `{"population.fertility": 1.5}`.
        changes: Dotted keys that are set in the baseline too, as in `load`.
        response: Whether the economy responds, as with a `[response]` table.
        rate: For a sketch of a country that has no system: its contribution rate.
        age: For a sketch: the age at which people retire.
        spending: For a sketch: spending on pensions, as a share of GDP.
        insured: For a sketch: the share of workers who contribute.
        paths: The number of random paths, on which baseline and reform meet the same shocks.
        seed: The seed of the random numbers.
        cohort_returns: Whether to find each generation's rate of return on the paths too.
        workers: The number of processes. It does not change the result.
        scheduler: The address of a Dask cluster to use in place of `workers`.
        progress: A function called as `progress(done, total)` after each block of paths.

    Returns:
        A `Result` with the tables of `compare`, the baseline first, and with `scores` (a row for each reform),
        `levers` (each lever's own effect, and their interaction), `differences` (by year) and `gains` (by year of
        birth, and by `quintile` where pay differs).
        A response adds `response`, which has the scores with it and without.
        `paths` adds `difference_fans` and `score_risks`. `scores.gap_closed` is the share of the gap that each closes.
        The figure `break_even_return` is the real return
        at which funding costs the same as pay-as-you-go.

    Example:
        >>> result = pensionlab.reform("USA", raise_rate="1%")
        >>> round(float(result.scores.actuarial_balance_change[0]), 3)
        0.01
    """
    request = Request.of(locals())
    return result_of(request.scenario, request.sampling, own_name=not request.has_levers)
