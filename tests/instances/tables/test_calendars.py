"""Dates, shifts and prices, also across the clock changes."""

from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from remanopt.common.errors import InputError, RemanoptWarning
from remanopt.instances.dates import moment
from remanopt.instances.reading import read
from remanopt.instances.writing import write

BERLIN = ZoneInfo("Europe/Berlin")
OPERATIONS = """\
product,step,machine,time (h),power (kW),idle_power,on_time,on_power,off_time,off_power
A,1,saw,2,5,1,0,0,0,0
A,2,oven,3,9,1,0,0,0,0
"""
# Each week runs from Thursday 00:00, and the clocks change in the night before its Sunday.
SPRING, AUTUMN = date(2027, 3, 25), date(2027, 10, 28)
WEEKS = pytest.mark.parametrize(("first", "change"), [(SPRING, -1), (AUTUMN, 1)], ids=["spring", "autumn"])


@pytest.fixture
def week(saved, heard):
    """Reads the shop for seven days, with sheets given as text."""

    def shop(first=date(2027, 1, 4), **options):
        files = {
            key: saved(options.pop(key), f"{key}.csv")
            for key in ("shifts", "breaks", "prices", "products")
            if key in options
        }
        settings = {"start": first, "horizon": first + timedelta(6), "time_zone": "Europe/Berlin"}
        return heard(saved(OPERATIONS), **files, **settings | options)[0]

    return shop


def open_hours(shop, machine=0):
    edges = [0, *(time for span in shop.machines[machine].breaks for time in span), shop.horizon]
    return [span for span in zip(edges[::2], edges[1::2], strict=True) if span[0] < span[1]]


@WEEKS
def test_durations_are_elapsed_time(week, first, change):
    shop = week(first, products=f"product,release,due\nA,{first + timedelta(2)} 12:00,{first + timedelta(3)}")
    assert (shop.horizon, shop.products[0].release, shop.products[0].due) == (168 + change, 60, 96 + change)


@WEEKS
def test_shifts_follow_the_clock(week, first, change):
    shop = week(first, shifts="machine,days,from,to\n,Sat-Mon,06:00,14:00\noven,Fri-Sun,22:00,06:00")
    assert open_hours(shop) == [(54, 62), (78 + change, 86 + change), (102 + change, 110 + change)]
    assert open_hours(shop, 1) == [(46, 54), (70, 78 + change), (94 + change, 102 + change)]


@pytest.mark.parametrize(("first", "hours"), [(SPRING, (74, 76)), (AUTUMN, (74.5, 78))])
def test_a_shift_that_begins_in_the_changing_hour(week, first, hours):
    assert open_hours(week(first, shifts="days,from,to\nSun,02:30,05:00")) == [hours]


@WEEKS
def test_a_daily_tariff_follows_the_clock(week, first, change):
    shop = week(first, prices="from,price (ct/kWh)\n06:00,30\n22:00,-1.5")
    assert shop.prices[:2] == ((0, -0.015), (6, 0.3))
    assert shop.prices[5:9] == ((54, 0.3), (70, -0.015), (78 + change, 0.3), (94 + change, -0.015))


def download(kind, first, hours):
    """A market's file in which the price of each hour is its number, per MWh."""
    begin = datetime.combine(first, datetime.min.time(), BERLIN).astimezone(UTC)
    parts = 4 if kind == "quarters" else 1
    local = [(begin + timedelta(hours=part / parts)).astimezone(BERLIN) for part in range(hours * parts + 1)]
    header, row = {
        "old": (
            '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency"',
            '"{0:%d.%m.%Y %H:%M} - {2:%d.%m.%Y %H:%M}","{3}.00","EUR"',
        ),
        "new": (
            "MTU (CET/CEST),Area,Day-ahead Price (EUR/MWh),Intraday Price (EUR/MWh)",
            "{0:%d/%m/%Y %H:%M:%S (%Z)} - {1:%d/%m/%Y %H:%M:%S},BZN|DK2,{3},",
        ),
        "zones": (
            "Datum von;Datum bis;Polen [€/MWh] Original;Belgien [€/MWh] Original",
            "{0:%d.%m.%Y %H:%M};{1:%d.%m.%Y %H:%M};1.000,50;{3},00",
        ),
        "quarters": (
            "Datum von;Datum bis;Polen [€/MWh];Belgien [€/MWh]",
            "{0:%d.%m.%Y %H:%M};{1:%d.%m.%Y %H:%M};7;{3}",
        ),
        "offsets": ("timestamp,price (EUR/MWh)", "{0},{3}"),
        "local": ("date,from,price (EUR/MWh)", "{0:%Y-%m-%d,%H:%M},{3}"),
    }[kind]
    rows = [
        row.format(at, local[part + 1], at + timedelta(hours=1), "-" if part % parts else part // parts)
        for part, at in enumerate(local[:-1])
    ]
    if kind == "old" and first == SPRING:
        rows.insert(74, '"28.03.2027 02:00 - 28.03.2027 03:00","",""')
    return "\n".join([header, *rows])


@WEEKS
@pytest.mark.parametrize("kind", ["old", "new", "zones", "quarters", "offsets", "local"])
def test_a_market_gives_each_hour_its_own_price(week, first, change, kind):
    column = "belgien" if kind in ("zones", "quarters") else None
    shop = week(first, prices=download(kind, first, 200), price_column=column)
    assert shop.prices == tuple((hour, hour / 1000) for hour in range(168 + change))


@WEEKS
def test_such_a_week_is_written_as_shifts_and_a_tariff(week, tmp_path, first, change):
    shop = week(first, shifts="days,from,to\nMon-Sat,22:00,06:00", prices="from,price\n06:00,0.3\n22:00,0.1")
    write(shop, tmp_path / "a.csv")
    assert read(tmp_path / "a.csv") == shop
    assert (tmp_path / "a.shifts.csv").read_text() == "machine,days,from,to\n,Mon-Sat,22:00,06:00\n"
    assert (tmp_path / "a.prices.csv").read_text() == "from,price (per kWh)\n06:00,0.3\n22:00,0.1\n"


def test_a_market_lends_its_zone_and_limits_the_horizon(saved, heard):
    shop, said = heard(
        saved(OPERATIONS), prices=saved(download("new", AUTUMN, 80), "p.csv"), start="2027-10-31"
    )
    assert (shop.time_zone, shop.horizon, shop.prices[3]) == ("Europe/Berlin", 8, (3, 0.075))
    assert "2027-10-31 07:00 is chosen" in said


def test_a_market_in_another_zone(week):
    shop = week(SPRING, prices=download("old", SPRING, 200), time_zone="Europe/London")
    assert shop.prices[0] == (0, 0.001)


@pytest.mark.parametrize("kind", ["old", "new", "offsets"])
def test_a_missing_price_inside_the_horizon_is_an_error(week, kind):
    lines = download(kind, AUTUMN, 200).splitlines()
    with pytest.raises(InputError, match="no price for 2027-10-29 05:00"):
        week(AUTUMN, prices="\n".join(lines[:30] + lines[31:]))
    with pytest.raises(InputError, match="no price for 2027-10-29 05:00"):
        week(AUTUMN, prices="\n".join(lines[:30]))
    with pytest.raises(InputError, match="no price for 2027-10-28 00:00"):
        week(AUTUMN, prices="\n".join(lines[:1] + lines[2:]))
    assert week(AUTUMN, prices="\n".join(lines[:180] + lines[181:])).prices


@pytest.mark.parametrize(
    ("prices", "options", "message"),
    [
        (download("zones", AUTUMN, 200), {}, "choose one with --price-column: 'Polen', 'Belgien'"),
        (download("zones", AUTUMN, 200), {"price_column": "Belgen"}, "did you mean 'Belgien'?"),
        (download("local", AUTUMN, 200), {"time_zone": None}, "name the zone with --time-zone"),
        (download("offsets", AUTUMN, 200), {"time_zone": None}, "name it with --time-zone"),
        ("from,price\n0,1\n5,\n9,2", {}, "(cell B3): the price is missing"),
        ("from,to,price\n06:00,20:00,1\n22:00,06:00,2", {}, "must cover the day once"),
    ],
    ids=range(6),
)
def test_prices_that_cannot_be_used(week, prices, options, message):
    with pytest.raises(InputError) as caught:
        week(AUTUMN, prices=prices, **options)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("from,price\n5,0.123456789\n0,-2", ((0, -2), (5, 0.123456789))),
        ("from,Price (Per K Wh)\n0,2", ((0, 2),)),
        ("from,price_eur_mwh\n0,2", ((0, 0.002),)),
        ("from (min),price\n0,1\n90,2", ((0, 1), (1.5, 2))),
        ("from,price\n2027-01-01,1\n2027-01-05 12:00,2", ((-72, 1), (36, 2))),
        ("时段,电价(元/kWh)\n00:00-08:00,0.3\n08:00-24:00,1.1", ((0, 0.3), (8, 1.1), (24, 0.3))),
    ],
)
def test_other_forms_of_prices(week, text, steps):
    assert week(prices=text).prices[:3] == steps


def test_a_warm_up_before_the_start_has_its_own_price(saved, week):
    machines = saved("machine,on time\noven,2", "m.csv")
    write(week(), path := machines.with_name("a.json"))
    shop = read(path, machines=machines, prices=saved("from,price\n00:00,1\n23:00,2\n12:00,3", "p.csv"))
    assert shop.prices[:3] == ((-2, 3), (-1, 2), (0, 1))


@pytest.mark.parametrize(
    ("rows", "saw", "oven"),
    [
        (",Mon-Tue,6,14\n,Mon,14:00,22:00", [(6, 22), (30, 38)], None),
        (',"Mo, Mi",6 am,2 pm\n,2027-01-06,8:00,9:00', [(6, 14), (56, 57)], None),
        (",daily,06:00,14:00\n,2027-01-05 to 2027-01-09,,", [(6, 14), (150, 158)], None),
        (",Sun,22:00,06:00", [(0, 6), (166, 168)], None),
        (",2027-01-05,,", [(0, 24), (48, 168)], None),
        (",Mon-Tue,6,14\noven,2027-01-04,,", [(6, 14), (30, 38)], [(30, 38)]),
        (",Mon,6,14\noven,Tue,00:00,24:00", [(6, 14)], [(24, 48)]),
        ("oven,周一至周二,6,7", [(0, 168)], [(6, 7), (30, 31)]),
    ],
)
def test_shift_rows(week, rows, saw, oven):
    shop = week(shifts=f"machine,days,from,to\n{rows}")
    assert (open_hours(shop), open_hours(shop, 1)) == (saw, oven or saw)


def test_a_break_adds_to_the_shifts(week):
    shop = week(
        shifts="days,from,to\nMon-Wed,6,14", breaks="machine,from,to\noven,2027-01-04 12:00,2027-01-05"
    )
    assert (open_hours(shop)[0], open_hours(shop, 1)) == ((6, 14), [(6, 12), (54, 62)])


def test_a_chosen_horizon_leaves_room_for_the_work(week):
    assert week(shifts="days,from,to\nMon,6,7", horizon=None).horizon == 4 * 168 + 24
    with pytest.raises(InputError, match="too little time"):
        week(shifts="days,from,to\n2027-01-04,6,7", horizon=None)


def test_shifts_and_tariffs_without_a_start_are_left_out(saved, heard):
    files = {"shifts": saved("from,to\n6,14", "s.csv"), "prices": saved("from,price\n06:00,1", "p.csv")}
    shop, said = heard(saved(OPERATIONS), horizon="2027-01-08", **files)
    assert (shop.horizon, shop.prices, shop.machines[0].breaks) == (None, (), ())
    assert said.count("--start") == 3


def test_settings_work_for_any_instance():
    shop = read("example", start="4.1.2027 6:00", horizon="2027-01-04", time_zone="Asia/Shanghai")
    assert (shop.start.isoformat(), shop.horizon) == ("2027-01-04T06:00:00+08:00", 1080)
    assert read("ta001", horizon="1500").horizon == 1500
    with pytest.raises(InputError, match="--time-zone: there is no time zone"):
        read("example", time_zone="Mars")
    with pytest.raises(InputError, match=r"--horizon: .* before the start"):
        read("example", start="2027-01-04", horizon="2026-01-04")


@pytest.mark.parametrize(
    ("value", "hours"),
    [
        *((value, 38.5) for value in (38.5, "38.5", "2310 min", datetime(2027, 1, 5, 14, 30))),
        *(
            (value, 38.5)
            for value in (
                "05.01.27 14:30",
                "Tue, 5 Jan 2027 2:30 PM",
                "2027-01-05T13:30Z",
                "2027年1月5日14:30",
            )
        ),
        *(
            (value, 240)
            for value in ("13/01/2027", "1/13/2027", "Jan 13, 2027", date(2027, 1, 13), "2027-01-13 24:00")
        ),
    ],
)
def test_a_moment(week, value, hours):
    assert moment(week(), value, end_of_day=True) == hours


def test_moments_that_are_not_one(week):
    for value, cause in [
        ("2027-03-28 02:30", "jump past it"),
        ("2027-02-30", "no real day"),
        ("nan", "finite"),
        (None, "expected"),
    ]:
        with pytest.raises(InputError, match=cause):
            moment(week(), value)
    with pytest.raises(InputError, match="--start"):
        moment(read("example"), "2027-01-04")
    with pytest.warns(RemanoptWarning, match="comes twice"):
        assert moment(week(AUTUMN), "2027-10-31 02:30") == 74.5
    assert moment(week(AUTUMN), "2027-10-31 02:30+01:00") == 75.5
