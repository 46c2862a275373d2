"""Who is insured, and whether it is always the same people."""

from itertools import pairwise
from statistics import NormalDist

import numpy as np

from pensionlab.core.arrays import Array, ratio, share_higher
from pensionlab.core.timeline import Ages
from pensionlab.scenario.labour import LabourSettings

_CLASSES = 10
_WITHIN = 8  # ranks at which a class is sampled
# Keeps a payroll, and so its growth, in the years before anyone was insured.
_FEWEST = 1e-9


def insured_shares(labour: LabourSettings, years: Array, ages: Ages) -> Array | None:
    """Of those at work, as [year, adult age, sex, 1]; None if all are."""
    if not labour.has_uninsured:
        return None
    by_age = labour.insured_by_age.at(np.arange(ages.entry, ages.count))
    return np.clip(labour.insured.at(years)[:, None] * by_age, _FEWEST, 1)[..., None]


def class_edges(insured: Array | None, attachment: float) -> Array:
    """Ranks of attachment at which classes meet, as [sex, class + 1]. The lowest are insured first."""
    if insured is None or not attachment:
        return np.array([[0.0, 1.0]] * 2)
    if attachment < 1:
        return np.array([np.linspace(0, 1, _CLASSES + 1)] * 2)
    # Those below the least share are always insured, and those above the greatest never.
    least, most = (each(insured, axis=(0, 1, 3)) for each in (np.min, np.max))
    between = np.linspace(least, most, _CLASSES + 1 if (most > least).any() else 1, axis=1)
    return np.hstack([np.zeros((2, 1)), between, np.ones((2, 1))])


def by_class(insured: Array | None, edges: Array, attachment: float) -> Array | float:
    """The chance that someone at work is insured, as [year, work age, sex, class].

    Each person has a lasting normal score, and is insured in a year if that and the year's luck
    together fall below a threshold. `attachment` is the lasting part of the variance.
    """
    if insured is None or edges.shape[1] == 2:
        return 1.0 if insured is None else insured
    if attachment == 1:
        low, width = edges[:, :-1], np.diff(edges)
        return np.clip(ratio(insured - low, width, otherwise=0), 0, 1)
    score = np.vectorize(NormalDist().inv_cdf)
    ranks = [np.linspace(a, b, 2 * _WITHIN + 1)[1::2] for a, b in pairwise(edges[0])]
    thresholds = np.linspace(-6, 6, 121)
    lasting = np.sqrt(attachment) * score(ranks)[..., None]
    chances = share_higher((lasting - thresholds) / np.sqrt(1 - attachment)).mean(axis=1)
    # Read at the threshold where the classes' mean is the share insured, so that it holds exactly.
    shares = chances.mean(axis=0)
    return np.concatenate([np.interp(insured, shares, own) for own in chances], axis=-1)
