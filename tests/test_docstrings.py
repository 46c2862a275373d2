"""Every public function documents its arguments and its result, and shows a call that runs."""

import dataclasses
import doctest
import inspect
import re

import pytest

import pensionlab
from pensionlab.report.output import Output


def exported(module):
    return {f"{module.__name__}.{name}": getattr(module, name) for name in module.__all__}


def own_methods(classes):
    """Not those inherited from pydantic, which documents them itself."""
    return {
        f"{owner}.{name}": getattr(cls, name)
        for owner, cls in classes.items()
        for name in (*vars(cls), *(vars(Output) if cls is pensionlab.Result else ()))
        if not name.startswith("_")
        and inspect.isroutine(getattr(cls, name, None))
        and getattr(cls, name).__module__.startswith("pensionlab.")
    }


def only(test, members):
    return {name: member for name, member in members.items() if test(member)}


TOP = exported(pensionlab)
THEORY = {
    name: member
    for module in exported(pensionlab.theory).values()
    for name, member in exported(module).items()
}
# A cached function is not a plain one, so take whatever can be called and is not a class.
FUNCTIONS = only(lambda member: callable(member) and not inspect.isclass(member), TOP | THEORY)
FUNCTIONS |= own_methods(only(inspect.isclass, TOP))
CLASSES = only(inspect.isclass, THEORY)


def section(member, heading):
    """The indented lines under a heading of the docstring; empty if there is no such heading."""
    text = inspect.cleandoc(member.__doc__ or "")
    found = re.search(rf"^{heading}:\n((?: {{4}}.*\n|\n)+)", text + "\n", re.MULTILINE)
    return found[1].rstrip() if found else ""


def entries(member, heading):
    """The names that a section describes, each as `name: text`, `*name: text` or `**name: text`."""
    return set(re.findall(r"^ {4}\*{0,2}(\w+): \S", section(member, heading), re.MULTILINE))


def test_each_kind_of_public_name_is_found():
    assert {
        "pensionlab.project",
        "pensionlab.Result.save",
        "pensionlab.Scenario.to_toml",
        "pensionlab.theory.kune.payg_rate",
    } <= set(FUNCTIONS)
    assert "pensionlab.theory.orszag.Reform" in CLASSES


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_its_arguments_and_result(name):
    function = FUNCTIONS[name]
    signature = inspect.signature(function)
    assert re.match(r".+\.\n\n", inspect.getdoc(function) or ""), "open with a one-line sentence"
    assert entries(function, "Args") == set(signature.parameters) - {"self"}
    if signature.return_annotation not in (None, "None"):
        assert section(function, "Returns"), "add Returns:"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_has_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function, report = FUNCTIONS[name], []
    assert ">>> " in section(function, "Example"), "add Example:"
    test = doctest.DocTestParser().get_doctest(
        inspect.getdoc(function), {"pensionlab": pensionlab}, name, None, None
    )
    assert any(example.want for example in test.examples), "show what the call gives"
    outcome = doctest.DocTestRunner(verbose=False).run(test, out=report.append)
    assert not outcome.failed, "".join(report)


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_of_theory_documents_its_fields(name):
    cls = CLASSES[name]
    arguments, attributes = set(inspect.signature(cls).parameters), entries(cls, "Attributes")
    assert attributes, "add Attributes:"
    if dataclasses.is_dataclass(cls):
        assert arguments <= attributes
    else:
        assert arguments == entries(cls, "Args")
