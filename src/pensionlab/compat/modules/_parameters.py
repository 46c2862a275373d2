"""The import path of `core.parameters` that the docs of release 0.1.0 gave."""

from pensionlab.core.parameters import *  # noqa: F403
