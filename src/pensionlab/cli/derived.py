"""A command's options, from the signature and the docstring of the Python function behind it."""

import inspect
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from types import NoneType, UnionType
from typing import Annotated, Any, get_args, get_origin

import typer

from pensionlab.cli.options import number_list, toml_value

_ENTRY = re.compile(r"^ {4}(\w+): (.+(?:\n {8}.+)*)", re.MULTILINE)


def parameters_of(function: Callable[..., Any]) -> Iterator[inspect.Parameter]:
    """Each is annotated as an option, which `Args` or `Attributes` explains."""
    own = inspect.signature(function).parameters
    meanings = dict(_ENTRY.findall(inspect.getdoc(function) or ""))
    for name, each in own.items():
        if each.kind is not each.VAR_KEYWORD:
            meaning = re.sub(r'`"(.+?)"`', r"`\1`", " ".join(meanings.get(name, "").split()))
            meaning = re.sub(
                r"`(\w+)`", lambda at: f"`{_flag(at[1])}`" if at[1] in own else at[0], meaning
            )
            yield _option(each, meaning)


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _option(parameter: inspect.Parameter, meaning: str) -> inspect.Parameter:
    name, hint, default = parameter.name, parameter.annotation, parameter.default
    members = get_args(hint) if isinstance(hint, UnionType) else (hint,)
    kinds = [get_origin(each) or each for each in members if each is not NoneType]
    option = partial(typer.Option, help=meaning)
    kind, said = (
        kinds[0] if kinds[0] in (bool, int, float) and tuple not in kinds else str,
        option(),
    )
    if Mapping in kinds:  # a schedule, or a number
        kind, said = str, option(parser=toml_value, metavar="VALUE")
        default = default and str(default)
    elif hint == Sequence[float]:
        said = option(parser=lambda text: number_list(_flag(name), text), metavar="A,B,...")
        default = ",".join(map(str, default))
    elif tuple in kinds and len(kinds) == 1:
        kind = members[0]
    elif default is False:
        said = option(_flag(name))
    return parameter.replace(annotation=Annotated[kind, said], default=default)
