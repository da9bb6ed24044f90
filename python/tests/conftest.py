"""What pytest needs for these tests."""
from typing import Any


def pytest_unconfigure(config: Any) -> None:
    """End with the line that scripts/run-tests and CI add up."""
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    passed, failed, errors = (len(reporter.stats.get(outcome, []))
                              for outcome in ("passed", "failed", "error"))
    reporter.write_line(f"{passed} passed, {failed + errors} failed")
