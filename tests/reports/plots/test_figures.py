from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pandas
import pytest
from matplotlib.figure import Figure

import remanopt
from support.plans import SPRING, night_result
from support.results import AWKWARD_NAMES, awkward_result, blended_result, result_of, small_result
from support.shops import random_shop


def spans(ax, state):
    """The row, start and end of each shape drawn for a state."""
    (shapes,) = (shapes for shapes in ax.collections if shapes.get_label() == f"_{state}")
    outlines = (path.vertices for path in shapes.get_paths())
    return [(round(xy[:, 1].mean()), xy[:, 0].min(), xy[:, 0].max()) for xy in outlines]


def test_the_gantt_chart_shows_each_state():
    ax = remanopt.plot_gantt(small_result().front[0], Figure().add_subplot())
    assert spans(ax, "working")[3:] == [(1, 110, 120), (1, 120, 130), (1, 180, 190)]
    assert spans(ax, "switching on") == [(1, 105, 110), (1, 175, 180)]
    assert spans(ax, "switching off") == [(1, 130, 132), (1, 190, 192)]
    assert spans(ax, "off") == [(1, 132, 175)]
    idling = remanopt.plot_gantt(small_result().front[1], Figure().add_subplot())
    assert spans(idling, "idle") == [(1, 160, 180), (1, 190, 195)]


def test_gantt_labels_match_their_bars():
    schedule = blended_result(remanopt.generate(4, 2)).front[0]
    shop, ax = schedule.shop, remanopt.plot_gantt(schedule, Figure((12, 4)).add_subplot())
    assert [label.get_text() for label in ax.get_yticklabels()] == [machine.name for machine in shop.machines]
    assert len(ax.texts) > 20
    for text in ax.texts:
        (middle, row), product = text.get_position(), int(text.get_text().removeprefix("P")) - 1
        assert middle == schedule.start[row, product] + shop.machines[row].time[product] / 2


def test_the_front_is_in_kwh_and_only_proved_points_are_filled():
    first, *others = small_result().front
    ax = remanopt.plot_front(result_of([replace(first, proved=True), *others]), Figure().add_subplot())
    (points,) = ax.collections
    assert points.get_offsets().tolist() == [[190, 12], [205, 11.75], [210, 10.5]]
    assert [bool(face.min() < 1) for face in points.get_facecolors()] == [True, False, False]
    assert ax.get_ylabel() == "Energy (kWh)"
    assert ax.get_xlim()[0] < 171  # the bound


def test_crowded_markers_are_thinned_but_a_lone_proof_and_the_ends_show():
    front = list(blended_result(remanopt.generate(20, 3), points=300).front)
    front[101] = replace(front[101], proved=True)
    sizes = remanopt.plot_front(result_of(front), Figure().add_subplot()).collections[0].get_sizes()
    assert sizes[[0, 101, -1]].all()
    assert (sizes > 0).sum() < len(front) / 2


def test_overlaid_fronts_are_named_in_the_legend():
    ax = remanopt.plot_front({"_old": small_result(), "$new$": small_result()}, Figure().add_subplot())
    assert [text.get_text() for text in ax.get_legend().get_texts()][:2] == ["_old", "$new$"]


def test_without_axes_a_pyplot_figure_is_made():
    from matplotlib import pyplot

    ax = remanopt.plot_gantt(small_result().pick())
    assert ax.figure is pyplot.gcf()
    pyplot.close(ax.figure)


@pytest.mark.parametrize(("suffix", "mark"), [(".png", b"\x89PNG"), (".PDF", b"%PDF")])
def test_figure_files(tmp_path, suffix, mark):
    remanopt.report(blended_result(random_shop(3, 4, [2, 1], skips=0.6)), tmp_path / f"figure{suffix}")
    assert (tmp_path / f"figure{suffix}").read_bytes().startswith(mark)


@pytest.mark.filterwarnings("error::UserWarning")
def test_names_stay_text_in_a_figure(tmp_path):
    remanopt.report(awkward_result(), tmp_path / "figure.svg")
    texts = set(ElementTree.parse(tmp_path / "figure.svg").getroot().itertext())
    assert {*AWKWARD_NAMES, "<script>$x$"} <= texts


@pytest.mark.parametrize(
    "points",
    [
        np.array([[200, 780], [220, 660]]),
        [(200, 780), (220, 660)],
        zip([200, 220], [780, 660], strict=True),
        pandas.DataFrame({"run": 1, "Energy": [780, 660], "makespan": [200, 220]}),
    ],
)
def test_bare_points_land_in_the_unit_of_the_front_before_them(points):
    ax = remanopt.plot_front(small_result(), Figure().add_subplot())
    remanopt.plot_front(points, ax, label="theirs", c="red", marker="x")
    line = ax.lines[-1]
    assert (line.get_xydata().tolist(), line.get_color(), line.get_marker()) == (
        [[200, 13], [220, 11]],
        "red",
        "x",
    )
    assert [text.get_text() for text in ax.get_legend().get_texts()][:2] == ["imoabc", "theirs"]


def test_points_and_a_front_share_their_unit_in_either_order():
    together = remanopt.plot_front({"theirs": [(200, 780)], "ours": small_result()}, Figure().add_subplot())
    assert together.lines[0].get_xydata().tolist() == [[200, 13]]
    ax = remanopt.plot_front([(200, 780)], Figure().add_subplot())
    remanopt.plot_front(small_result(), ax, color="green")
    assert (ax.collections[0].get_offsets()[0, 1], ax.get_ylabel()) == (720, "Energy (kW min)")
    assert ax.lines[1].get_color() == "green"


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (lambda ax: remanopt.plot_gantt(small_result().pick().start, ax), "expected a Schedule.*not ndarray"),
        (lambda ax: remanopt.plot_front(np.zeros((4, 3)), ax), r"an \(n, 2\) array"),
        (lambda ax: remanopt.plot_front(pandas.DataFrame({"makespan": [1], "kwh": [2]}), ax), "and energy"),
        (lambda ax: remanopt.plot_front(small_result(), ax, colour="red"), "style: .*colour"),
        (lambda ax: remanopt.plot_front(night_result(), remanopt.plot_front(small_result(), ax)), "already"),
    ],
)
def test_what_cannot_be_drawn_says_what_is_needed(draw, cause):
    with pytest.raises(remanopt.InputError, match=cause):
        draw(Figure().add_subplot())


def test_a_general_shop_has_setups_breaks_late_work_and_clock_times():
    result = night_result(SPRING)
    ax = remanopt.plot_gantt(result.front[1], Figure((12, 3)).add_subplot())
    assert spans(ax, "setup") == [(0, 0, 30), (0, 260, 280)]
    assert spans(ax, "break") == [(0, 120, 180)]
    assert spans(ax, "past due") == [(0, 400, 430), (1, 100, 120), (1, 430, 460)]
    ticks = {tick.get_position()[0]: tick.get_text() for tick in ax.get_xticklabels()}
    assert (ticks[120], ticks[300]) == ("00:00\nSun 2027-03-28", "04:00\nSun 2027-03-28")
    front = remanopt.plot_front(result, Figure().add_subplot())
    assert (front.get_xlabel(), front.get_ylabel()) == ("Tardiness (min)", "Cost")
    assert front.collections[0].get_offsets().ravel().tolist() == pytest.approx([20, 9.3, 140, 8])
