"""Brings the contents of an older study to today's format."""

from kbcl_core.study.tables import Json


def upgraded(contents: Json) -> Json:
    for step in STEPS[max(int(contents["version"]), 1) - 1 :]:
        step(contents)
    return contents


def _from_1_to_2(contents: Json) -> None:
    """Format 1 had one draft, one form for all the pages, and a bare problem for each result."""
    for layer in contents["layers"]:
        layer.update(costs={}, feature_ids={}, numbered_rows=0, may_be_degrees=False)
    form, draft = contents["form"], contents["draft"]
    for part in draft["parts"].values():
        part["upload"] = None
    contents.update(
        question=0,
        questions=[_question_of_form(form)],
        drafts=[draft],
        tables=_tables_of(draft["travel"]),
        pages=dict.fromkeys(("explore", "data", "scenarios", "learn", "methods"), form),
    )
    if contents["sweep"]:
        contents["sweep"].update(name="", unfinished=False)
    results = contents["current"], *contents["runs"], *contents["pins"], contents["sweep"]
    for result in filter(None, results):
        result["question"] = len(contents["questions"])
        contents["questions"].append(_question_of_result(contents, result))


def _question_of_form(form: Json) -> Json:
    keys = ("f1", "f2", "f3", "mean", "uncovered", "overflow")
    limits = {key: form[f"limit {key}"] for key in keys if form.get(f"limit {key}") is not None}
    aims = [key for key in keys if form.get(key, key in keys[:3])]
    return {**form, "draft": 0, "aims": aims, "limits": limits}


def _question_of_result(contents: Json, result: Json) -> Json:
    problem, settings = contents["problems"][result["problem"]], result.get("settings", {})
    return {
        **settings,
        "draft": _draft_of(contents, result["problem"], result["name"]),
        "aims": settings.get("objectives"),
        "seconds": max(1, round(settings.get("time_limit") or 10)),
        **{name: problem[name] for name in ("standard", "max_closures", "unit")},
    }


def _draft_of(contents: Json, number: int, name: str) -> int:
    """Return the number of a draft that makes this problem, with the streets if it had these."""
    problem, drafts = contents["problems"][number], contents["drafts"]
    main = {} if drafts[0]["problem"] is None else contents["problems"][drafts[0]["problem"]]
    if all(main.get(key, -1) == problem[key] for key in ("demand", "sites", "matrix")):
        return 0
    has_streets = problem["matrix"] and main.get("matrix") == problem["matrix"]
    plain = {"origin": name, "credit": "", "drawn": [], "is_suspect": False, "upload": None}
    drafts.append(
        {
            "parts": {role: {"layer": problem[role], **plain} for role in ("demand", "sites")},
            "travel": drafts[0]["travel"]
            if has_streets
            else problem["matrix"] and {"problem": number},
            "problem": number,
        }
    )
    return len(drafts) - 1


def _tables_of(travel: Json | None) -> list[Json]:
    if not (travel and (table := travel.get("table"))):
        return []
    travel.update(table=0, mode="drive", oneway_codes=None, speed_unit=None, no_route=None)
    if table.get("is_osm"):  # it kept no tags, only two columns worked out for cars
        oneway, speed = travel["oneway"] or "oneway", travel["speed"] or "speed"
        travel.update(oneway=oneway, speed=speed, speed_unit="km/h")
    return [{**table, "is_osm": False, "feature_ids": {}, "labels": {}}]


STEPS = (_from_1_to_2,)
