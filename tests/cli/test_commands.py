import json
import os
import shlex
import signal
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import pytest
import typer

from kbcl_core.charts.site_colours import POOL
from kbcl_core.cli import main
from kbcl_core.cli.main import commands
from kbcl_core.processes.starting import python_environment
from kbcl_core.study.opening import study_from
from kbcl_core.study.saving import study_bytes
from tests.command import run_kbcl

KBCL = [sys.executable, "-m", "kbcl_core"]
FILES = "--demand demand.csv --sites sites.csv"


@pytest.fixture
def kbcl(tmp_path):
    (tmp_path / "demand.csv").write_text("x,y,pop\n0,0,5\n10,3,2\n")
    (tmp_path / "sites.csv").write_text("id,name,x,y,status\nw,[red],0,0,existing\ne,East,10,0,\n")
    (tmp_path / "bad.csv").write_text("x,y\n0,north\n")
    (tmp_path / "graph.txt").write_text("3 2 1\n1 2 4\n2 3 5\n")
    (tmp_path / "folder.csv").mkdir()

    def kbcl(arguments, status=0):
        result = run_kbcl(arguments, tmp_path)
        assert result.returncode == status, result.stderr
        return result

    return kbcl


def test_solve_prints_a_table_and_writes_csv(kbcl, tmp_path):
    result = kbcl("solve --sample paper --out front.csv")
    assert all(text in result.stdout for text in ["Worst", "3.162", "3, 4, 5", "2, 3, 5"])
    assert "front is complete" in result.stderr
    assert len((tmp_path / "front.csv").read_bytes().splitlines()) == 3


def test_solve_prints_nothing_but_json_and_writes_the_same(kbcl, tmp_path):
    result = kbcl(f"solve {FILES} -k 2 --json --out front.json")
    printed = json.loads(result.stdout)
    figures = {"f1": 3, "f2": 5, "f3": 3, "mean": 6 / 7, "moved": 2, "p90": 3}
    change = {"opens": ["e"], "closes": [], "moved": 2, "nearer": 2, "farther": 0}
    assert printed["plans"] == [{"sites": ["w", "e"], **figures, "change": change}]
    assert printed["complete"] is True
    assert all(note in result.stderr for note in printed["notes"])
    assert json.loads((tmp_path / "front.json").read_bytes()) == printed


def test_rules_limits_and_a_sweep(kbcl):
    rules = "--sample paper --require 1 --exclude 2 --standard 3 --capacity 4 --json"
    plans = json.loads(kbcl(f"solve {rules} --objectives uncovered,overflow --limit f2=5").stdout)[
        "plans"
    ]
    assert plans
    assert all("1" in p["sites"] and "2" not in p["sites"] and p["f2"] <= 5 for p in plans)
    swept = json.loads(kbcl(f"sweep {rules} -k 1-4 --target 50").stdout)
    assert [plan["k"] for plan in swept["plans"]] == [1, 2, 3, 4]
    assert "50% of the demand within 3" in swept["answer"]


def test_a_budget_gives_the_best_plan_that_it_can_pay_for(kbcl, tmp_path):
    (tmp_path / "plots.csv").write_text("id,x,y,price\nnear,10,3,90\nfar,10,7,20\n")
    (tmp_path / "today.csv").write_text("id,x,y\nold,0,0\n")
    ask = "solve --demand demand.csv --sites plots.csv --existing today.csv --site-cost price -k 2"
    found = {
        budget: json.loads(kbcl(f"{ask} --objectives f1 --limit cost={budget} --json").stdout)
        for budget in (90, 89, 19)
    }
    assert [(plan["f1"], plan["cost"]) for plan in found[90]["plans"]] == [(0, 90)]
    assert [(plan["f1"], plan["cost"]) for plan in found[89]["plans"]] == [(4, 20)]
    assert not found[19]["plans"]
    assert "The nearest has cost 20" in " ".join(found[19]["notes"])


def test_what_is_planned_sets_the_words_also_in_a_study(kbcl, tmp_path):
    kbcl(f"solve {FILES} -k 2 --max-closures 0 --planning clinic,patients --out a.kbcl")
    kbcl("export a.kbcl --out a.html")
    report = (tmp_path / "a.html").read_text("utf-8")
    assert all(words in report for words in ("Where to add 1 clinic", "Patients served"))
    assert "clinic,patients" in kbcl(f"solve {FILES} -k 2 --planning clinic", status=1).stderr


def test_an_exported_report_has_the_colours_that_the_app_gave(kbcl, tmp_path):
    kbcl("solve --sample paper --out a.kbcl")
    study = study_from((tmp_path / "a.kbcl").read_bytes(), "")
    sites = study.question.sites
    colours = {f"{id_} {x:g}": 77 for id_, x in zip(sites.ids, sites.places[:, 0], strict=True)}
    coloured = replace(study, pages={"explore": {"colours": colours}})
    (tmp_path / "b.kbcl").write_bytes(study_bytes(coloured))
    for name in "ab":
        kbcl(f"export {name}.kbcl --out {name}.html")
        assert (POOL[77] in (tmp_path / f"{name}.html").read_text("utf-8")) == (name == "b")


def test_a_study_is_written_and_exported(kbcl, tmp_path):
    kbcl("solve --sample paper --out paper.kbcl")
    kbcl("export paper.kbcl --out plan.csv --plan 2")
    assert (tmp_path / "plan-loads.csv").read_text("utf-8-sig").split()[1:] == [
        "2,,3",
        "3,,4",
        "5,,3",
    ]
    assert "plans 1 to 2" in kbcl("export paper.kbcl --out a.html --plan 3", status=1).stderr


def test_an_instance_brings_its_own_k(kbcl):
    printed = json.loads(kbcl("solve graph.txt --method sopr --iterations 3 --json").stdout)
    assert ([plan["sites"] for plan in printed["plans"]], printed["complete"]) == ([["2"]], False)


@pytest.mark.parametrize(
    ("arguments", "sites", "loads"),
    [
        ("--open e,w", ["w", "e"], [5, 2]),
        ("--open all --weight none", ["w", "e"], [1, 1]),
        ("--open existing", ["w"], [7]),
    ],
)
def test_evaluate_gives_the_loads_in_the_order_of_the_sites(kbcl, arguments, sites, loads):
    plan = json.loads(kbcl(f"evaluate {FILES} {arguments} --json").stdout)
    assert list(plan) == ["sites", "f1", "f2", "f3", "mean", "moved", "p90", "change", "loads"]
    assert (plan["sites"], plan["loads"]) == (sites, loads)


def test_evaluate_prints_names_as_they_are(kbcl):
    printed = kbcl(f"evaluate {FILES} --open all").stdout
    assert all(text in printed for text in ["Worst distance", "Opens East", "[red]", "East"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve", "Name the data in one way"),
        ("solve --sample paper -k 9", "k is 9, more than the 5"),
        ("solve --sample paper --alpha 2", "is 2.0. Give a number from 0 to 1"),
        ("solve --sample atlantis", "no sample 'atlantis'"),
        ("solve missing.txt", "missing.txt cannot be read"),
        (f"solve {FILES}", "-k is missing"),
        ("solve --demand bad.csv --sites sites.csv -k 1", "'north' in row 2"),
        (f"solve {FILES} -k 1 --out sites.csv", "would overwrite the data"),
        (f"solve {FILES} -k 1 --out folder.csv", "folder.csv is a folder"),
        ("solve --sample paper --speed 30", "A speed needs trips in metres"),
        ("solve --sample paper --standard 4min", "'4min' is not in this problem's unit"),
        ("solve graph.txt --out a.kbcl", "no coordinates"),
        ("export demand.csv --out a.html", "not a study"),
        ("evaluate --sample paper --open 1,9", "No site has the id '9'"),
    ],
)
def test_a_refusal_goes_to_standard_error(kbcl, arguments, message):
    result = kbcl(arguments, status=1)
    assert message in result.stderr
    assert not result.stdout


def test_running_out_of_memory_is_a_refusal(monkeypatch, capsys):
    def exhaust():
        raise MemoryError

    monkeypatch.setattr(main, "commands", exhaust)
    with pytest.raises(SystemExit, match="1"):
        main.main()
    assert "Use fewer points" in capsys.readouterr().err


@pytest.mark.skipif(os.name == "nt", reason="Windows sends Ctrl-C to the whole console")
def test_ctrl_c_prints_the_front_so_far():
    # As on a terminal, so that the progress bar tells when the search has begun.
    terminal = {"TTY_COMPATIBLE": "1", "TTY_INTERACTIVE": "1", "TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(
        [*KBCL, *shlex.split("solve --sample poland --time-limit 120 --workers 1 --json")],
        env=python_environment() | terminal,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        shown = b""
        while b"Searching" not in shown and (more := process.stderr.read1()):
            shown += more
        process.send_signal(signal.SIGINT)
        printed, told = process.communicate()
    assert json.loads(printed)["plans"]
    assert b"Stopped" in told
    assert process.returncode == 0


@pytest.mark.parametrize(
    "command", ["solve -k 10 --iterations 1", "sweep -k 9-10 --time-limit 0.1"]
)
def test_no_figure_is_cut_short_to_fit_the_terminal(command, tmp_path):
    done = run_kbcl(
        f"{command} --sample alderford-fire --max-closures 0 --standard 4min --backup 6min "
        "--areas district --capacity 9000 --calls-per-year 9000 --busy-minutes 40",
        tmp_path,
    )
    assert (done.returncode, "Worst-served" in done.stdout, "…" in done.stdout) == (0, True, False)


@pytest.mark.parametrize("command", ["solve", "evaluate", "sweep", "calibrate", "compare"])
def test_help_lists_the_flags_in_small_groups_and_ends_with_an_example(command):
    options = typer.main.get_command(commands).commands[command].params
    groups = Counter(each.rich_help_panel for each in options if each.opts[0].startswith("-"))
    assert (None in groups, max(groups.values()) <= 15) == (False, True)
    assert f"Example: kbcl {command}" in run_kbcl(f"{command} --help", ".").stdout
