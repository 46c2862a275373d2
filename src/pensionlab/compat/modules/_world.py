"""The import path of `core.timeline` that the docs of release 0.1.0 gave."""

from pensionlab.core.timeline import *  # noqa: F403
