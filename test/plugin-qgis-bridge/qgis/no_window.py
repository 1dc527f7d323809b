"""The plugin with no window and no `iface`: only its Processing provider is started, as on a server."""

import json
import os
import shutil
import sys
from pathlib import Path

import qgis.utils
from qgis.core import (
    QgsApplication,
    QgsFeedback,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProject,
    QgsRasterLayer,
    QgsSettings,
    QgsVectorLayer,
)

from support import DEMO, EXAMPLES, FOLDER, PLUGIN, holds, near, plugin, read_csv, run_tests, shared, tile_mirror

RIDGE = {"FROM": "5.412,50.236 [EPSG:4326]", "FROM_HEIGHT": 32, "TO": "5.5,50.2 [EPSG:4326]", "TO_HEIGHT": 28}


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.errors = ""

    def reportError(self, error, fatalError=False):
        self.errors += error


def run(name, parameters, project=None):
    """The outputs, and the errors."""
    context, log = QgsProcessingContext(), Log()
    if project:
        context.setProject(project)
    algorithm = (
        QgsApplication.processingRegistry().createAlgorithmById(f"terra452:{name}") if isinstance(name, str) else name
    )
    is_valid, cause = algorithm.checkParameterValues(parameters, context)
    if not is_valid:
        return {}, cause
    outputs, _ = algorithm.run(parameters, context, log)
    return outputs, log.errors


def outputs_of(name, parameters, project=None):
    outputs, errors = run(name, parameters, project)
    assert not errors, errors
    return outputs


def algorithms():
    return {each.name(): each for each in QgsApplication.processingRegistry().providerById("terra452").algorithms()}


def test_starts_as_installed_with_no_widget():
    sys.path.append(str(PLUGIN.parent))
    assert qgis.utils.loadPlugin("terra452") and qgis.utils.startProcessingPlugin("terra452")
    assert "terra452.gui" not in sys.modules


def test_has_an_algorithm_for_every_operation_with_all_that_it_declares():
    from terra452.algorithms.parameters import definitions, name_of

    by_operation = {each.operation["name"]: each for each in algorithms().values()}
    for operation in json.loads((PLUGIN / "declarations.json").read_text())["operations"]:
        algorithm = by_operation[operation["name"]]
        assert all(algorithm.parameterDefinition(name_of(each)) for each in operation["parameters"])
        assert all(algorithm.outputDefinition(name) for name in operation.get("outputs", {}))
        names = [each.name() for each in definitions(operation)]
        assert len(names) == len(set(names)), f"two parameters of {operation['name']} have one name"


def test_keeps_the_released_parameters_and_outputs():
    """released.json lists those of a6bb637: type, optionality and default. One may become optional, but no more."""
    for name, released in json.loads(Path(__file__).with_name("released.json").read_text()).items():
        algorithm = algorithms()[name]
        now = {each.name(): each for each in algorithm.parameterDefinitions()}
        for key, was in released["parameters"].items():
            each = now.pop(key)
            needs = ("required", "optional") if each.flags() & each.FlagOptional else ("required",)
            allowed = [f"{each.type()}, {need}, {each.defaultValue()}".removesuffix(".0") for need in needs]
            assert was.removesuffix(".0") in allowed, (name, key)
        for key, each in now.items():
            assert each.flags() & each.FlagOptional or each.defaultValue() is not None, f"{name} now needs {key}"
        outputs = {each.name(): each.type() for each in algorithm.outputDefinitions()}
        assert released["outputs"].items() <= outputs.items(), name


def test_follows_a_declaration_that_it_has_never_seen():
    from terra452.algorithms.algorithm import Algorithm

    class Echo:
        def run_job(self, route, body, feedback):
            self.asked = route, body
            return {"found": [{"db": 3}]}

    def declared(key, kind, **more):
        return {"key": key, "flag": key, "kind": kind, "about": "", **more}

    parameters = [
        declared("surface", "raster", access="read", isList=True, within="terrain"),
        declared("set", "text", isList=True),
        declared("steps", "number", isList=True),
        declared("classes", "file", access="read"),
        declared("store", "folder", access="read"),
        declared("order", "choice", values=[1, 2]),
        declared("smooth", "switch", default=True),
        declared("unused", "number", default=4),
    ]
    outputs = {"DB": {"member": "found.0.db", "kind": "number", "about": ""}}
    operation = {"name": "new one", "route": "new-one", "title": "New", "parameters": parameters, "outputs": outputs}
    bridge = Echo()
    algorithm = Algorithm(bridge, operation)
    algorithm.initAlgorithm()
    given = {"SURFACE": "/a", "OTHER_SURFACE": ["/b.tif"], "SET": "x=1,2\ny=3", "STEPS": [1, 2.5], "CLASSES": "corine"}
    assert outputs_of(algorithm, {**given, "STORE": "here", "ORDER": "2", "SMOOTH": False}) == {"DB": 3}
    lists = {"terrain": {"surface": ["/a", "/b.tif"]}, "set": ["x=1,2", "y=3"], "steps": [1, 2.5]}
    others = {"classes": "corine", "store": os.path.abspath("here"), "order": 2, "smooth": False}
    assert bridge.asked == ("new-one", {**lists, **others}), bridge.asked


def test_gives_one_loss_on_terrain_on_its_profile_and_in_a_batch():
    profile, paths = str(FOLDER / "profile.csv"), FOLDER / "paths.csv"
    loss = outputs_of("pathloss", {**RIDGE, "DEM": DEMO["DEM"], "SAVE_PROFILE": profile})["LOSS_DB"]
    link = {"TX_HEIGHT": 32, "RX_HEIGHT": 28, "LATITUDE": 50.218}
    near(outputs_of("pathloss", {"PROFILE": profile, **link})["LOSS_DB"], loss, 0.01)
    near(outputs_of("pathloss", {**RIDGE, "FROM_HEIGHT": 5, "TX_HEIGHT": 32, "DEM": DEMO["DEM"]})["LOSS_DB"], loss, 0)
    header = "id,tx_lon,tx_lat,tx_height_m,rx_lon,rx_lat,rx_height_m,frequency_mhz"
    paths.write_text(f"{header}\na,5.412,50.236,32,5.5,50.2,28,2700\n")
    outputs = outputs_of("batch", {"PATHS": str(paths), "DEM": DEMO["DEM"], "OUTPUT": "TEMPORARY_OUTPUT"})
    near(loss, read_csv(outputs["OUTPUT"])[0]["loss_db"], 0.001)
    assert run("batch", {"PATHS": str(paths), "DEM": DEMO["DEM"], "OUTPUT": str(paths)})[1]
    holds(paths.read_text(), header)


def test_probes_a_place():
    given = {"AT": RIDGE["FROM"], "RADARS": DEMO["RADARS"], "DEM": DEMO["DEM"], "OUTPUT": "TEMPORARY_OUTPUT"}
    holds(Path(outputs_of("probe", given)["OUTPUT"]).read_text(), "Invented Radar A", "Invented Radar B")


def test_assesses_a_site_lists_columns_and_times_a_map():
    check = outputs_of("check", {**DEMO, "OUTPUT": str(FOLDER / "assessed.gpkg")})
    sites = QgsVectorLayer(check["OUTPUT_SITES"])
    [ridge] = [each for each in sites.getFeatures() if each["site"] == "Invented Ridge"]
    outputs = outputs_of("assess", {**DEMO, "SITE": "Invented Ridge", "RAISE": 0, "OUTPUT": "TEMPORARY_OUTPUT"})
    near(outputs["MARGIN_DB"], ridge["margin_db"], 0.001)
    holds(run("columns", {"TABLE": str(FOLDER / "none.csv")})[1], "none.csv")
    outputs_of("columns", {"TABLE": str(EXAMPLES / "sectors.csv")})
    area = {"RADARS": DEMO["RADARS"], "DEM": DEMO["DEM"], "EXTENT": "5.45,5.55,50.18,50.22 [EPSG:4326]", "HEIGHT": 30}
    near(outputs_of("mapestimate", area)["RESOLUTION_ARCSEC"], 3, 0.01)


def test_runs_the_itus_examples():
    assert outputs_of("validate", {"FOLDER": str(shared("itu-validation/p452-18"))})["AGREES"] is True


def test_samples_lists_and_fetches_terrain():
    with tile_mirror("N50E005") as (address, _):
        given = {"MIRROR": address, "CACHE": str(FOLDER / "tiles")}
        folder = outputs_of("demfetch", {**given, "EXTENT": "5.4,5.5,50.2,50.3 [EPSG:4326]"})["FOLDER"]
    assert outputs_of("demsample", {"POINT": RIDGE["TO"], "OTHERS": "5.4,50.3", "DEM": folder})["HEIGHT_M"] == 123
    outputs_of("deminfo", {"DEM": DEMO["DEM"], "SCAN": True})


def test_builds_and_exports_annex_1():
    built = outputs_of("annex1build", {"SECTORS": str(EXAMPLES / "sectors.csv"), "OUTPUT": str(FOLDER / "built.csv")})
    assert built["ROW_COUNT"] == len(read_csv(EXAMPLES / "sectors.csv"))
    given = {"STATIONS": built["OUTPUT"], "RADARS": DEMO["RADARS"], "COORDINATION_DISTANCE": 100}
    outputs = outputs_of("annex1export", {**given, "OUTPUT": str(FOLDER / "coordination.csv")})
    assert outputs["SITE_COUNT"] > 0
    holds(Path(outputs["OUTPUT"]).read_text(), "Invented Ridge")


def test_writes_a_dossier_that_verifies():
    pair = {"SITE": "Invented Ridge", "RADAR": "Invented Radar A", "DRAWS": 20}
    outputs = outputs_of("dossier", {**DEMO, **pair, "OUTPUT": "TEMPORARY_OUTPUT"})
    assert Path(outputs["PDF"]).read_bytes().startswith(b"%PDF")
    assert outputs_of("verify", {"FOLDER": outputs["OUTPUT"], "DEM": DEMO["DEM"]})["AGREES"] is True


def test_gives_the_expected_path_loss():
    expected = {row["id"]: row for row in read_csv(shared("cases/paths.expected.csv"))}
    for row in read_csv(shared("cases/paths.csv"))[:3]:
        outputs = outputs_of(
            "pathloss",
            {
                "FROM": f"{row['tx_lon']},{row['tx_lat']}",
                "FROM_HEIGHT": row["tx_height_m"],
                "TO": f"{row['rx_lon']},{row['rx_lat']} [EPSG:4326]",
                "TO_HEIGHT": row["rx_height_m"],
                "FREQUENCY": row["frequency_mhz"],
                "DEM": str(shared("terrain/belgium-srtm3")),
                "ZONES": "inland",
            },
        )
        near(outputs["LOSS_DB"], expected[row["id"]]["loss_inland_db"], 0.05)


def test_leaves_an_undetermined_loss_empty():
    outputs = outputs_of("pathloss", {**RIDGE, "FROM": "4,51 [EPSG:4326]", "DEM": DEMO["DEM"]})
    assert not outputs["LOSS_DB"]
    holds(outputs["NOTES"], "terrain")


def test_refuses_bad_parameters_in_the_engines_words():
    given = {**DEMO, "OUTPUT": str(FOLDER / "never.gpkg")}
    holds(run("check", {**given, "TIME_PERCENT": 60})[1], "60 is not allowed; give 0.001 to 50 %")
    holds(run("check", {**given, "STATIONS": None})[1], "Give STATIONS or STATIONS_LAYER")
    holds(run("check", {**given, "STEP": "fine"})[1], "STEP")
    holds(run("check", {**given, "EDITION": "1"})[1].lower(), "edition")
    assert list(FOLDER.glob("never*")) == []


def test_lets_a_rules_file_speak_where_no_setting_is_given():
    given = {**DEMO, "RULES": str(EXAMPLES / "rules.json")}
    for name, more, limit in (("rules", {}, -152), ("override", {"LIMIT": -140}, -140)):
        outputs = outputs_of("check", {**given, **more, "OUTPUT": str(FOLDER / f"{name}.gpkg")})
        paths = QgsVectorLayer(outputs["OUTPUT_PATHS"])
        path = next(paths.getFeatures())
        near(path["margin_db"] + path["pfd_dbw_m2_mhz"], limit, 0.001)


def test_takes_only_the_selected_features_of_a_layer():
    project = QgsProject.instance()
    radars = project.addMapLayer(QgsVectorLayer(DEMO["RADARS"], "radars"))
    radars.selectByExpression("name = 'Invented Radar B'")
    selected = QgsProcessingFeatureSourceDefinition(radars.id(), True)
    given = {**DEMO, "RADARS": None, "RADARS_LAYER": selected, "OUTPUT": str(FOLDER / "selected.gpkg")}
    layer = QgsVectorLayer(outputs_of("check", given, project)["OUTPUT_RADARS"])
    assert [each["radar"] for each in layer.getFeatures()] == ["Invented Radar B"]
    project.clear()


def test_feeds_the_next_step_of_a_model():
    from qgis.analysis import QgsNativeAlgorithms

    QgsApplication.processingRegistry().addProvider(QgsNativeAlgorithms(QgsApplication.processingRegistry()))
    source, model, out = QgsProcessingModelChildParameterSource, QgsProcessingModelAlgorithm(), FOLDER / "failing.csv"
    steps = {
        "terra452:check": {**DEMO, "OUTPUT": str(FOLDER / "model.gpkg")},
        "native:extractbyattribute": {"FIELD": "verdict", "VALUE": "fail"},
        "native:savefeatures": {"OUTPUT": str(out)},
    }
    before = None
    for name, values in steps.items():
        child = QgsProcessingModelChildAlgorithm(name)
        child.setChildId(name.split(":")[1])
        for key, value in values.items():
            child.addParameterSources(key, [source.fromStaticValue(value)])
        if before:
            output = "OUTPUT_SITES" if before == "check" else "OUTPUT"
            child.addParameterSources("INPUT", [source.fromChildOutput(before, output)])
        before = model.addChildAlgorithm(child)
    outputs = outputs_of(model, {})
    assert len(read_csv(out)) == outputs["CHILD_RESULTS"]["check"]["FAIL_COUNT"] > 0


def test_maps_an_extent_given_in_lambert_72():
    given = {"RADARS": DEMO["RADARS"], "RADAR": "Invented Radar B", "DEM": DEMO["DEM"], "HEIGHT": 25}
    extent = "228000,231000,98000,100000 [EPSG:31370]"
    layer = QgsRasterLayer(outputs_of("map", {**given, "EXTENT": extent, "OUTPUT": str(FOLDER / "map.tif")})["OUTPUT"])
    area = layer.extent()
    centre = type(area.center())(
        area.xMinimum() + layer.rasterUnitsPerPixelX() / 2, area.yMaximum() - layer.rasterUnitsPerPixelY() / 2
    )
    ends = {"FROM": centre, "FROM_HEIGHT": 25, "TO": "5.66,50.277", "TO_HEIGHT": 22, "FREQUENCY": 2802}
    near(
        layer.dataProvider().sample(centre, 1)[0], outputs_of("pathloss", {**ends, "DEM": DEMO["DEM"]})["LOSS_DB"], 0.01
    )


def test_finds_a_planted_source_among_two_operators():
    fields = (EXAMPLES / "stations.csv").read_text().splitlines()[0].split(",")
    other = FOLDER / "other operator.csv"
    other.write_text(",".join(["Planted", "5.5", "50.205", *fields[3:7], *["0"] * 57, *["-21"] * 41, fields[-1]]))
    files = {"OUTPUT": str(FOLDER / "ranking.csv"), "PLOT": str(FOLDER / "bearings.svg")}
    given = {**DEMO, "OTHERS": [str(other)], "RADAR": "Invented Radar A", **files}
    assert outputs_of("investigate", given)["STRONGEST_SITE"] == "Planted"
    assert {row["operator"] for row in read_csv(files["OUTPUT"])} == {"stations", "other operator"}
    holds((FOLDER / "bearings.svg").read_text(), "<svg")
    outputs_of("investigate", {**given, "BEARING": 0, "WIDTH": 1})
    assert [row["site"] for row in read_csv(files["OUTPUT"])] == ["Planted"]


def test_finds_a_planted_spur_in_a_spectrum():
    spectrum = FOLDER / "spectrum.csv"
    levels = (f"{mhz},{-20 if mhz == 2600 else -130}" for mhz in range(2490, 2701))
    spectrum.write_text("\n".join(["frequency (MHz),level (dBc)", *levels]))
    radar = {"FREQUENCY": 2800, "PEAK_POWER": 25, "PULSE_LENGTH": 1, "RISE_TIME": 0.1, "RBW": 1, "CATEGORY": "A"}
    files = {"OUTPUT": str(FOLDER / "mask.csv"), "PLOT": str(FOLDER / "mask.svg")}
    outputs = outputs_of("radarmask", {"SPECTRUM": str(spectrum), **radar, **files})
    assert (outputs["VERDICT"], outputs["WORST_FREQUENCY_MHZ"]) == ("fail", 2600)
    assert {row["category"] for row in read_csv(files["OUTPUT"])} == {"A"}
    holds((FOLDER / "mask.svg").read_text(), "<svg")


def program(path, version):
    path.parent.mkdir(parents=True)
    path.write_text(f"#!/bin/sh\necho {version}\n")
    path.chmod(0o755)
    return str(path)


def test_looks_for_node_beyond_the_path():
    from terra452.client.node import usual_places

    home = FOLDER / "home [1]"
    older, newer = (program(home / f".nvm/versions/node/{name}/bin/node", name) for name in ("v9.1.0", "v22.3.0"))
    assert list(usual_places({"HOME": str(home)}, False))[-2:] == [newer, older]
    on_windows = program(home / "Program Files/nodejs/node.exe", "v22.3.0")
    assert list(usual_places({"ProgramFiles": str(home / "Program Files")}, True)) == [on_windows]


def test_runs_a_copy_of_its_own_node_before_any_other():
    """Windows cannot replace a program that runs, and QGIS upgrades a plugin without unloading it."""
    from terra452.client.node import find_node

    own = Path(program(PLUGIN / "node/node", "v22.24.0"))
    own.chmod(0o644)
    try:
        found = Path(find_node(""))
        assert found.read_bytes() == own.read_bytes() and PLUGIN not in found.parents
        chosen = program(FOLDER / "chosen/node", "v22.3.0")
        assert find_node(chosen) == chosen
    finally:
        shutil.rmtree(own.parent)


def test_gives_the_engine_the_proxy_of_qgis_unless_it_has_one():
    from terra452.client.node import environment

    settings = QgsSettings()
    given = {"Enabled": True, "Type": "HttpProxy", "Host": "proxy.invalid", "Port": 81, "User": "a@b", "Password": "c:"}
    for key, value in given.items():
        settings.setValue(f"proxy/proxy{key}", value)
    found = environment({}), environment({"https_proxy": "given"})
    settings.remove("proxy")
    assert found[0]["HTTPS_PROXY"] == "http://a%40b:c%3A@proxy.invalid:81" and "HTTPS_PROXY" not in found[1]


def test_says_why_a_node_will_not_do():
    from terra452.client.bridge import Bridge
    from terra452.client.errors import NodeFailure

    for version, cause in (
        ("v18.2.0", "18.2.0, which is too old"),
        ("hello", "is not Node.js"),
        ("v99.0.0", "did not start"),
    ):
        chosen = program(FOLDER / version / "node", version)
        try:
            Bridge(lambda: chosen).ask("about")
            raise AssertionError(f"{version} was accepted")
        except NodeFailure as failure:
            holds(str(failure), chosen, cause)


def test_cancels_the_engines_job():
    from terra452.client.errors import Cancelled

    feedback = QgsFeedback()
    feedback.cancel()
    body = {
        "stations": str(FOLDER / "many.csv"),
        "radars": str(FOLDER / "many radars.csv"),
        "terrain": {"dem": [DEMO["DEM"]]},
    }
    try:
        plugin().bridge.run_job("check", {**body, "settings": {"stepM": 1}}, feedback)
        raise AssertionError("the job ran to its end")
    except Cancelled:
        pass


if __name__ == "__main__":
    application = QgsApplication([], False, os.path.join(FOLDER, "profiles/default"))
    application.initQgis()
    run_tests("no_window")
    os._exit(0)
