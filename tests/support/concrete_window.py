"""Opening the Concrete workspace, without histories."""

from dataclasses import replace

from solver.model.motions import History
from tests.support.driver import wait_until


def settled(user):
    wait_until(lambda: not user.bench.concrete.stale)
    return user.bench.concrete


def opened(user, project):
    user.open(replace(project, history=History(enabled=False)))
    user.go(user.bench.concrete)
    return settled(user)
