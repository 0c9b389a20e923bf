"""What today's exchangers, or those in stock, could do in the networks that are made of new units."""

import math
from dataclasses import replace

from extractor.settings.schema import Settings
from pinchcore.existing.reuse import find_reuse
from pinchcore.networks.design import DesignKind
from pinchcore.study import Study


def add_reuse(study: Study, settings: Settings) -> Study:
    """A retrofit, and any other network that keeps some of today's units, has said already which it uses.

    One whose temperatures cross has no areas to compare.
    """
    areas = dict(settings.existing_area_m2)
    if study.diagnosis:
        areas = {finding.unit: finding.area_m2 for finding in study.diagnosis.findings if finding.area_m2}
    new = [
        design
        for design in study.designs
        if math.isfinite(design.area_m2)
        if design.kind is not DesignKind.RETROFIT and not any(unit.exchanger.owned_area_m2 for unit in design.units)
    ]
    return replace(study, reuse={design.name: find_reuse(design, areas, study.today) for design in new if areas})
