"""What the subcommands share."""

from argparse import Namespace
from dataclasses import replace
from typing import Any, NamedTuple

from solver.model.project import Project
from solver.project_file import load_project


class Output(NamedTuple):
    data: dict[str, Any]  # for --json
    text: str


def project_of(options: Namespace) -> Project:
    project = load_project(options.project)
    return replace(project, direction=options.direction) if options.direction else project
