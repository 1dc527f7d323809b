"""Writes dossiers, and verifies them."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsFeatureRequest, QgsFeedback

from ..client.errors import describe_problem
from ..model.check import Result, terrain_warnings
from ..model.inputs import Inputs, declared_only
from ..model.rasters import holds_heights, raster_of
from ..package import Json, parameters_of
from ..translation import tr, tr_count
from .desk import Desk
from .dossier_dialog import DossierDialog, VerifyDialog
from .messages import Actions, TextDialog, opening
from .widgets import number_text


def ask_dossier(desk: Desk, result: Result, pair: Json | None) -> None:
    request = QgsFeatureRequest().setFilterExpression("verdict = 'fail'").setFlags(QgsFeatureRequest.Flag.NoGeometry)
    paths = result.whole_paths()
    failing = sum(1 for _ in paths.getFeatures(request))
    if pair is None and not failing:
        if result.record["counts"]["undetermined"]:
            desk.messages.warn(f"{tr('Some paths are undetermined.')} {tr('Click one in the table for the cause.')}")
        else:
            desk.messages.inform(tr("No pair fails. Select a path in the table for its dossier."))
        return
    inputs, record = result.inputs(), result.record
    dialog = DossierDialog(desk.window, inputs, pair, failing)
    dialog.accepted.connect(lambda: _write(desk, inputs, record, dialog.query))
    dialog.open()


def _with_rasters(desk: Desk, route: str, query: Json) -> Json:
    """Heights may be in any format that QGIS opens."""
    keys = [each["key"] for each in parameters_of(route) if holds_heights(each) and each["key"] in query]
    return {**query, **{key: [raster_of(desk.bridge, path) for path in query[key]] for key in keys}}


def _sources(body: Json) -> Json:
    """What `verify` takes of the files that a dossier was made from."""
    return declared_only("verify", {**body, **body.get("terrain", {})})


def _claims_text(claims: list[Json]) -> str:
    """The public version tells of no claim."""
    if len(claims) != 1:
        claimed = sum(each["outcome"] == "claimed" for each in claims)
        return tr("Those that claim a higher loss: {count}.", count=claimed) if claims else ""
    outcome = claims[0]["outcome"]
    if outcome == "claimed":
        return tr("It claims a loss of {loss} dB.", loss=number_text(claims[0]["lossDb"], 2))
    if outcome == "unneeded":
        return tr("It claims nothing: the site passes as calculated.")
    return tr("It claims nothing: no evidence that was given supports the loss that is needed.")


def _write(desk: Desk, inputs: Inputs, record: Json, query: Json) -> None:
    query = {**_with_rasters(desk, "dossier", query), "format": "table"}

    def work(feedback: QgsFeedback) -> tuple[Json, Json, list[str]]:
        Path(query["out"]).parent.mkdir(parents=True, exist_ok=True)
        with inputs.request(feedback, "dossier", query) as body:
            answer = desk.bridge.run_job("dossier", body, feedback)
        return answer, body, terrain_warnings(record) + inputs.warnings(answer)

    def show(written: tuple[Json, Json, list[str]]) -> None:
        answer, body, warnings = written
        pdfs = [each["pdf"] for each in answer.get("dossiers", [answer])]
        open_pairs = answer.get("counts", {}).get("undetermined")
        if open_pairs:
            warnings.append(tr("Pairs that are undetermined, and have no dossier: {count}", count=open_pairs))
        sources = {key: value for key, value in _sources(body).items() if key not in ("read", "radars", "rules")}
        actions: Actions = {tr("Open PDF"): opening(pdfs[0])} if len(pdfs) == 1 else {}
        if pdfs:
            actions[tr("Open Folder")] = opening(query["out"])
            actions[tr("Verify")] = lambda: _verify(desk, inputs, [str(Path(pdf).parent) for pdf in pdfs], sources)
        text = tr_count(len(pdfs), "The dossier is written.", "{count} dossiers are written.")
        claims = [each["claim"] for each in answer.get("dossiers", [answer]) if each.get("claim")]
        text = f"{text} {_claims_text(claims)}".strip()
        desk.messages.done(text, warnings, actions, [answer.get("text", "")], title=tr("the dossier's finding"))

    desk.start(tr("Writing"), work, show)


def ask_verify(desk: Desk) -> None:
    """It starts empty: the dossier may be another's, and the engine says what it could not check."""
    dialog = VerifyDialog(desk.window)

    def verify() -> None:
        query = _with_rasters(desk, "verify", dialog.query)
        _verify(desk, Inputs({}, {}), [query.pop("folder")], query)

    dialog.accepted.connect(verify)
    dialog.open()


def _verify(desk: Desk, inputs: Inputs, folders: list[str], sources: Json) -> None:
    # Columns that were named for the stations would find no table here, and a rules file's are not taken. The answer
    # then says that the radars were not checked.
    is_plain = not {"columns", "set", "rules"} & {*inputs.read, *inputs.tables}
    radars = {key: table for key, table in inputs.tables.items() if key == "radars" and is_plain}
    own = Inputs(radars, {}, read=inputs.read if radars else {})

    def work(feedback: QgsFeedback) -> list[Json]:
        answers = []
        for folder in folders:
            with own.request(feedback, "verify", {**sources, "folder": folder}) as body:
                answers.append(desk.bridge.run_job("verify", body, feedback))
        return answers

    def show(answers: list[Json]) -> None:
        lines = []
        for folder, answer in zip(folders, answers):
            lines.append(folder)
            for title, items in (
                (tr("Differences"), [describe_problem(each) for each in answer["differences"]]),
                (tr("Warnings"), own.warnings(answer)),
                (tr("Checked"), answer["checked"]),
                (tr("Not checked"), answer["notChecked"]),
            ):
                lines += [f"    {title}", *(f"        {each}" for each in items)] if items else []
        wrong = sum(not each["agrees"] for each in answers)
        if wrong:
            verdict = tr_count(wrong, "The dossier does not agree.", "{count} dossiers do not agree.")
            desk.messages.warn("\n".join([verdict, *lines]))
        elif not all(each["pagesCompared"] for each in answers):
            verdict = tr("No difference was found, but the PDF's pages were not compared with the numbers.")
            desk.messages.warn("\n".join([verdict, *lines]))
        else:
            verdict = tr("All that was checked agrees.")
            desk.messages.done(verdict, [each for answer in answers for each in own.warnings(answer)])
        TextDialog(desk.window, tr("verification"), "\n".join([verdict, "", *lines])).show()

    if desk.job.is_busy:
        desk.messages.inform(tr("Wait until the running job has ended."))
    else:
        desk.start(tr("Verifying"), work, show)
