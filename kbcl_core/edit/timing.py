"""A log of calls as the app uses it to set a draft's times."""

from dataclasses import replace

from kbcl_core.edit.draft import Draft, Part
from kbcl_core.edit.fit import Fit
from kbcl_core.edit.upload import Upload
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import Layer
from kbcl_core.model.pace import Pace
from kbcl_core.model.problem import Problem
from kbcl_core.model.purpose import typed_speed
from kbcl_core.read.logs.times import sample_of
from kbcl_core.read.options import NONE, ReadOptions
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.table import Table
from kbcl_core.read.zones.site_keys import SiteKeys
from kbcl_core.travel.ways import Travel

TRAVEL_TIME = (
    r"\w*(travel|drive|driving|fahrzeit)\w*",
    r"\w*(response|attendance)_?(time|sec|min)\w*",
)


def every_row(options: ReadOptions) -> ReadOptions:
    """Each unit that was sent has a time of its own, and a row without a place has no trip."""
    return replace(options, incident=NONE, weight=NONE, grid=None, skip_faulty=True)


def log_problem(draft: Draft, log: Upload) -> Problem:
    """Return the log's rows with the draft's sites and travel, but with no speed that was typed."""
    travel = draft.travel
    if travel and not travel.by_road:  # a table knows only the demand's own points
        if log is not draft.parts["demand"].upload:
            raise InputError(
                f"The table of trips has no rows for {log.name}. Make the log the demand."
            )
        return draft.problem
    if isinstance(travel, Travel):
        travel = replace(travel, speed=NONE if typed_speed(travel.speed) else travel.speed)
    layer = replace(log, options=every_row(log.options)).read_as("demand")
    parts = {**draft.parts, "demand": Part(layer, log.name, is_suspect=True)}
    return Draft(parts, travel).problem


def with_times(draft: Draft, pace: Pace) -> Draft:
    """Return the same draft if it has these times. Along streets, the speed goes to the travel."""
    if pace.speed and isinstance(travel := draft.travel, Travel) and travel.by_road:
        speed, pace = f"{pace.speed:g} km/h", replace(pace, speed=None)
        if travel.speed != speed:
            draft = replace(draft, travel=replace(travel, speed=speed, speed_unit=None))
    return draft if draft.pace == pace else replace(draft, pace=pace)


def with_fit(draft: Draft, note: str) -> Draft:
    """Mark the draft's times as fitted. Return the same draft if they are."""
    fit = Fit.of(note, draft.pace, draft.travel)
    return draft if draft.fit == fit else replace(draft, fit=fit)


def station_column(log: Table, sites: Layer) -> str | None:
    """Return the column whose cells most often name a site. Small numbers may do so by chance."""
    keys, scores = SiteKeys(sites), {}
    for name in log.columns:
        cells = sample_of(log, name)
        is_named = columns.fits(name, r"\w*(station|company|house|from|wache)\w*")
        hits = sum(bool(keys.rows(cell)) for cell in cells if is_named or not cell.isdecimal())
        if 2 * hits > len(cells):
            scores[name] = hits / len(cells)
    return max(scores, key=scores.__getitem__, default=None)


def travel_time_column(log: Table) -> str | None:
    return next(iter(columns.matching(log.columns, TRAVEL_TIME)), None)
