"""The sheets and their columns, and what else they are called in English, German and Chinese."""

from collections.abc import Mapping
from typing import NamedTuple

from remanopt.common.tables.header import folded
from remanopt.instances.shop import MACHINE_CONSTANTS

Aliases = Mapping[str, tuple[str, ...]]

LINE_COLUMNS = ("product", "line", "machine", "time", "power")
LINE_EXTRAS = ("step", *MACHINE_CONSTANTS, "shop_name")
MACHINE_COLUMNS = ("count", "setup_power")
PRODUCT_COLUMNS = ("quantity", "release", "due", "weight", "family")
GENERAL_COLUMNS = ("setup", "mode", "time_unit", *MACHINE_COLUMNS, *PRODUCT_COLUMNS)


def _names(text: str) -> tuple[str, ...]:
    return tuple(map(folded, text.split(",")))


def _aliases(**texts: str) -> Aliases:
    return {name: _names(text) for name, text in texts.items()}


_ORDER = (
    "order no, order number, order id, order, work order, production order, job, job no, job number, job id, "
    "auftrag, auftragsnummer, auftragsnr, fertigungsauftrag, 订单号, 订单, 工单号, 工单"
)
_ARTICLE = (
    "product name, product id, product no, products, part, part no, part number, item, item no, article, "
    "material, material no, material number, produkt, artikel, artikelnummer, artikelnr, materialnummer, "
    "teil, 产品, 产品名称, 产品编号, 工件, 物料, 零件"
)
_MACHINE = _aliases(
    machine="machine name, machine id, machine no, work centre, work center, workstation, station, resource, "
    "equipment, maschine, arbeitsplatz, anlage, ressource, 设备, 设备名称, 机器, 机床, 工作中心, 工位",
)
_MACHINE_DATA = _aliases(
    line="component, rework line, linie, komponente, baugruppe, 生产线, 产线, 部件",
    step="step no, operation no, operation number, op no, sequence, seq, operation, op, activity, "
    "schritt, vorgang, vorgangsnummer, arbeitsgang, avo, 工序号, 工序, 步骤, 工步",
    power="working power, processing power, run power, leistung, leistungsaufnahme, 功率, 加工功率",
    idle_power="standby power, idling power, leerlaufleistung, leerlauf, 空载功率, 空闲功率, 待机功率",
    on_time="switch on time, startup time, warm up time, einschaltzeit, anlaufzeit, 开机时间, 启动时间",
    on_power="switch on power, startup power, warm up power, einschaltleistung, anlaufleistung, "
    "开机功率, 启动功率",
    off_time="switch off time, shutdown time, ausschaltzeit, abschaltzeit, 关机时间",
    off_power="switch off power, shutdown power, ausschaltleistung, abschaltleistung, 关机功率",
    setup_power="rüstleistung, 准备功率, 换型功率",
    count="number of machines, no of machines, machine count, anzahl maschinen, "
    "maschinenanzahl, 设备数量, 台数",
)
_PRODUCT_DATA = _aliases(
    quantity="qty, order quantity, order qty, lot size, batch size, pieces, menge, auftragsmenge, stückzahl, "
    "losgröße, anzahl, 数量, 批量",
    release="release date, release time, earliest start, available from, freigabe, freigabedatum, "
    "frühester start, 释放时间, 投放日期, 到达时间, 最早开始",
    due="due date, due time, due by, deadline, delivery date, termin, liefertermin, lieferdatum, fällig, "
    "fälligkeit, endtermin, 交期, 交货期, 交货日期",
    weight="tardiness weight, gewichtung, 权重",
    family="product family, setup family, familie, produktfamilie, rüstfamilie, 产品族",
)
_OPERATION = _aliases(
    product=f"{_ORDER}, {_ARTICLE}",
    time="run time, processing time, operation time, process time, time per piece, cycle time, duration, "
    "zeit, bearbeitungszeit, stückzeit, dauer, 时间, 加工时间, 工时",
    setup="setup time, setup duration, rüstzeit, rüsten, 准备时间, 换型时间, 调整时间",
    mode="modus, betriebsart, 模式",
    time_unit="unit of time, unit, uom, zeiteinheit, einheit, 时间单位, 单位",
)
_SPAN = _aliases(
    **{"from": "start, start time, begin, von, beginn, ab, 开始, 开始时间, 从"},
    to="end, end time, until, till, bis, ende, 结束, 结束时间, 到",
)


class Sheet(NamedTuple):
    """A kind of table. `titles` are what a workbook's sheet of that kind may be called."""

    titles: tuple[str, ...]
    required: tuple[str, ...]
    optional: tuple[str, ...]
    aliases: Aliases


OPERATIONS = Sheet(
    _names("operations, routings, arbeitsgänge, arbeitspläne, arbeitsplan, vorgänge, 工序, 工艺路线"),
    ("product", "machine", "time"),
    ("line", "power", *LINE_EXTRAS, *GENERAL_COLUMNS, "other_sheets"),
    {**_OPERATION, **_MACHINE, **_MACHINE_DATA, **_PRODUCT_DATA},
)
SETTINGS = ("start", "horizon", "time_zone", "peak_power")
"""Each is a field of a general shop, a keyword of `read` and a column of the Settings sheet."""
SHEETS = {
    "machines": Sheet(
        _names(
            "machines, machine, machine data, work centres, work centers, "
            "maschinen, arbeitsplätze, 设备, 机器"
        ),
        ("machine",),
        ("power", *MACHINE_CONSTANTS, *MACHINE_COLUMNS, "line", "step"),
        {
            **_MACHINE_DATA,
            "machine": (*_MACHINE["machine"], "name"),
            "count": (*_MACHINE_DATA["count"], *_names("number, quantity, qty, anzahl, 数量")),
        },
    ),
    "products": Sheet(
        _names("products, product, orders, jobs, produkte, aufträge, 产品, 订单"),
        ("product",),
        ("routing", *PRODUCT_COLUMNS),
        {
            **_aliases(
                product=f"{_ORDER}, {_ARTICLE}, name", routing=f"route, arbeitsplan, 工艺路线, {_ARTICLE}"
            ),
            **_PRODUCT_DATA,
        },
    ),
    "shifts": Sheet(
        _names("shifts, shift, shift plan, calendar, schichten, schichtplan, 班次"),
        ("from", "to"),
        ("machine", "days"),
        {
            **_MACHINE,
            **_SPAN,
            **_aliases(
                days="day, weekdays, weekday, date, tage, tag, wochentage, wochentag, datum, 星期, 日期"
            ),
        },
    ),
    "breaks": Sheet(
        _names("breaks, downtime, pausen, stillstand, 停机"),
        ("from", "to"),
        ("machine",),
        {**_MACHINE, **_SPAN},
    ),
    "changeovers": Sheet(
        _names("changeovers, changeover, setups, rüstzeiten, rüstmatrix, 换型"),
        ("from", "to", "time"),
        ("machine",),
        {
            **_MACHINE,
            **_aliases(
                **{"from": "from family, previous, von, 从"},
                to="to family, next, nach, zu, 到",
                time="changeover time, setup time, setup, duration, rüstzeit, zeit, dauer, 换型时间, 时间",
            ),
        },
    ),
    "prices": Sheet(
        _names("prices, price, tariff, tariffs, electricity prices, preise, strompreise, tarif, 电价"),
        ("from",),
        ("to", "date", "price", "sequence"),
        {
            "from": (
                *_SPAN["from"],
                *_names(
                    "mtu, datum von, start date, anfang, timestamp, datetime, time, uhrzeit, zeit, 时间, 时段"
                ),
                *_names("day, datum, 日期"),
            ),
            "to": (*_SPAN["to"], *_names("datum bis, end date")),
            "date": _names("day, datum, 日期"),
        },
    ),
    "settings": Sheet(
        _names("settings, einstellungen, 设置"),
        (),
        (*SETTINGS, "name", "format"),
        _aliases(
            start="start date, startdatum, beginn, 开始, 开始时间",
            horizon="horizont, planungshorizont, 计划期",
            time_zone="zone, tz, zeitzone, 时区",
            peak_power="power cap, leistungsgrenze, 功率上限",
        ),
    ),
}
ORDER_HEADINGS = _names(_ORDER)
GUIDE = "guide"

DISASSEMBLY_NAMES = ("demontage", "zerlegung", "拆卸", "拆解")
ASSEMBLY_NAMES = ("montage", "remontage", "装配", "再装配", "组装")
UNKNOWN = frozenset(("", "n/a", "N/A", "n.a.", "n/e"))
BLANKS = UNKNOWN | {"-", "--", "–", "—", "/"}
