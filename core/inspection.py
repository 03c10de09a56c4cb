"""What a file is, and how it was read."""

from pathlib import Path
from typing import Any

import numpy as np

from wecscope.core.case.attachment import Attachment
from wecscope.core.case.file_devices import METRES, wetted_mesh
from wecscope.core.errors import CaseError, FileError
from wecscope.core.readers.bem.data import BemResults
from wecscope.core.readers.meshes.data import HullMesh
from wecscope.core.readers.recognise import read
from wecscope.core.readers.waves.data import Elevation, SeaStates
from wecscope.core.waves.records import record_peak_period


def inspect_file(path: str | Path, z_offset: float = 0.0, unit: str = "m") -> dict[str, Any]:
    """What `wecscope inspect --json` prints. A mesh is in `unit`, and is raised by `z_offset` metres."""
    try:
        if unit not in METRES:
            raise FileError(f"The unit must be one of {', '.join(METRES)}.")
        file = Attachment.load(Path(path))
        found, numbers = read(file), dict[str, Any]()
        warnings = list(found.warnings)
        match found:
            case HullMesh():
                hull = wetted_mesh(file, z_offset, unit)
                kind, warnings = "mesh", warnings + hull.repairs
                numbers = {key: getattr(hull, key) for key in ("volume", "waterplane_area", "wetted_area", "draft")}
            case BemResults():
                kind, numbers = "hydrodynamics", _of_results(found)
            case SeaStates():
                kind, numbers = "sea_states", _of_sea_states(found)
            case Elevation():
                kind, first = "elevation", found.elevation[0]
                numbers = {"mean_hs": 4 * float(first.std()), "peak_period": record_peak_period(first, found.step)}
    except FileError as error:
        raise CaseError({"": str(error).removeprefix(f"{Path(path).name}: ")}) from None
    return {"kind": kind, "format": found.format, "facts": found.facts, **numbers, "warnings": list(map(str, warnings))}


def _of_results(found: BemResults) -> dict[str, Any]:
    return {
        "modes": [vars(mode) for mode in found.modes],
        "frequencies": len(found.omega),
        "headings": found.headings.tolist(),
        "density": found.density,
        "gravity": found.gravity,
        "depth": found.depth if found.depth and np.isfinite(found.depth) else None,
    }


def _of_sea_states(found: SeaStates) -> dict[str, Any]:
    return {
        "records": len(found.hs),
        "total_weight": float(found.weight.sum()),
        "mean_hs": float(np.average(found.hs, weights=found.weight)),
        "mean_period": float(np.average(found.period, weights=found.weight)),
        "period_kind": found.period_kind,
    }
