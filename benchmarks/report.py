"""What a section of the benchmark finds: Markdown tables, ratios and plots."""
import math
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Dict, List, Optional, Sequence, Tuple

Curves = Dict[str, List[Tuple[float, float]]]


def figure(value: float) -> str:
    """Three significant digits, with no exponent."""
    decimals = 2 - math.floor(math.log10(value)) if value > 0 else 0
    return f"{round(value, decimals):.{max(decimals, 0)}f}"


def megabytes(count: float) -> str:
    return f"{count / 1e6:.0f}"


@dataclass
class Report:
    folder: Path  # for the plots
    tables: Dict[str, str] = field(default_factory=dict)
    ratios: Dict[str, Dict[str, float]] = field(default_factory=dict)
    curves: Dict[str, List[Curves]] = field(default_factory=dict)
    missed: List[str] = field(default_factory=list)

    def table(self, name: str, heads: Sequence[str], rows: Sequence[Sequence[object]],
              caption: str = "") -> None:
        lines = [heads, ["---"] + ["---:"] * (len(heads) - 1), *rows]
        text = "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
        self.tables[name] = f"{caption}\n\n{text}".strip()

    def aim(self, name: str, met: bool, text: str) -> str:
        """The cell for an aim, which says so if it was missed."""
        if not met:
            self.missed.append(f"{name}: {text}")
        return text if met else f"{text} (missed)"

    def ratio(self, name: str, cost: float, spread: float, most: Optional[float] = None) -> str:
        """Keeps a time over another of the same run, and gives the cell for its aim."""
        self.ratios[name] = {"cost": cost, "spread": spread}
        return "" if most is None else self.aim(name, cost <= most, f"≤ {most:g}")

    def plot(self, name: str, title: str, x_label: str, panels: Dict[str, Curves]) -> None:
        """Log-log panels side by side, named by their vertical axes."""
        self.curves[name] = list(panels.values())
        script = [f"set terminal pngcairo size {300 + 500 * len(panels)},600 font ',12' noenhanced",
                  f"set multiplot layout 1,{len(panels)} title '{title}'",
                  "set logscale xy; set grid; set format xy '%g'",
                  "set key below vertical maxrows 4 Left reverse height 1",
                  f"set xlabel '{x_label}'"]
        for y_label, curves in panels.items():
            script.append(f"set ylabel '{y_label}'")
            script.append("plot " + ", ".join(
                f"'-' with linespoints linewidth 2 pointtype {5 + 2 * index} title '{label}'"
                for index, label in enumerate(curves)))
            for points in curves.values():
                script += [f"{x} {y}" for x, y in points] + ["e"]
        script.append("unset multiplot")
        with open(self.folder / f"{name}.png", "wb") as picture:
            subprocess.run(["gnuplot"], input="\n".join(script).encode(), stdout=picture,
                           check=True)
