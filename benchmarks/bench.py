"""Runs the benchmarks, and keeps, checks or publishes what they find. The make targets call it."""
import argparse
import json
import re
import shutil
import sys
from pathlib import Path
from typing import Any, Dict, List

from report import Report
from running import ROOT, Failure, machine
from sections import SECTIONS, USUAL

RESULTS = ROOT / "output" / "bench"
BASELINE = ROOT / "benchmarks" / "baseline.json"
PAGES = [ROOT / "docs" / f"{name}.md" for name in ("performance", "cluster", "multiscale")]
PICTURES = ROOT / "docs" / "figures"

# A ratio has worsened when it has grown by this much, plus the spread of both runs' repeats.
NOISE = 0.3
MOST_SPREAD = 0.3

Findings = Dict[str, Dict[str, Any]]


def describe(hardware: Dict[str, Any]) -> str:
    return (f"{hardware['processor']}, {hardware['threads']} threads, "
            f"{hardware['memory_bytes'] / 1e9:.0f} GB; {hardware['instruction_set']} kernels; "
            f"{hardware['blas']}.")


def save(path: Path, content: Any) -> None:
    path.write_text(json.dumps(content, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def load(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def measure(names: List[str]) -> Findings:
    """Runs every section, even after one has failed."""
    RESULTS.mkdir(parents=True, exist_ok=True)
    hardware = machine()
    print(describe(hardware))
    findings: Findings = {}
    for name in names:
        print(f"\n## {name}: {SECTIONS[name].__doc__}\n", flush=True)
        report = Report(RESULTS)
        try:
            SECTIONS[name](report)
        except Failure as failure:
            print(failure, file=sys.stderr)
            continue
        text = "\n\n".join([*report.tables.values(),
                            *(f"![{plot}]({plot}.png)" for plot in report.curves)])
        print(text, flush=True)
        findings[name] = {"machine": hardware, "tables": report.tables, "ratios": report.ratios,
                          "curves": report.curves, "missed": report.missed}
        save(RESULTS / f"{name}.json", findings[name])
        (RESULTS / f"{name}.md").write_text(f"{describe(hardware)}\n\n{text}\n", encoding="utf-8")

    print(f"\nTables, JSON and plots are in {RESULTS.relative_to(ROOT)}/.")
    for found in findings.values():
        for aim in found["missed"]:
            print(f"Aim missed: {aim}")
    if len(findings) < len(names):
        raise Failure("failed: " + ", ".join(name for name in names if name not in findings))
    return findings


def run(names: List[str]) -> None:
    measure(names or [name for name, section in SECTIONS.items() if section in USUAL])


def store_baseline(names: List[str]) -> None:
    findings = measure(names or ["assembly"])
    stored = load(BASELINE) if BASELINE.exists() else {}
    for name, found in findings.items():
        stored[name] = {"machine": found["machine"], "ratios": found["ratios"]}
    save(BASELINE, stored)
    print(f"The ratios are stored in {BASELINE.relative_to(ROOT)}.")


def has_worsened(name: str, before: Dict[str, float], now: Dict[str, float]) -> bool:
    change = now["cost"] / before["cost"]
    allowed = 1 + NOISE + min(before["spread"] + now["spread"], MOST_SPREAD)
    verdict = "WORSE" if change > allowed else "ok"
    print(f"  {verdict:5} {change:5.2f} times the baseline (at most {allowed:.2f}): {name}")
    return change > allowed


def check(names: List[str]) -> None:
    stored = load(BASELINE) if BASELINE.exists() else {}
    names = names or list(stored) or ["assembly"]
    for name in names:
        if not stored.get(name, {}).get("ratios"):
            raise Failure(f"no ratio is stored for {name}; run make bench-baseline SECTIONS={name}")
    worse = 0
    for name, found in measure(names).items():
        before = stored[name]
        if before["machine"] != found["machine"]:
            print(f"The baseline of {name} is from another machine or setting: "
                  + describe(before["machine"]))
        if before["ratios"].keys() != found["ratios"].keys():
            raise Failure(f"the rows of {name} have changed; store its baseline again")
        worse += sum(has_worsened(row, before["ratios"][row], now)
                     for row, now in found["ratios"].items())
    if worse:
        raise Failure(f"ratios that have worsened beyond the noise: {worse}")


def publish(names: List[str]) -> None:
    """Puts the latest tables between their markers in the docs, and the plots beside them."""
    paths = [RESULTS / f"{name}.json" for name in names or SECTIONS]
    findings = {path.stem: load(path) for path in paths if path.exists()}
    if not findings:
        raise Failure("there are no results yet; run make bench")
    machines = {describe(found["machine"]) for found in findings.values()}
    if len(machines) > 1:
        raise Failure("the results' settings differ; run the odd ones again:" + "".join(
            f"\n  {name}: {describe(found['machine'])}" for name, found in findings.items()))
    tables = {"machine": machines.pop()}
    for found in findings.values():
        tables.update(found["tables"])
        for plot in found["curves"]:
            PICTURES.mkdir(exist_ok=True)
            shutil.copyfile(RESULTS / f"{plot}.png", PICTURES / f"bench-{plot}.png")
    for page in PAGES:
        page.write_text(re.sub(
            r"(<!-- bench: (\S+) -->\n).*?(<!-- end -->)",
            lambda block: (f"{block[1]}\n{tables[block[2]]}\n\n{block[3]}"
                           if block[2] in tables else block[0]),
            page.read_text(encoding="utf-8"), flags=re.DOTALL), encoding="utf-8")
    print("Updated in the docs: " + ", ".join(tables))


def main() -> None:
    actions = {"run": run, "baseline": store_baseline, "check": check, "docs": publish}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=actions)
    parser.add_argument("sections", nargs="*", help=", ".join(SECTIONS))
    arguments = parser.parse_args()
    for name in arguments.sections:
        if name not in SECTIONS:
            parser.error(f"no section is named {name}; there are " + ", ".join(SECTIONS))
    try:
        actions[arguments.action](arguments.sections)
    except Failure as failure:
        sys.exit(f"bench: {failure}")


if __name__ == "__main__":
    main()
