"""One small shop as Python, as stored JSON and as a table, for the tests of the readers."""

from pathlib import Path

from remanopt.instances.shop import Line, Machine, Shop, Units

PUMPS = Shop(
    "pumps",
    ("P1", "007"),
    Machine("bench", (12, 90), (3, 2.5), 1, 0, 0, 0, 0),
    (
        Line(
            "housing",
            (
                Machine("washer", (7.5, 0), (16, 0), 9, 10, 14, 0.5, 2),
                Machine("lathe", (30, 25), (9, 7.5), 2.2, 5, 4, 1, 3),
            ),
        ),
    ),
    Machine("press", (15, 20), (4, 0.3), 1.5, 2, 2, 1, 1),
    Units("min", "kW"),
)

JSON = (Path(__file__).parents[1] / "data" / "formats" / "format-1.json").read_text()

CSV = """\
product,line,step,machine,time (min),power (kW),idle_power,on_time,on_power,off_time,off_power
P1,disassembly,1,bench,12,3,1,0,0,0,0
P1,housing,1,washer,7.5,16,9,10,14,0.5,2
P1,housing,2,lathe,30,9,2.2,5,4,1,3
P1,assembly,1,press,15,4,1.5,2,2,1,1
007,disassembly,1,bench,90,2.5,,,,,
007,housing,2,lathe,25,7.5,,,,,
007,assembly,1,press,20,0.3,,,,,
"""


def changed(text, *edits):
    """The text with each (old, new) replaced. An edit that finds nothing is a fault of the test."""
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    return text
