"""Pension finance for any country: what a system costs, who pays, and what could go wrong.

The names in `__all__` are the public interface. Everything else may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pensionlab.errors import ComputationError, InputError, PensionlabError

if TYPE_CHECKING:
    from pensionlab import theory
    from pensionlab.calculators.annuity import annuity
    from pensionlab.calculators.cost import cost
    from pensionlab.calculators.countries import countries
    from pensionlab.calculators.equilibrium import equilibrium
    from pensionlab.calculators.examples import examples
    from pensionlab.calculators.factors import factors
    from pensionlab.calculators.inspect import inspect
    from pensionlab.calculators.mix import mix
    from pensionlab.calculators.replicate import replicate
    from pensionlab.calculators.solvency import solvency
    from pensionlab.calculators.theorem import theorem
    from pensionlab.calculators.transition import transition
    from pensionlab.results import Result
    from pensionlab.scenario.loading import load
    from pensionlab.scenario.model import Scenario
    from pensionlab.scenario.rules import register
    from pensionlab.studies.careers import careers
    from pensionlab.studies.compare import compare
    from pensionlab.studies.design import design
    from pensionlab.studies.reform import reform
    from pensionlab.studies.run import project
    from pensionlab.studies.sensitivity import sensitivity
    from pensionlab.studies.solve import solve
    from pensionlab.studies.sweep import sweep
    from pensionlab.studies.systems import systems

    __version__: str

__all__ = [
    "ComputationError",
    "InputError",
    "PensionlabError",
    "Result",
    "Scenario",
    "annuity",
    "careers",
    "compare",
    "cost",
    "countries",
    "design",
    "equilibrium",
    "examples",
    "factors",
    "inspect",
    "load",
    "mix",
    "project",
    "reform",
    "register",
    "replicate",
    "sensitivity",
    "solve",
    "solvency",
    "sweep",
    "systems",
    "theorem",
    "theory",
    "transition",
]

# Imported on first use, so that `pensionlab --help` does not wait for pandas.
_STUDIES = ("careers", "compare", "design", "reform", "sensitivity", "solve", "sweep", "systems")
_HOMES = {name: f"studies.{name}" for name in _STUDIES} | {
    "Result": "results",
    "Scenario": "scenario.model",
    "load": "scenario.loading",
    "register": "scenario.rules",
    "project": "studies.run",
}

if not TYPE_CHECKING:
    __path__.append(f"{__path__[0]}/compat/modules")

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name == "theory":
            return import_module("pensionlab.theory")
        if name not in __all__:
            raise AttributeError(f"module 'pensionlab' has no attribute '{name}'")
        home = _HOMES.get(name, f"calculators.{name}")
        return getattr(import_module(f"pensionlab.{home}"), name)

    def __dir__() -> list[str]:
        return __all__
