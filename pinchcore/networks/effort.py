"""How long a search may run, and how it reports and is stopped."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from threading import Event

from pinchcore.errors import InputError

Progress = Callable[[str, float], None]  # what is being done, and the share of it that is finished
SEGMENTING, COMPILING = "Segmenting", "Compiling the search, once after installing"  # every other task is a search
# What a note on a search is about: that its networks may not be the best to be had, or what else it came upon
PROVISIONAL, SEARCH_OUTCOME = ("provisional networks",), ("search outcome",)
# What a search that has used its time may take to finish its best networks: a share of that time, and seconds
OVERRUN_SHARE, OVERRUN_S = 0.1, 0.2


def _silent(task: str, share: float) -> None:
    """No progress is shown."""


@dataclass(frozen=True, slots=True)
class Effort:
    seconds: float | None = None  # None is a fixed number of moves, so that a seed always gives the same result
    seed: int = 0
    progress: Progress = _silent
    stop: Event = field(default_factory=Event)  # once set, every search returns the best that it has
    scale: float = 1.0  # multiplies the fixed number of moves
    is_thorough: bool = False  # the design is the only one asked for, so a hard case may take minutes
    deadline: float = math.inf  # on the monotonic clock; see `is_over`

    def __post_init__(self) -> None:
        if self.seconds is not None and not 0 <= self.seconds < 1e7:
            raise InputError(f"{self.seconds} is no length of time", place="--time-limit", remedy="Give it in seconds.")

    @property
    def is_over(self) -> bool:
        """Whether all work must end now, polishing too, and give the best that it has."""
        return self.stop.is_set() or time.monotonic() > self.deadline

    def count_from_now(self) -> "Effort":
        """With all of its time ahead. Compiling the search does not count against the limit."""
        return replace(self, deadline=math.inf).start_clock().part(1.0)

    def scale_moves(self, factor: float) -> "Effort":
        """With more or fewer moves; a time limit stays as it is."""
        return replace(self, scale=self.scale * factor)

    def start_clock(self) -> "Clock":
        return Clock(self, time.monotonic())


@dataclass(frozen=True, slots=True)
class Clock:
    """An effort that is being spent."""

    effort: Effort
    began: float

    @property
    def spent(self) -> float:
        """The share of the time limit that has gone; none if there is no limit."""
        seconds = self.effort.seconds
        return 0.0 if seconds is None else (time.monotonic() - self.began) / (seconds or 1e-9)

    def part(self, share: float) -> Effort:
        """The same effort, with this share of the time that is left."""
        if self.effort.seconds is None:
            return self.effort
        seconds = share * max(self.effort.seconds - ((now := time.monotonic()) - self.began), 0.0)
        deadline = min(self.effort.deadline, now + seconds * (1 + OVERRUN_SHARE) + OVERRUN_S)
        return replace(self.effort, seconds=seconds, deadline=deadline)
