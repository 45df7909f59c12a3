"""Writes a study as a zip of JSON and plain arrays."""

import io
import json
import zipfile
from collections.abc import Callable
from dataclasses import asdict

import numpy as np

from kbcl_core.edit.draft import Draft, Part
from kbcl_core.edit.upload import Upload
from kbcl_core.model.arrays import Floats
from kbcl_core.model.layer import STATUSES, Layer
from kbcl_core.model.problem import Problem
from kbcl_core.questions.answers import Answer, KeptRun
from kbcl_core.questions.fields import saved_fields
from kbcl_core.questions.question import Question
from kbcl_core.read.tables.table import Table
from kbcl_core.read.zones.polygons import ZoneFile
from kbcl_core.read.zones.today import Zones
from kbcl_core.study.plans import front_record, plan_record, stress_record
from kbcl_core.study.study import Study
from kbcl_core.study.tables import Json, table_record
from kbcl_core.travel.along import StreetDistances
from kbcl_core.travel.kept import KeptTravel
from kbcl_core.travel.matrix import MatrixDistances
from kbcl_core.travel.ways import Travel

FORMAT, VERSION, CONTENTS = "kbcl study", 2, "study.json"
LISTS = ("questions", "drafts", "problems", "layers", "tables")
TRAVEL_FIELDS = (
    *("name", "by_road", "mode", "oneway", "oneway_codes", "speed", "speed_unit", "direction"),
    *("crs", "cost", "unit", "no_route"),
)


def study_bytes(study: Study) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(CONTENTS, json.dumps(_Writer(archive).study(study), allow_nan=False))
    return data.getvalue()


class _Writer:
    """What several parts of a study share is written once, and referred to by its number."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._lists: dict[str, dict[int, Json]] = {name: {} for name in LISTS}
        self._arrays: dict[int, str] = {}

    def study(self, study: Study) -> Json:
        sweep = study.sweep
        return {
            "format": FORMAT,
            "version": VERSION,
            "question": self._question(study.question),
            "pages": study.pages,
            "current": self._run(study.current) if study.current else None,
            "picked": plan_record(study.picked) if study.picked else None,
            "stress": study.stress and stress_record(study.stress),
            "runs": [self._run(run) for run in study.runs],
            "pins": [self._answer(pin) | {"plan": plan_record(pin.plan)} for pin in study.pins],
            "sweep": sweep
            and self._answer(sweep)
            | {
                "fronts": {k: front_record(front) for k, front in sweep.fronts.items()},
                "unfinished": sweep.unfinished,
            },
            **{name: list(records.values()) for name, records in self._lists.items()},
        }

    def _shared(self, name: str, thing: object, record: Callable[[], Json]) -> int:
        records = self._lists[name]
        if id(thing) not in records:
            records[id(thing)] = record()
        return list(records).index(id(thing))

    def _answer(self, answer: Answer) -> Json:
        return {"name": answer.name, "question": self._question(answer.question)}

    def _run(self, run: KeptRun) -> Json:
        return self._answer(run) | {
            "settings": asdict(run.settings),
            "front": front_record(run.front),
            "knows_settings": run.knows_settings,
        }

    def _question(self, question: Question) -> int:
        def record() -> Json:
            return saved_fields(question) | {"draft": self._draft(question.draft)}

        return self._shared("questions", question, record)

    def _draft(self, draft: Draft) -> int:
        def record() -> Json:
            return {
                "parts": {role: self._part(part) for role, part in draft.parts.items()},
                "travel": draft.travel and self._travel(draft.travel),
                "zones": self._zones(draft.zones),
                "areas": self._zones(draft.areas),
                "area_name": draft.area_name,
                "pace": asdict(draft.pace),
                "fit": asdict(draft.fit),
                "problem": self._problem(draft.made[0]) if draft.made else None,
            }

        return self._shared("drafts", draft, record)

    def _zones(self, zones: Zones | None) -> Json | None:
        if isinstance(zones, ZoneFile):
            return {"name": zones.name, "table": self._table(zones.table), "crs": zones.crs}
        if isinstance(zones, str):
            return {"column": zones}
        return {"sites": dict(zones)} if zones else None

    def _part(self, part: Part) -> Json:
        return {
            **vars(part),
            "layer": self._layer(part.layer),
            "drawn": sorted(part.drawn),
            "joined": sorted(part.joined),
            "upload": part.upload and self._upload(part.upload),
        }

    def _upload(self, upload: Upload) -> Json | None:
        """Rows that were merged onto a grid may be millions, or private, so they are not kept."""
        if upload.options.grid or not (upload.table and upload.layer):
            return None
        join = upload.join
        return {
            "name": upload.name,
            "options": asdict(upload.options),
            "join": join and {"name": join.name, "table": self._table(join.table)},
            "default_crs": upload.default_crs,
            "table": self._table(upload.table),
            "layer": self._layer(upload.layer),
        }

    def _travel(self, travel: Travel | KeptTravel) -> Json:
        if isinstance(travel, KeptTravel):
            return {"problem": self._problem(travel.problem)}
        choices = {name: getattr(travel, name) for name in TRAVEL_FIELDS}
        return choices | {"table": self._table(travel.table)}

    def _table(self, table: Table) -> int:
        return self._shared("tables", table, lambda: table_record(table))

    def _problem(self, problem: Problem) -> int:
        def record() -> Json:
            distances = problem.distances
            matrix = distances.matrix if isinstance(distances, MatrixDistances) else None
            graph = distances.graph._asdict() if isinstance(distances, StreetDistances) else {}
            return {
                "demand": self._layer(problem.demand),
                "sites": self._layer(problem.sites),
                "matrix": None if matrix is None else self._array(matrix),
                "streets": {name: self._array(part) for name, part in graph.items()} or None,
                "unit": distances.unit,
                "notes": problem.notes,
                "suggested_k": problem.suggested_k,
            }

        return self._shared("problems", problem, record)

    def _layer(self, layer: Layer) -> int:
        def record() -> Json:
            return {
                **vars(layer),
                **{name: sorted(getattr(layer, name)) for name in STATUSES},
                "weights": self._array(layer.weights),
                "xy": self._array(layer.places),
                "outlines": {id_: shape.hex() for id_, shape in layer.outlines.items()},
            }

        return self._shared("layers", layer, record)

    def _array(self, values: Floats) -> str:
        if id(values) not in self._arrays:
            self._arrays[id(values)] = name = f"arrays/{len(self._arrays)}.npy"
            with self._archive.open(name, "w", force_zip64=True) as file:
                np.save(file, np.ascontiguousarray(values, "<f8"), allow_pickle=False)
        return self._arrays[id(values)]
