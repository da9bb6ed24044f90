"""Refusing a keyword that does not exist, with the way to do what it meant."""
import difflib
import inspect
from collections.abc import Callable, Iterable

from ._waves import WaveKeywords

# Options of `hbem solve` that have another form here.
_INSTEAD = {
    ("wavenumber",): "give k",
    ("sources",): "give source, with a row for each",
    ("set",): "a screen's parameters go to hbem.Screen(screen, name=value)",
    ("theta", "phi", "theta_deg", "phi_deg"): "call the solution's far_field(theta_deg, phi_deg)",
    ("backscatter",): "call the solution's backscatter()",
    ("points", "grid"): "call the solution's near_field(points) or total_field(points)",
    ("save_matrix",): "hbem.assemble returns the matrix",
    ("output", "force", "hdf5", "no_plot", "json"):
        "only the program writes files, and hbem.load reads them",
    ("quiet",): "progress shows only with progress=True",
}


def _advice(function: Callable[..., object], name: str) -> str:
    for options, advice in _INSTEAD.items():
        if name in options:
            return advice
    own = [key for key, parameter in inspect.signature(function).parameters.items()
           if parameter.default is not parameter.empty]
    close = difflib.get_close_matches(name, [*own, *WaveKeywords.__annotations__], 1, 0.75)
    if close:
        return f"did you mean {close[0]!r}?"
    return f"if it is a parameter of the screen, give it to hbem.Screen(screen, {name}=...)"


def check_wave_keywords(function: Callable[..., object], names: Iterable[str],
                        advice: str | None = None) -> None:
    for name in names:
        if name not in WaveKeywords.__annotations__:
            raise TypeError(f"{function.__name__}() has no keyword {name!r}; "
                            f"{advice or _advice(function, name)}")
