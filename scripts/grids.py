"""Write the table of projected coordinate systems that bp knows by their codes.

    python3 scripts/grids.py > sector/internal/geo/crs/grids.txt

It needs GDAL's Python package, which reads the EPSG dataset from PROJ's database.
"""

import importlib
import re
from collections import defaultdict
from pathlib import Path
from typing import Any

DATUMS = Path(__file__).parent.parent / "sector/internal/geo/crs/datums.go"

METHODS = {
    "Transverse_Mercator": "tmerc",
    "Lambert_Conformal_Conic_1SP": "lcc",
    "Lambert_Conformal_Conic_2SP": "lcc",
    "Albers_Conic_Equal_Area": "aea",
    "Lambert_Azimuthal_Equal_Area": "laea",
    "Oblique_Stereographic": "sterea",
    "Hotine_Oblique_Mercator_Azimuth_Center": "omerc",
    "Hotine_Oblique_Mercator": "nomerc",
    "Krovak": "krovak",
    "Cassini_Soldner": "cass",
}

HEADER = """\
# From the EPSG Geodetic Parameter Dataset, which is owned by IOGP (https://epsg.org/terms-of-use.html).
# Written by scripts/grids.py. A line has codes, the method, the code of a local datum or 0, the unit in metres,
# the scale, the false easting and northing in metres, and in degrees the meridian and latitude of the origin,
# two parallels, the azimuth and the grid's angle. Zeros at its end are left out."""

WORLD_RADIUS = 6378137
WORLD_INVERSE_FLATTENING = 298.2572


def local_datums() -> set[int]:
    """Return the codes of the geographic systems whose shifts bp knows."""
    lists = re.findall(r"\[\]int\{([\d, ]+)\}", DATUMS.read_text())
    return {int(code) for codes in lists for code in codes.split(",")}


def describe(system: Any, local: set[int]) -> str | None:
    """Return the line of a system without its codes, or None if bp cannot use it."""
    method = METHODS.get(system.GetAttrValue("PROJECTION"))
    datum = int(system.GetAuthorityCode("GEOGCS") or 0)
    is_worldwide = system.GetSemiMajor() == WORLD_RADIUS and abs(system.GetInvFlattening() - WORLD_INVERSE_FLATTENING) < 1e-4
    east, north = 3, 1  # as OGR numbers the directions
    axes = {system.GetAxisOrientation(None, axis) for axis in range(2)}
    if method is None or axes != {east, north} or not (is_worldwide or datum in local):
        return None
    get = system.GetNormProjParm
    meridian = get("central_meridian", get("longitude_of_center")) + float(system.GetAttrValue("PRIMEM", 1))
    latitude = get("latitude_of_origin", get("latitude_of_center"))
    parallels = [get("pseudo_standard_parallel_1"), 0]
    if method in ("lcc", "aea"):
        parallels = [get("standard_parallel_1", latitude), get("standard_parallel_2", latitude)]
    numbers = [datum if datum in local else 0, system.GetLinearUnits(), get("scale_factor", 1), get("false_easting")]
    numbers += [get("false_northing"), meridian, latitude, *parallels, get("azimuth"), get("rectified_grid_angle")]
    while numbers[-1] == 0:
        numbers.pop()
    return " ".join([method, *(f"{number:.11g}" for number in numbers)])


def main() -> None:
    osr = importlib.import_module("osgeo.osr")
    importlib.import_module("osgeo.gdal").SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")
    local = local_datums()
    codes = defaultdict(list)
    for entry in osr.GetCRSInfoListFromDatabase("EPSG"):
        system = osr.SpatialReference()
        if entry.type == osr.OSR_CRS_TYPE_PROJECTED and system.ImportFromEPSG(int(entry.code)) == 0:
            codes[describe(system, local)].append(int(entry.code))
    codes.pop(None)
    print(HEADER)
    for line in sorted(codes, key=lambda line: min(codes[line])):
        print("," + ",".join(map(str, sorted(codes[line]))) + ",", line)


if __name__ == "__main__":
    main()
