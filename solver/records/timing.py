"""The time step that a column of times gives."""

import numpy as np

from solver.model.arrays import Array
from solver.model.text import Message
from solver.records.rows import Rows

# How far a time may lie from its even place, in steps. One lost row moves some time by a third
# of a step or more, so rounding is never allowed to excuse that much.
_ALWAYS_ALLOWED = 0.02
_NEVER_EXCEEDED = 0.25
_SIGNIFICANT_DIGITS = 1e-5


def _last_place(times: Array) -> float:
    """Return the value of the last decimal place that the times use."""
    places = (p for p in range(7) if np.allclose(times, times.round(p), rtol=0, atol=1e-9))
    return 10.0 ** -next(places, 7)


def even_step(rows: Rows, *, column: int, width: int) -> float | None:
    """Return the step of the times that stand at `column` in every `width` values.

    It is the shortest decimal that the rounding of the times allows. Uneven steps are refused.
    """
    times = rows.values[column::width]
    if times.size < 2:
        return None
    step = float(times[-1] - times[0]) / (times.size - 1)
    scatter = float(np.abs(times - times[0] - step * np.arange(times.size)).max())
    rounding = _last_place(times) + _SIGNIFICANT_DIGITS * float(np.abs(times).max())
    if step <= 0 or scatter > min(max(rounding, _ALWAYS_ALLOWED * step), _NEVER_EXCEEDED * step):
        steps = np.diff(times)
        usual = float(np.sort(steps)[(steps.size - 1) // 2])
        oddness = np.abs(steps - usual)
        index = int(np.argmax(oddness >= oddness.max() / 2))
        message = Message(
            "the time steps are uneven or do not advance: time goes from {before} to {after}, and "
            "the usual step is {usual}. Resample the record at a constant step.",
            before=format(times[index], ".10g"),
            after=format(times[index + 1], ".10g"),
            usual=format(usual, ".6g"),
        )
        raise rows.lines.error(rows.line_of((index + 1) * width + column), message)
    doubt = 2 * scatter / (times.size - 1) + 1e-12 * step
    rounded = (float(f"{step:.{digits}e}") for digits in range(17))
    return next(short for short in rounded if abs(short - step) <= doubt)
