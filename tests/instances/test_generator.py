import pytest

from remanopt.common.errors import InputError
from remanopt.instances.fingerprint import fingerprint
from remanopt.instances.generator import generate, with_energy
from remanopt.instances.reading import read
from remanopt.schedules.features import Feature
from remanopt.schedules.problem import Problem
from remanopt.schedules.search.general_earliest import due_date_order, earliest_general_plan


def test_values_fill_the_papers_ranges():
    machines = generate(10, 60).machines

    def span(key):
        values = [getattr(machine, key) for machine in machines]
        flat = [each for value in values for each in value] if key in ("time", "power") else values
        return min(flat), max(flat)

    assert [span(key) for key in ("time", "power", "idle_power")] == [(10, 100), (50, 100), (20, 50)]
    assert span("on_time") == span("off_time") == (20, 50)
    assert span("on_power") == span("off_power") == (20, 80)


@pytest.mark.parametrize(
    ("lines", "stations", "lengths"),
    [(5, None, {2, 3, 4}), (7, None, {7, 8, 9}), (3, (1, 2), {1, 2}), (0, None, set())],
)
def test_line_lengths(lines, stations, lengths):
    shops = [generate(1, lines, seed, stations=stations) for seed in range(8)]
    assert {len(line.stations) for shop in shops for line in shop.lines} == lengths


def test_a_seed_keeps_its_shop_across_releases():
    assert fingerprint(generate(8, 3, seed=2)) == "591151c648fdabb1f81dee09bbbacc76"
    assert read("paper-8x3-2") == generate(8, 3, seed=2)
    assert fingerprint(generate(8, 3, seed=3)) != fingerprint(generate(8, 3, seed=2))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0, 1), "products"),
        ((2, -1), "lines"),
        ((2.5, 1), "whole"),
        ((2, 1, -1), "seed"),
        ((2, 10**12), "too many"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        generate(*arguments)


@pytest.mark.parametrize(
    ("name", "feature"),
    {
        "routes": Feature.ROUTES,
        "shared": Feature.ROUTES,
        "parallel": Feature.ROUTES,
        "modes": Feature.ROUTES,
        "setups": Feature.SETUPS,
        "dates": Feature.RELEASES | Feature.TARDINESS,
        "breaks": Feature.BREAKS,
        "prices": Feature.COST | Feature.HORIZON,
    }.items(),
)
def test_each_feature_is_drawn_alone(name, feature):
    assert Problem.of(generate(6, 2, features=[name]), "permutation").features == feature


@pytest.mark.parametrize(("products", "lines"), [(1, 0), (3, 1), (12, 3)])
def test_a_shop_with_every_feature_has_room_for_the_plain_schedule(products, lines):
    for seed in range(5):
        grid = Problem.of(generate(products, lines, seed, features="all")).general_grid
        assert earliest_general_plan(grid, due_date_order(grid)).makespan <= grid.horizon


def test_a_general_shop_gets_energy_and_keeps_its_times():
    shop = generate(3, 1, features="all")
    before, after = (Problem.of(each).general_grid for each in (shop, with_energy(shop, 7)))
    assert before.time.tolist() == after.time.tolist() and before.breaks.tolist() == after.breaks.tolist()
    assert before.power.tolist() != after.power.tolist()


def test_an_unknown_feature_is_refused():
    with pytest.raises(InputError, match="did you mean 'setups'"):
        generate(3, 1, features="dates, setup")
