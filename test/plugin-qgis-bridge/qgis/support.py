"""Runs a file's `test_` functions in their order, and leaves their outcomes for qgis.test.ts."""

import csv
import importlib
import json
import os
import sys
import time
import traceback
from pathlib import Path
from unittest import SkipTest

import qgis.utils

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


def run_tests(module, after_each=None):
    outcomes, uncaught = {}, []
    # An exception in a slot reaches no caller.
    sys.excepthook = lambda *error: uncaught.append("".join(traceback.format_exception(*error)))
    only = os.environ.get("TEST_ONLY", "").split(",")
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
