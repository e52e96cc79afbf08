from dataclasses import replace
from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure

import remanopt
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
