"""The largest record file that is read, and the range of a credible time step."""

from solver.model.errors import InputError
from solver.model.text import Message

MAX_SAMPLES = 2_000_000  # over all the channels of a file
MAX_CHANNELS = 100
MAX_RECORD_BYTES = 120_000_000
MAX_LINES = 5_000_000  # leaves room for an empty line after every sample
MAX_CELLS = 3 * MAX_SAMPLES  # leaves room for a number and a time beside every sample
MAX_TEXT_LINES = 1000  # of a header, or after the data
MAX_TEXT_WIDTH = 2000  # characters of a header line that are looked at

SHORTEST_STEP = 1e-5
LONGEST_STEP = 1.0


def check_size(*, samples: int = 0, channels: int = 0, cells: int = 0) -> None:
    if samples > MAX_SAMPLES:
        raise InputError(Message("holds more than the limit of {limit} samples", limit=MAX_SAMPLES))
    if cells > MAX_CELLS:
        message = Message(
            "holds more than the limit of {limit} samples, or of {cells} numbers in all",
            limit=MAX_SAMPLES,
            cells=MAX_CELLS,
        )
        raise InputError(message)
    if channels > MAX_CHANNELS:
        message = Message("holds more than the limit of {limit} channels", limit=MAX_CHANNELS)
        raise InputError(message)
