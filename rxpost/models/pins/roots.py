"""A root finder for ratios that are costly, roughly proportional to x, and not defined everywhere."""

import math
from collections.abc import Callable

from rxpost.errors import InputError

Errors = tuple[type[InputError], ...]

_STEP = 4.0


class OutOfReach(InputError):
    """The ratio does not come to 1. `short` says that it stays below."""

    def __init__(self, message: str = "No solution was found.", *, short: bool = True) -> None:
        super().__init__(message)
        self.short = short


def rising_root(
    ratio: Callable[[float], float],
    start: float,
    *,
    tolerance: float,
    reach: float = 1e3,
    too_small: Errors = (),
    too_large: Errors = (),
) -> float | None:
    """Return the x, within a factor `reach` of `start`, at which `ratio` is 1; None if that did not converge.

    The last call of `ratio` is at the returned x. This is the secant method from the origin: it
    needs no bracket, so a good start costs about four calls. The errors `too_small` and
    `too_large` mark such an x, and are raised if the root lies among them.
    """
    low, high = 0.0, math.inf
    failed: dict[float, InputError] = {}
    x, last_x, last_y = start, 0.0, 0.0
    for _ in range(100):
        try:
            y = ratio(x)
        except too_small + too_large as error:
            failed[x], short, guess = error, isinstance(error, too_small), math.nan
        else:
            if abs(y - 1) < tolerance:
                return x
            short, slope = y < 1, (y - last_y) / (x - last_x)
            guess = min(max(x + (1 - y) / slope, x / _STEP), x * _STEP) if slope > 0 else math.nan
            last_x, last_y = x, y
        low, high = (x, high) if short else (low, x)
        blocked = failed.get(low) or failed.get(high)
        if blocked and high < 1.002 * low:
            raise blocked
        if not blocked and high < (1 + 1e-3 * min(abs(last_y - 1), 1)) * low:
            low, high = (x, math.inf) if short else (0.0, x)  # a rough early value had the wrong side
        if not low < guess < high:
            guess = high / _STEP if not low else low * _STEP if high == math.inf else math.sqrt(low * high)
        if not start / reach <= guess <= start * reach:
            raise blocked or OutOfReach(short=short)
        if guess == x:
            break
        x = guess
    return None
