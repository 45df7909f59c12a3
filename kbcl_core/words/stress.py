"""Sentences and a table on how sure a plan is."""

import math

from kbcl_core.analysis.stress import NEAR, TRIFLE, Stress, Trial
from kbcl_core.model.evaluation import evaluate
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.phrases import joined
from kbcl_core.model.problem import Problem
from kbcl_core.model.variants import SLOWER_TRAVEL
from kbcl_core.words.figures import (
    WordTable,
    format_share,
    from_to,
    own_label,
    plain_texts,
    shown_text,
)
from kbcl_core.words.plans import describe_swap, site_names

METHOD = (
    "Each assumption got a brief search for plans with as many sites. The plan is near the best "
    f"unless another was found that gains over {NEAR:.0%} on an aim, and loses under {TRIFLE:.0%} "
    "on every other. For an aim that counts people, those are shares of a site's usual load at "
    "least, so a handful either way is neither."
)


def describe_sureness(problem: Problem, stress: Stress) -> str:
    """Say whether the plan stays near the best, and which of its choices hold throughout."""
    near, count = sum(trial.is_near_best for trial in stress.trials), len(stress.trials)
    if not problem.has_band and problem.max_closures == 0 and not (stress.firm or stress.doubtful):
        own = problem.nouns.count(len(stress.plan.rows))
        return f"The rules allow no other plan of {own}, so the test has none to hold it against."
    share = "all" if near == count else f"{near} of"
    words = (
        f"The plan stays near the best under {share} {count} other assumptions."
        if near
        else f"The plan does not stay near the best under any of {count} other assumptions."
    )
    if faults := sum(bool(trial.fault) for trial in stress.trials):
        words += f" Under {faults}, some {problem.nouns.sites} would leave their band of fill."
    firm, doubtful = (_choices(problem, stress, ids) for ids in (stress.firm, stress.doubtful))
    if near == count or not (firm or doubtful):
        site = problem.nouns.site
        holds = f" None puts a choice of {site} in doubt, though other plans may do as well."
        return words + holds * bool(firm and near == count)
    if firm:
        words += f" No assumption argues against {firm}, though other plans may do as well."
    if doubtful:
        words += f" What is in doubt: {doubtful}."
    return words


def describe_outages(problem: Problem, stress: Stress) -> str:
    if not stress.outages:
        return f"If its only {problem.nouns.site} is out of service, nobody is served."
    key, site = stress.outage_key, max(stress.outages, key=stress.outages.__getitem__)
    worst = stress.outages[site]
    if worst == math.inf:
        nouns, cut_off = (
            problem.nouns,
            [id_ for id_, each in stress.outages.items() if each == worst],
        )
        return (
            f"Some of the {nouns.people} can reach only one {nouns.site}, and nobody serves them "
            f"while it is out of service. That holds for {site_names(problem, cut_off)}."
        )
    values = [evaluate(problem, stress.plan.sites).figure(key), worst, stress.safest]
    usual, lost, safest = plain_texts(key, values, problem.unit)
    noun = FIGURES[key].noun_in(problem.unit, problem.nouns)
    size = max(worst, 0 if key == "mean" else stress.plan.whole(key) / len(stress.plan.rows))
    rivals = (
        "No plan that was found is much safer."
        if worst - stress.safest <= NEAR * size
        else f"Another plan that was found keeps it at {safest} or less, whichever is out."
    )
    nearest = f" Both figures send everyone to the nearest {problem.nouns.site}, full or not."
    return (
        f"The hardest {problem.nouns.site} to lose is {site_names(problem, [site])}: while it is "
        f"out of service, the {noun} goes from {usual} to {lost}."
        f"{nearest * bool(problem.has_band or stress.plan.detours)} {rivals}"
    )


def describe_method(stress: Stress) -> str:
    is_tried = any(trial.name == SLOWER_TRAVEL for trial in stress.trials)
    return METHOD + " Without a standard, slower travel changes no choice." * (not is_tried)


def trial_table(problem: Problem, stress: Stress) -> WordTable:
    keys = [stress.outage_key, "late" if stress.plan.late is not None else "f2"]
    plans = [stress.plan, *(trial.plan for trial in stress.trials)]
    columns = [[shown_text(problem, key, plan) for plan in plans] for key in keys]
    names = [("As assumed", ""), *((t.name, _verdict(problem, t)) for t in stress.trials)]
    return WordTable(
        ["If", "Then", *(own_label(problem, key) for key in keys)],
        [[*words, *texts] for words, *texts in zip(names, *columns, strict=True)],
    )


def outage_table(problem: Problem, stress: Stress, most: int) -> WordTable:
    """List the losses that hurt most."""
    key, whole = stress.outage_key, stress.plan.whole("uncovered")
    worst = sorted(stress.outages.items(), key=lambda pair: -pair[1])[:most]
    rows = [
        [
            site_names(problem, [site]),
            FIGURES[key].text(value, problem.unit)
            if key == "mean"
            else format_share(1 - value / whole),
        ]
        for site, value in worst
    ]
    cut = f" (the {most} hardest to lose)" * (len(stress.outages) > most)
    return WordTable([f"Out of service{cut}", own_label(problem, key)], rows)


def _verdict(problem: Problem, trial: Trial) -> str:
    plan, better = trial.plan, trial.better
    if trial.fault:
        if better is None:
            return f"{trial.fault}, and no plan was found that keeps it."
        mend = (
            "New zones mend that."
            if better.rows == plan.rows
            else f"Another plan keeps it. {describe_swap(problem, plan, better)}"
        )
        return f"{trial.fault}. {mend}"
    if better is None:
        return "It stays near the best."
    extent = from_to(trial.key, plan.figure(trial.key), better.figure(trial.key), problem.unit)
    noun = FIGURES[trial.key].noun_in(problem.unit, problem.nouns)
    return f"Another plan cuts the {noun} {extent}. {describe_swap(problem, plan, better)}"


def _choices(problem: Problem, stress: Stress, ids: tuple[str, ...]) -> str:
    opens = [id_ for id_ in ids if id_ in stress.plan.sites]
    deeds = ("opening", opens), ("closing", [id_ for id_ in ids if id_ not in opens])
    return joined([f"{verb} {site_names(problem, own, 5)}" for verb, own in deeds if own])
