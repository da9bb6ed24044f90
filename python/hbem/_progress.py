"""A progress bar, for a terminal or a notebook."""
from typing import Any

# Quick calls show nothing.
_DELAY_SECONDS = 0.5


class Bar:
    """One bar for a whole call, which names the present stage. Stages may come round again."""

    def __init__(self) -> None:
        self._bar: Any = None

    def __call__(self, stage: str, fraction: float) -> None:
        if self._bar is None:
            from tqdm.auto import tqdm
            self._bar = tqdm(total=1, delay=_DELAY_SECONDS, leave=False, miniters=0,
                             bar_format="{l_bar}{bar}| {elapsed}")
        self._bar.set_description_str(stage, refresh=False)
        self._bar.update(fraction - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
