"""The code in the documents and the docstrings runs, and gives what they say."""
import doctest
import inspect
import re
import shlex
import shutil
import sys
from pathlib import Path
from typing import Any

import matplotlib
import pytest
from matplotlib import pyplot
from support import BUILD, ROOT, run

import hbem
from hbem._waves import WaveKeywords

matplotlib.use("agg")


def blocks(page: str, language: str) -> list[str]:
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_a_page_runs(page: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch,
                     capsys: pytest.CaptureFixture[str]) -> None:
    """A comment after a call of print is its output, where ... stands for anything."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "examples" / "grating.yaml", tmp_path)
    for command in re.findall(r"^hbem (.*)", "".join(blocks(page, "sh")), re.MULTILINE):
        run(BUILD / "hbem", *shlex.split(command, comments=True))
    code = "".join(blocks(page, "python"))
    exec(compile(code, page, "exec"), {"__name__": "__main__"})
    pyplot.close("all")
    expected = re.findall(r"^ *print\(.*\) +# (.*\n)", code, re.MULTILINE)
    printed = capsys.readouterr().out.splitlines(keepends=True)
    assert len(printed) == len(expected) > 0
    for wanted, found in zip(expected, printed):
        assert doctest.OutputChecker().check_output(wanted, found, doctest.ELLIPSIS), found


def test_each_option_of_solve_is_a_keyword_or_in_the_table() -> None:
    options = set(re.findall(r"--([a-z][-\w]*)", run(BUILD / "hbem", "solve", "--help")))
    keywords = {*inspect.signature(hbem.solve).parameters, *WaveKeywords.__annotations__}
    others = {option for option in options - {"help"} if option.replace("-", "_") not in keywords}
    table = "".join(re.findall(r"^\| `--.*? \|", (ROOT / "docs/python.md").read_text(), re.M))
    assert "theta" in others and others <= set(re.findall(r"--([-\w]+)", table))
    for option in others:
        keyword: Any = {option.replace("-", "_"): 1}
        with pytest.raises(TypeError) as caught:
            hbem.solve("cantor-set", **keyword)
        assert "if it is a parameter" not in str(caught.value)


def test_the_docstrings_examples() -> None:
    modules: list[Any] = [module for name, module in sys.modules.items()
                          if name.split(".")[0] == "hbem"]
    outcomes = [doctest.testmod(module, extraglobs={"hbem": hbem}) for module in modules]
    assert sum(outcome.failed for outcome in outcomes) == 0
    assert sum(outcome.attempted for outcome in outcomes) >= 10
