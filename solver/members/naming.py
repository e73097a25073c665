"""What members are called in a sentence."""

from collections.abc import Sequence

from solver.members import SPACE, Members
from solver.model.arrays import Indices
from solver.model.text import Message

_NAMED = 3  # members in a sentence


def name_of(members: Members, member: int) -> Message:
    side = members.by_member[member][0]
    if side.placement == SPACE:
        return side.place.message()
    return Message("{member}, frame {frame}", member=side.place.message(), frame=side.frame)


def names_of(members: Members, some: Sequence[int] | Indices) -> Message:
    """Name the first few, and count the rest."""
    text = name_of(members, some[0])
    for member in some[1:_NAMED]:
        text = Message("{first}; {second}", first=text, second=name_of(members, member))
    more = len(some) - _NAMED
    return Message("{members}; and {count} more", members=text, count=more) if more > 0 else text
