"""A long conflict is grouped by family, and leads with the members that stand apart."""

import pytest

import exactlp
from exactlp.report.families import index_ranges, indexed
from tests.support import CASES, invoke


@pytest.mark.parametrize(
    ("names", "family", "ranges"),
    [
        (["balance[1]", "balance[2]", "balance[3]"], "balance[*]", "1..3"),
        (["balance(17)#737", "balance(19)#739"], "balance(*)", "17, 19"),
        (["co2[north, 1]", "co2[south, 2]"], "co2[*,*]", "north, south; 1..2"),
        (["c_e_flow(1_2)_", "c_e_flow(1_3)_"], "c_e_flow(*)_", "1_2, 1_3"),
        (["R0009", "R0010"], "R*", "9..10"),
        (["ship_1_7", "ship_2_7"], "ship_*_*", "1..2; 7"),
        ([f"t{k}" for k in range(0, 20, 2)], "t*", "0..18 with gaps"),
        ([f"supply_{city}" for city in ("ab", "bc", "cd", "de")], "supply_*", "4 from ab to de"),
        (["cap#4", "cap#5"], "cap#*", "4..5"),
    ],
)
def test_names_of_one_family(names, family, ranges):
    found = indexed(names)
    assert {entry.family for entry in found} == {family}
    assert index_ranges([entry.parts for entry in found]) == ranges


def tank(hours, name="level[{}]"):
    builder = exactlp.Builder()
    level = builder.column("start", 5, 5)
    for t in range(hours):
        before, level = level, builder.column(name.format(t))
        builder.row(f"balance[{t}]", level == before + builder.column(f"fill[{t}]", 0, 1))
    builder.row("target", level >= hours + 6)
    return builder.build()


def test_a_long_conflict_leads_with_what_stands_apart():
    assert str(exactlp.conflict(tank(50))).splitlines()[1:] == [
        "conflict   51 of 51 rows and 51 bounds, each one needed",
        "fixed      it rests on start = 5",
        "proof      checked in exact arithmetic",
        "",
        "These are unlike the others, so look at them first:",
        "  fixed:   start = 5",
        "  target:  level[49] >= 56",
        "",
        "The other members, by family and index; --all shows each:",
        "  balance[*]  50 rows          0..49",
        "  fill[*]     50 upper bounds  0..49",
    ]


def test_a_short_conflict_names_a_fixed_variable_too():
    found = exactlp.conflict(tank(2))
    assert found.to_dict()["fixed"] == {"start": "5"}
    assert "-1 x  fixed:       start = 5" in str(found)


def test_all_shows_each_member(tmp_path):
    exactlp.write(tank(50), tmp_path / "tank.mps")
    assert invoke("conflict", tmp_path / "tank.mps", "--all").stdout.count(" x  ") == 102


def test_a_month_of_storage_fits_one_screen():
    run = invoke("conflict", CASES / "floats" / "storage_month.lp.gz")
    lines = run.stdout.splitlines()
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 80
    assert "each one needed" in lines[1]
    assert "pv_cap#0 <= 100" in lines[5]
    assert "  balance(*)    720 rows          0..719" in lines
