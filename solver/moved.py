"""The tables of what has moved since a release, which keep the old paths importing.

`MOVED` gives, for an old module, the module that each of its moved names now lives in. A module
that no longer exists is made up on import. One that still does says
`__getattr__ = forwarding(__name__)`. `RENAMED` gives the new path of a module that moved whole,
where every name that `MOVED` does not list is found.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MOVED: dict[str, dict[str, str]] = {
    "seismogui.cli.common": {"Output": "seismogui.cli.output"},
    "solver.codes.e030_2018": {"System": "solver.codes.e030"},
    "solver.design.concrete.shear": {"stirrup_force": "solver.strength.concrete_shear"},
    "seismogui.cli.motions": {"tune_devices": "seismogui.cli.tuning"},
    "seismogui.exchange.storey_words": {"storey_body": "solver.exchange.storey_blocks"},
    "solver.analysis.columns": dict.fromkeys(
        ("common_columns", "whole_axial"), "solver.analysis.spans"
    ),
    "seismogui.report.pages": {
        **dict.fromkeys(("CHART_SIZE", "set_out"), "seismogui.report.writers.excel.layout"),
        **dict.fromkeys(
            ("Band", "Kind", "LINE", "MARGINS"), "seismogui.report.writers.excel.blocks"
        ),
    },
    "seismogui.report.drawings": dict.fromkeys(
        ("DOTS_PER_POINT", "size_of"), "seismogui.report.writers.raster"
    ),
    "solver.analysis.member_forces": dict.fromkeys(
        ("SECOND_MOMENT", "SHEAR"), "solver.analysis.spans"
    ),
    "solver.model.sections": dict.fromkeys(("EXISTING", "Material"), "solver.model.materials"),
    "solver.design.concrete.places": {"TURNED": "solver.model.shared_columns"},
    "solver.strength.steel_profiles": {"GENERAL_PLASTIC_RATIO": "solver.strength.steel_shapes"},
    "solver.comparison": {"with_unseen_motions": "solver.nonlinear.cases"},
    "solver.design.tuning.demands": {
        "at_bound": "solver.model.bounds",
        "Limit": "solver.design.device_demands",
        "deformation_limits": "solver.design.device_demands",
        "forces_under": "solver.design.device_demands",
    },
    "solver.nonlinear.members": dict.fromkeys(("SENSES", "Site"), "solver.analysis.recovery"),
    "solver.nonlinear.hinged_loop": {"LEAST_STRENGTH": "solver.nonlinear.hinge_laws"},
    "solver.design.tuning.search": {"share_types": "solver.design.tuning.sharing"},
    "solver.design.tuning.trials": {"Layout": "solver.design.tuning.layout"},
    "seismogui.widgets.findings": {"check_figures": "seismogui.widgets.check_words"},
    "solver.record_check": {"wear_doubt": "solver.design.stiffness_ratio.fatigue"},
    "seismogui.report.sheets": {"check_name": "seismogui.report.content.outcome.checks"},
    "seismogui.report.summary": dict.fromkeys(
        ("Origin", "check_name", "checks_table"), "seismogui.report.content.outcome.checks"
    ),
    "seismogui.report.histories": dict.fromkeys(
        ("channels_table", "motions_table", "spectra_table"),
        "seismogui.report.content.earthquake.motions",
    ),
}
RENAMED: dict[str, str] = {
    "seismogui.exchange.hazard_curves": "solver.exchange.hazard_curves",
    "seismogui.exchange.questions": "solver.exchange.questions",
    "seismogui.exchange.separators": "solver.exchange.separators",
    "seismogui.exchange.spectra": "solver.exchange.spectra",
    "seismogui.exchange.storey_import": "solver.exchange.storey_import",
    "seismogui.exchange.storey_words": "solver.exchange.storey_words",
    "seismogui.exchange.storeys": "solver.exchange.storeys",
    "seismogui.exchange.user_table": "solver.exchange.user_table",
    "seismogui.exchange.user_units": "solver.exchange.user_units",
    "seismogui.exchange.workbooks": "solver.exchange.workbooks",
    "seismogui.report.across": "seismogui.report.content.nonlinear.across",
    "seismogui.report.added_forces": "seismogui.report.content.devices.added_forces",
    "seismogui.report.catalogue": "seismogui.report.content.building.catalogue",
    "seismogui.report.charts": "seismogui.report.writers.excel.charts",
    "seismogui.report.code_checks": "seismogui.report.content.linear.code_checks",
    "seismogui.report.comparisons": "seismogui.report.content.nonlinear.comparisons",
    "seismogui.report.concrete": "seismogui.report.content.members.concrete",
    "seismogui.report.continuum": "seismogui.report.content.by_hand.continuum",
    "seismogui.report.curves": "seismogui.report.content.earthquake.curves",
    "seismogui.report.dampers": "seismogui.report.content.devices.dampers",
    "seismogui.report.drawings": "seismogui.report.content.building.drawings",
    "seismogui.report.formulas": "seismogui.report.writers.excel.formulas",
    "seismogui.report.hand_methods": "seismogui.report.content.by_hand.hand_methods",
    "seismogui.report.hazard": "seismogui.report.content.earthquake.hazard",
    "seismogui.report.histories": "seismogui.report.content.nonlinear.histories",
    "seismogui.report.inputs": "seismogui.report.content.building.inputs",
    "seismogui.report.member_forces": "seismogui.report.content.linear.member_forces",
    "seismogui.report.opensees": "seismogui.report.writers.script.opensees",
    "seismogui.report.opensees_yielding": "seismogui.report.writers.script.opensees_yielding",
    "seismogui.report.pages": "seismogui.report.writers.excel.pages",
    "seismogui.report.plain_text": "seismogui.report.writers.plain_text",
    "seismogui.report.pushover": "seismogui.report.content.nonlinear.pushover",
    "seismogui.report.results": "seismogui.report.content.linear.results",
    "seismogui.report.schedule": "seismogui.report.content.devices.schedule",
    "seismogui.report.sharing": "seismogui.report.content.linear.sharing",
    "seismogui.report.sheets": "seismogui.report.content.sheets",
    "seismogui.report.sizing": "seismogui.report.content.by_hand.sizing",
    "seismogui.report.spectra": "seismogui.report.content.earthquake.spectra",
    "seismogui.report.steel": "seismogui.report.content.members.steel",
    "seismogui.report.steel_checks": "seismogui.report.content.members.steel_checks",
    "seismogui.report.steel_figures": "seismogui.report.content.members.steel_figures",
    "seismogui.report.stiffness_ratio": "seismogui.report.content.devices.stiffness_ratio",
    "seismogui.report.stored_values": "seismogui.report.writers.excel.stored_values",
    "seismogui.report.styles": "seismogui.report.writers.excel.styles",
    "seismogui.report.summary": "seismogui.report.content.outcome.summary",
    "seismogui.report.supply": "seismogui.report.content.devices.supply",
    "seismogui.report.wilbur": "seismogui.report.content.by_hand.wilbur",
    "seismogui.report.workbook": "seismogui.report.writers.excel.workbook",
    "seismogui.report.worksheet": "seismogui.report.writers.excel.worksheet",
    "seismogui.report.yielding": "seismogui.report.content.nonlinear.yielding",
}


def forwarding(old: str) -> Callable[[str], Any]:
    """Return the `__getattr__` of a module that names have left."""

    def find(name: str) -> Any:
        new = MOVED.get(old, {}).get(name, RENAMED.get(old))
        if new is None:
            raise AttributeError(f"module {old!r} has no attribute {name!r}")
        return getattr(import_module(new), name)

    return find


class _OldModules(MetaPathFinder, Loader):
    """Asked last, so only for modules that have no file."""

    def find_spec(self, fullname: str, path: object, target: object = None) -> ModuleSpec | None:
        package = any(old.startswith(f"{fullname}.") for old in RENAMED)
        known = package or fullname in MOVED or fullname in RENAMED
        return ModuleSpec(fullname, self, is_package=package) if known else None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = forwarding(module.__name__)


def keep_old_paths() -> None:
    if not any(isinstance(finder, _OldModules) for finder in sys.meta_path):
        sys.meta_path.append(_OldModules())
