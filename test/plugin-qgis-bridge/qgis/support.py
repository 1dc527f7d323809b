"""Runs a file's `test_` functions in their order, and leaves their outcomes for qgis.test.ts."""

import csv
import importlib
import json
import os
import sys
import threading
import time
import traceback
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from unittest import SkipTest

import qgis.utils
from osgeo import gdal

FOLDER = Path(os.environ["TEST_FOLDER"])
PLUGIN = FOLDER / "profiles/default/python/plugins/terra452"
EXAMPLES = PLUGIN / "runtime/examples"
DEMO_TERRAIN = PLUGIN / "runtime/dem-data"
DEMO = {"STATIONS": str(EXAMPLES / "stations.csv"), "RADARS": str(EXAMPLES / "radars.csv"), "DEM": str(DEMO_TERRAIN)}


def plugin():
    return qgis.utils.plugins["terra452"]


def shared(name):
    path = Path(os.environ["TEST_SHARED"]) / name
    if not path.exists():
        raise SkipTest("the reference data is not there")
    return path


def read_csv(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def near(value, expected, tolerance):
    assert abs(value - float(expected)) <= tolerance, f"{value} is not within {tolerance} of {expected}"


def holds(text, *parts):
    for part in parts:
        assert part in text, f"{part!r} is not in {text!r}"


def flat_tile(name, height_m):
    """The bytes of an invented tile of SRTM 1″, north and east of 0°."""
    path, step = FOLDER / f"flat-{name}-{height_m}.tif", 1 / 3600
    if not path.exists():
        raster = gdal.GetDriverByName("GTiff").Create(str(path), 3601, 3601, 1, gdal.GDT_Int16, ["COMPRESS=DEFLATE"])
        raster.SetGeoTransform([int(name[4:]) - step / 2, step, 0, int(name[1:3]) + 1 + step / 2, 0, -step])
        raster.SetProjection("EPSG:4326")
        raster.GetRasterBand(1).Fill(height_m)
        del raster
    return path.read_bytes()


@contextmanager
def tile_mirror(*names, height_m=123):
    """Serves flat tiles on loopback. Gives its address, and the list of the tiles that it is asked for."""
    tiles, asked = {name: flat_tile(name, height_m) for name in names}, []

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(Path(self.path).stem)
            tile = tiles.get(asked[-1], b"")
            self.send_response(200 if tile else 404)
            self.send_header("Content-Length", str(len(tile)))
            self.end_headers()
            self.wfile.write(tile)

    with HTTPServer(("127.0.0.2", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield f"http://127.0.0.2:{server.server_port}", asked
        finally:
            server.shutdown()


def run_tests(module, after_each=None):
    outcomes, uncaught = {}, []
    # An exception in a slot reaches no caller.
    sys.excepthook = lambda *error: uncaught.append("".join(traceback.format_exception(*error)))
    only = os.environ.get("TEST_ONLY", "").split(",")
    # A copy: a warning, such as QGIS 3.40 gives, adds to the module's own dictionary.
    members = dict(vars(importlib.import_module(module)))
    for name, test in members.items():
        if not name.startswith("test_"):
            continue
        started = time.monotonic()
        try:
            if "install" not in name and not any(word in name for word in only):
                raise SkipTest("not in TEST_ONLY")
            test()
            assert not uncaught
            outcomes[name] = {"status": "passed", "text": ""}
        except SkipTest as cause:
            outcomes[name] = {"status": "skipped", "text": str(cause)}
        except Exception:
            outcomes[name] = {"status": "failed", "text": "\n".join([traceback.format_exc(), *uncaught])}
        outcomes[name]["seconds"] = round(time.monotonic() - started, 1)
        uncaught.clear()
        (FOLDER / f"{module}.json").write_text(json.dumps(outcomes))
        if after_each:
            after_each()
    plugin().bridge.ask("about")
    (FOLDER / f"{module}.pid").write_text(str(plugin().bridge.process_id))
    if "finish" in members:
        members["finish"]()
