"""What holds for the shop as a whole: its settings, changeovers, shifts, breaks and prices."""

import warnings
from dataclasses import dataclass, replace
from datetime import date

from remanopt.common import limits, units
from remanopt.common.date_text import is_date
from remanopt.common.errors import InputError, located, shown, warn
from remanopt.common.numbers import number
from remanopt.common.tables.cells import Unreadable, is_number, readings
from remanopt.common.tables.table import Table
from remanopt.instances.dates import Calendar
from remanopt.instances.general import GeneralShop
from remanopt.instances.tables.changeovers import Changeovers, MachineNames, read_changeovers
from remanopt.instances.tables.draft import Draft
from remanopt.instances.tables.horizon import choose_horizon
from remanopt.instances.tables.peak_power import peak_power_of, stated_power
from remanopt.instances.tables.price_columns import market_zone
from remanopt.instances.tables.price_rows import read_prices
from remanopt.instances.tables.sheets import MisfitError, Sheets
from remanopt.instances.tables.shift_rows import read_breaks, read_shifts
from remanopt.instances.tables.shifts import Shifts, Span, merged
from remanopt.instances.tables.tariffs import Reach, Tariff
from remanopt.instances.tables.timeline import Timeline, timeline_of
from remanopt.instances.tables.vocabulary import BLANKS

Settings = dict[str, tuple[str, object]]
"""Values by name, each with the place that gave it."""


def read_settings(sheets: Sheets) -> Settings:
    """Those of the sheet, unless a flag gives another."""
    flags = {key: ("--" + key.replace("_", "-"), value) for key, value in sheets.request.settings.items()}

    def checked(table: Table) -> Settings:
        """Here a sheet with a fault can still be left out."""
        settings = _settings_in(table)
        with warnings.catch_warnings(action="ignore"):  # they come once the settings are used
            timeline_of(settings | flags, None, None)
        return settings

    return (sheets.use("settings", checked) or {}) | flags


def _settings_in(table: Table) -> Settings:
    row, *others = table.rows
    if others:
        warn(f"{table.where}: only the first row of settings is read, not row {others[0].line} and after")
    settings: Settings = {}
    for key in (
        key for key in table.known if row.cell(key) not in BLANKS or (key == "name" and row.has(key))
    ):
        place, cell, unit = f"{table.where}, {key.replace('_', ' ')}", row.cell(key), table.columns[key].unit
        if isinstance(cell, Unreadable):
            raise InputError(f"{place}: {cell.cause}")
        if key == "format" and 2 not in readings(str(cell)).values():
            raise MisfitError(f"{place}: expected 2, not {shown(str(cell))}")
        has_unit = key == "horizon" and unit in units.SECONDS and is_number(cell)
        settings[key] = place, f"{cell} {unit}" if has_unit else cell
        if key == "peak_power":
            with located(place):
                settings[key] = place, stated_power(cell, table.decimal_mark, unit)
    return settings


def timeline_for(settings: Settings, draft: Draft, sheets: Sheets) -> Timeline:
    """Without a zone of its own, the shop takes that of a market's prices."""
    time_step = sheets.request.time_step
    timeline = timeline_of(settings, draft.units.time, time_step)
    prices = sheets.table("prices")
    zone = market_zone(prices) if prices else None
    if prices and zone not in (None, "UTC") and timeline.start and not timeline.start.tzinfo:
        warn(f"no time zone is given, so that of {prices.where} is taken: {zone}; --time-zone names another")
        timeline = timeline_of(settings | {"time_zone": (prices.where, zone)}, draft.units.time, time_step)
    if timeline.start and draft.units.time not in units.SECONDS and "start" in sheets.request.settings:
        warn("--start: the shop has no unit of time such as min or h, so its times cannot be shown as dates")
    return timeline


@dataclass
class Timetable:
    """Each part is None where no sheet gives it."""

    timeline: Timeline
    horizon: float | None
    peak_power: float | None
    changeovers: dict[str, Changeovers] | None
    shifts: dict[str, Shifts] | None
    breaks: dict[str, list[Span]] | None
    tariff: Tariff | None

    @classmethod
    def read(cls, settings: Settings, timeline: Timeline, draft: Draft, sheets: Sheets) -> "Timetable":
        machines, request = MachineNames(draft), sheets.request
        return cls(
            timeline,
            _horizon(*settings["horizon"], timeline) if "horizon" in settings else None,
            peak_power_of(*settings["peak_power"], draft.units) if "peak_power" in settings else None,
            sheets.use("changeovers", lambda table: read_changeovers(table, draft, request.time_step)),
            sheets.use("shifts", lambda table: read_shifts(table, machines, timeline)),
            sheets.use("breaks", lambda table: read_breaks(table, machines, timeline)),
            sheets.use("prices", lambda table: read_prices(table, draft.units, timeline, request)),
        )

    @property
    def is_empty(self) -> bool:
        parts = (self.horizon, self.peak_power, self.changeovers, self.shifts, self.breaks, self.tariff)
        return all(part is None for part in (*parts, self.timeline.start, self.timeline.time_zone))

    def applied(self, shop: GeneralShop, prices: tuple[tuple[float, float], ...], where: str) -> GeneralShop:
        """The shop with all this. `prices` are those that it had before."""
        if self.changeovers is not None:
            with located(where):
                shop = replace(
                    shop, machines=[replace(m, changeovers=self.changeovers[m.name]) for m in shop.machines]
                )
        shop = replace(shop, start=self.timeline.start, time_zone=self.timeline.time_zone)
        horizon = self.horizon
        is_chosen = horizon is None and bool(self.shifts or self.tariff)
        with located(where):
            if is_chosen:
                horizon = choose_horizon(
                    shop, lambda end: self._breaks(shop, end), self.tariff, self.timeline
                )
            breaks = self._breaks(shop, horizon or 0)
        steps = self.tariff.steps(Reach.of(shop, horizon or 0)) if self.tariff else prices
        if is_chosen and horizon is not None:
            calendar = Calendar.of(shop)
            chosen = f"{calendar.date_of(horizon):%Y-%m-%d %H:%M}" if calendar else number(horizon)
            warn(f"{where}: shifts and prices need a horizon, so {chosen} is chosen; --horizon sets another")
        with located(where):
            machines = [replace(machine, breaks=breaks[machine.name]) for machine in shop.machines]
            return replace(shop, machines=machines, horizon=horizon, prices=steps, peak_power=self.peak_power)

    def _breaks(self, shop: GeneralShop, horizon: float) -> dict[str, list[Span]]:
        """Shifts replace the breaks that a machine had, and single breaks add to them."""
        known: list[tuple[Shifts, list[Span]]] = []
        result, count = {}, 0
        for machine in shop.machines:
            regular = list(machine.breaks) if self.shifts is None else []
            if shifts := (self.shifts or {}).get(machine.name):
                if not any(shifts == other for other, _ in known):
                    known.append((shifts, shifts.breaks(self.timeline, horizon)))
                regular = next(spans for other, spans in known if other == shifts)
            single = (self.breaks or {}).get(machine.name, [])
            result[machine.name] = merged(regular + single) if regular and single else regular + single
            limits.check_count(count := count + len(result[machine.name]), limits.BREAKS, "breaks")
        return result


def _horizon(place: str, value: object, timeline: Timeline) -> float | None:
    if timeline.start is None and (isinstance(value, date) or (isinstance(value, str) and is_date(value))):
        warn(f"{place} is left out: a date needs a start; give one with --start, or on a Settings sheet")
        return None
    with located(place):
        horizon = timeline.moment(value, is_limit=True)
        if horizon < 0:
            raise InputError(f"{shown(str(value))} lies before the start")
    return horizon
