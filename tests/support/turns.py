"""The hinges' deformations in a block of steps, written out in full."""

import numpy as np


def all_turns(block):
    if block.turning is None:
        return block.states[:, :0]
    turns = np.tile(block.turning.before, (len(block.states), 1))
    turns[:, block.turning.hinges] = block.turning.turns
    return turns
