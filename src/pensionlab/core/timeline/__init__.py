"""The timeline that rules read: one `Year` of a block of paths, and the central `Outlook`."""

from pensionlab.core.timeline.ages import Ages
from pensionlab.core.timeline.economy import Economy
from pensionlab.core.timeline.groups import Groups
from pensionlab.core.timeline.work import WorkRecord
from pensionlab.core.timeline.year import Cohorts, Outlook, Trail, Year, at_levels

__all__ = [
    "Ages",
    "Cohorts",
    "Economy",
    "Groups",
    "Outlook",
    "Trail",
    "WorkRecord",
    "Year",
    "at_levels",
]
