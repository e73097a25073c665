"""Files that are known by their first bytes and are not read, and what to do with each."""

import re

from solver.model.errors import InputError
from solver.model.text import N_, Message

_ADVICE = {
    # Version 2 opens with a sequence number and a letter, and has a binary date; then version 3.
    rb"[\d \0]{6}[DRQM][ \0].{12}(?:[\x07\x08].[\0\x01]|.[\x07\x08].[\0\x01])"
    rb"|\d{6}V 0(?:05|08|1[01])|MS\x03": N_(
        "is a miniSEED or SEED file, which as a rule holds a recorder's counts and not "
        "accelerations. Download the processed record from the agency, or remove the instrument's "
        "response (with ObsPy, for example) and save the accelerations as text or SAC."
    ),
    rb"PK\x03\x04|\x1f\x8b\x08|\xd0\xcf\x11\xe0": N_(
        "is a workbook or a compressed folder. Save the sheet as CSV, or unpack the folder, and "
        "choose that file."
    ),
}


def refuse_unread(data: bytes) -> None:
    for opening, advice in _ADVICE.items():
        if re.match(opening, data, re.DOTALL):
            raise InputError(Message(advice))
