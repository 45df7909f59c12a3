"""Reads a study. Nothing in the file is trusted, and nothing in it is run."""

import io
import json
import zipfile
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
from numpy.lib import format as npy

from kbcl_core.edit.draft import Draft, Part
from kbcl_core.edit.fit import Fit
from kbcl_core.edit.upload import Upload
from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import SITE_NUMBERS, STATUSES, WGS84, Layer
from kbcl_core.model.pace import Pace
from kbcl_core.model.problem import Distances, Problem
from kbcl_core.model.settings import Settings
from kbcl_core.model.size_limits import MOST_STUDY_BYTES
from kbcl_core.questions.answers import KeptRun, Pin, Sweep
from kbcl_core.questions.fields import restored_fields
from kbcl_core.questions.question import Question
from kbcl_core.read.layers.join import Join
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.zones.polygons import ZoneFile
from kbcl_core.read.zones.today import Zones
from kbcl_core.study.plans import front_from, plan_from, stress_from
from kbcl_core.study.saving import CONTENTS, FORMAT, TRAVEL_FIELDS, VERSION
from kbcl_core.study.study import Study
from kbcl_core.study.tables import Json, require, table_from, texts
from kbcl_core.study.upgrades import upgraded
from kbcl_core.travel.along import StreetDistances, StreetGraph
from kbcl_core.travel.kept import KeptTravel
from kbcl_core.travel.matrix import MatrixDistances
from kbcl_core.travel.stored import streets_from
from kbcl_core.travel.straight import straight_distances
from kbcl_core.travel.ways import Travel

DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    RuntimeError,
    LookupError,
    TypeError,
    ValueError,
    AttributeError,
)
# Fields of a layer that older studies lack, and the words of the note that stands for each there.
ONCE_ONLY_NOTED = {"is_merged": "points are merged into", "has_split_rows": "are split into their"}


def is_study(data: bytes, name: str) -> bool:
    """A study may have lost its ending on the way, and a damaged one may have only that."""
    with suppress(*DAMAGE), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if FORMAT.encode() in archive.open(CONTENTS).read(100):
            return True
    return name.lower().endswith(".kbcl")


def read_study(path: Path) -> Study:
    try:
        return study_from(path.read_bytes(), path.name)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from None


def study_from(data: bytes, name: str) -> Study:
    version = None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            require(sum(member.file_size for member in members) <= MOST_STUDY_BYTES)
            require(all(member.compress_type <= zipfile.ZIP_DEFLATED for member in members))
            contents = json.loads(_read(archive, CONTENTS))
            require(contents["format"] == FORMAT)
            if (version := int(contents["version"])) <= VERSION:
                return _Reader(archive, upgraded(contents)).study()
    except DAMAGE:
        raise InputError(
            f"{name} is damaged, or is not a study. Open another copy, or save it again."
        ) from None
    raise InputError(
        f"{name} is from a newer kbcl: its format is {version}, and this one reads {VERSION}. "
        "Upgrade kbcl to open it."
    )


class _Reader:
    def __init__(self, archive: zipfile.ZipFile, contents: Json) -> None:
        self._archive, self._contents = archive, contents
        self._matrix = cache(lambda name, unit: MatrixDistances(self._array(name), str(unit)))
        self._streets = cache(self._read_streets)
        self._layers = [self._layer(each) for each in contents["layers"]]
        self._problems = [self._problem(each) for each in contents["problems"]]
        self._tables = [table_from(each) for each in contents["tables"]]
        self._drafts = [self._draft(each) for each in contents["drafts"]]
        self._questions = [
            Question(self._drafts[each["draft"]], **restored_fields(Question, each))
            for each in contents["questions"]
        ]

    def study(self) -> Study:
        contents = self._contents
        current = contents["current"] and self._run(contents["current"])
        return Study(
            question=self._questions[contents["question"]],
            pages={name: dict(fields) for name, fields in contents["pages"].items()},
            current=current,
            picked=contents["picked"] and plan_from(contents["picked"], current.problem),
            runs=tuple(map(self._run, contents["runs"])),
            pins=tuple(map(self._pin, contents["pins"])),
            sweep=contents["sweep"] and self._sweep(contents["sweep"]),
            stress=contents.get("stress") and stress_from(contents["stress"], current.problem),
        )

    def _pin(self, saved: Json) -> Pin:
        question = self._questions[saved["question"]]
        return Pin(str(saved["name"]), question, plan_from(saved["plan"], question.problem))

    def _run(self, saved: Json) -> KeptRun:
        question = self._questions[saved["question"]]
        front = front_from(saved["front"], question.problem)
        require(bool(front) or (front.unfinished and saved is self._contents["current"]))
        settings, knows_settings = Settings(**saved["settings"]), saved.get("knows_settings", True)
        return KeptRun(str(saved["name"]), question, settings, front, bool(knows_settings))

    def _sweep(self, saved: Json) -> Sweep:
        question = self._questions[saved["question"]]
        fronts = {int(k): front_from(each, question.problem) for k, each in saved["fronts"].items()}
        require(all(fronts.values()))
        return Sweep(str(saved["name"]), question, fronts, bool(saved["unfinished"]))

    def _draft(self, saved: Json) -> Draft:
        travel: Travel | KeptTravel | None = None
        if (way := saved["travel"]) and "problem" in way:
            travel = KeptTravel(self._problems[way["problem"]])
        elif way:
            choices = {name: way[name] for name in TRAVEL_FIELDS}
            travel = Travel(table=self._tables[way["table"]], **choices)
        parts = saved["parts"]
        draft = Draft(
            {"demand": self._part(parts["demand"]), "sites": self._part(parts["sites"])},
            travel,
            self._zones(saved.get("zones")),
            Pace(**restored_fields(Pace, saved.get("pace", {}))),
            self._zones(saved.get("areas")),
            saved.get("area_name") and str(saved["area_name"]),
            Fit(**restored_fields(Fit, saved.get("fit", {}))),
        )
        if saved["problem"] is not None:
            draft.made.append(self._problems[saved["problem"]])
        return draft

    def _zones(self, saved: Json | None) -> Zones | None:
        if not saved:
            return None
        if "table" in saved:
            crs = saved["crs"] and str(saved["crs"])
            return ZoneFile(str(saved["name"]), self._tables[saved["table"]], crs)
        if "column" in saved:
            return str(saved["column"])
        return {point: str(site) for point, site in saved["sites"].items()}

    def _part(self, saved: Json) -> Part:
        return Part(
            self._layers[saved["layer"]],
            origin=str(saved["origin"]),
            credit=str(saved["credit"]),
            drawn=frozenset(saved["drawn"]),
            joined=frozenset(saved.get("joined", ())),
            is_suspect=bool(saved["is_suspect"]),
            upload=saved["upload"] and self._upload(saved["upload"]),
        )

    def _upload(self, saved: Json) -> Upload:
        join = saved["join"]
        return Upload(
            str(saved["name"]),
            options=ReadOptions(**restored_fields(ReadOptions, saved["options"])),
            join=join and Join(str(join["name"]), self._tables[join["table"]]),
            default_crs=saved["default_crs"] and str(saved["default_crs"]),
            table=self._tables[saved["table"]],
            layer=self._layers[saved["layer"]],
        )

    def _problem(self, saved: Json) -> Problem:
        demand, sites = self._layers[saved["demand"]], self._layers[saved["sites"]]
        distances: Distances
        if saved["matrix"]:
            distances = matrix = self._matrix(saved["matrix"], saved["unit"])
            require(matrix.shape == (len(demand), len(sites)) and matrix.unit in ("", "m", "min"))
        elif names := saved.get("streets"):
            distances = streets = self._streets(tuple(names.items()), str(saved["unit"]))
            require(streets.shape == (len(demand), len(sites)) and streets.unit in ("", "m", "min"))
        else:
            distances = straight_distances(demand, sites)
        return Problem(demand, sites, distances, texts(saved["notes"]), saved["suggested_k"])

    def _read_streets(self, names: tuple[tuple[str, str], ...], unit: str) -> StreetDistances:
        files = dict(names)
        return streets_from({part: self._array(files[part]) for part in StreetGraph._fields}, unit)

    def _layer(self, saved: Json) -> Layer:
        require(saved["crs"] in (None, WGS84))
        ids = texts(saved["ids"])
        by_id: Json = {name: frozenset(saved.get(name, ())) & set(ids) for name in STATUSES}
        for name in SITE_NUMBERS:
            by_id[name] = {id_: float(number) for id_, number in saved.get(name, {}).items()}
        for name in "calls_per_year", "busy_minutes":
            by_id[name] = saved.get(name) and float(saved[name])
        for name, words in ONCE_ONLY_NOTED.items():
            by_id[name] = bool(saved.get(name, words in " ".join(saved["notes"])))
        return Layer(
            ids,
            texts(saved["names"]),
            self._array(saved["weights"]),
            self._array(saved["xy"]),
            saved["crs"],
            texts(saved["notes"]),
            outlines={id_: bytes.fromhex(shape) for id_, shape in saved["outlines"].items()},
            columns=texts(saved["columns"]),
            cells={id_: texts(row) for id_, row in saved["cells"].items()},
            source_crs=saved["source_crs"] and str(saved["source_crs"]),
            feature_ids={
                name: {id_: str(key) for id_, key in by_id.items()}
                for name, by_id in saved["feature_ids"].items()
            },
            numbered_rows=int(saved["numbered_rows"]),
            last_removed_id=int(saved.get("last_removed_id", 0)),
            may_be_degrees=bool(saved["may_be_degrees"]),
            period=str(saved.get("period", "")),
            counts=str(saved.get("counts", "")),
            **by_id,
        )

    def _array(self, name: str) -> Floats:
        """Take the shape from the header only as far as the bytes bear it out."""
        file = io.BytesIO(data := _read(self._archive, name))
        require(npy.read_magic(file) == (1, 0))
        shape, is_transposed, kind = npy.read_array_header_1_0(file)
        require(kind == "<f8" and not is_transposed)
        return np.frombuffer(data, "<f8", offset=file.tell()).reshape(shape)


def _read(archive: zipfile.ZipFile, name: str) -> bytes:
    return archive.open(name).read(archive.getinfo(name).file_size + 1)
