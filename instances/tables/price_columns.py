"""Which column of a table holds the prices, in what unit, and in which zone its dates are."""

import re
from collections.abc import Collection
from fractions import Fraction

from remanopt.common import limits, units
from remanopt.common.errors import InputError, listed, shown, suggestion, warn
from remanopt.common.tables.header import Column, folded, forms_of
from remanopt.common.tables.table import Table
from remanopt.instances.shop import Units
from remanopt.instances.tables.columns import heading_of
from remanopt.instances.tables.sheets import MisfitError
from remanopt.instances.tables.vocabulary import BLANKS

_PRICE_LIKE = re.compile(r"price|preis|tarif|\brate\b|电价|价格|[km]wh", re.IGNORECASE)
_ENERGY = re.compile(r"(?<![a-z])((?:[km][ _.-]?)?wh)\b|(兆瓦时|千瓦时|度)", re.IGNORECASE)
_CENTS = re.compile(
    r"(?<![^\W_])(?:ct|c|cents?|p|pence|öre|øre|rp|分)\.?[ _]?(?:/|per|pro|je|_)|¢", re.IGNORECASE
)
_CENTRAL_EUROPE = "Europe/Berlin"
_ZONES = {"CET": _CENTRAL_EUROPE, "EET": "Europe/Helsinki", "WET": "Europe/Lisbon", "UTC": "UTC"}
_GERMAN_MARKET = ("datumvon", "startdate")


def choose_price_column(table: Table, wanted: str | None, ignored: Collection[str]) -> None:
    """Make the chosen column the table's `price`."""
    if wanted is None and "price" in table.columns:
        return
    taken = {table.columns[key].index for key in ("from", "to", "date") if key in table.columns}
    headings = {
        index: cell
        for index, cell in enumerate(table.header)
        if isinstance(cell, str) and cell and index not in taken and forms_of(cell).isdisjoint(ignored)
    }
    filled = {
        at: text for at, text in headings.items() if any(row.cells[at] not in BLANKS for row in table.rows)
    }
    prices = {index: text for index, text in filled.items() if _PRICE_LIKE.search(text)}
    matches = prices if wanted is None else _named(headings, wanted)
    if len(matches) == 1:
        (index,) = matches
        chosen = (column for column in table.columns.values() if column.index == index)
        table.columns["price"] = next(chosen, Column(index))
        return
    choices = listed(
        [shown(_label(text)) for text in (matches or prices or filled).values()], limits.TABLE_COLUMNS
    )
    if matches:
        raise InputError(f"{table.where}: it has several prices; choose one with --price-column: {choices}")
    if wanted is not None:
        hint = suggestion(wanted, map(_label, headings.values()))
        raise InputError(
            f"{table.where}: there is no column {shown(wanted)}; --price-column takes {choices}{hint}"
        )
    raise MisfitError(
        f"{table.where}: there is no column 'price'"
        + (f"; --price-column takes {choices}" if choices else "")
    )


def _named(headings: dict[int, str], wanted: str) -> dict[int, str]:
    key = folded(wanted)
    exact = {index: text for index, text in headings.items() if key in (folded(text), folded(_label(text)))}
    begun = {index: text for index, text in headings.items() if folded(text).startswith(key)}
    return exact or begun or {index: text for index, text in headings.items() if key in folded(text)}


def _label(heading: str) -> str:
    return heading.partition("[")[0].strip() or heading


def price_factor(table: Table, shop: Units) -> Fraction:
    """What a price is multiplied by to be in whole money per kWh."""
    heading = f"{heading_of(table, 'price')} {table.columns['price'].unit or ''}"
    table.columns["price"] = Column(table.columns["price"].index)
    cents = Fraction(1, 100) if _CENTS.search(heading) else Fraction(1)
    energy = _ENERGY.search(heading)
    if not energy:
        return cents
    if shop.kwh is None:
        raise InputError(
            f"{table.where}: the prices are per {energy[0]}, but the shop's units do not give that; "
            "state them, as in the headers 'time (min)' and 'power (kW)'"
        )
    sizes = {name.casefold(): size for name, size in units.JOULES.items()}
    return cents * units.JOULES["kWh"] / sizes[folded(energy[0])]


def market_zone(table: Table) -> str | None:
    """The zone that the header states, or that a download of its kind always has."""
    heading = heading_of(table, "from" if "from" in table.columns else "date")
    stated = next((zone for name, zone in _ZONES.items() if re.search(rf"\b{name}\b", heading)), None)
    is_german = folded(heading) in _GERMAN_MARKET and any("[€/MWh]" in str(cell) for cell in table.header)
    return stated or (_CENTRAL_EUROPE if is_german else None)


def keep_first_auction(table: Table) -> None:
    """For some zones, a download lists a second auction's prices in the same column."""
    auctions = sorted({str(row.cell("sequence")) for row in table.rows})
    if len(auctions) > 1 and all(name.startswith("Sequence") for name in auctions):
        warn(f"{table.where}: only the rows of {shown(auctions[0])} are read, and no later auction")
        table.rows = [row for row in table.rows if row.cell("sequence") == auctions[0]]
    else:
        table.columns.pop("sequence", None)
