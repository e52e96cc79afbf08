"""The largest input that the toolkit takes. Below these limits nothing overflows and no digit is lost."""

from remanopt.common.errors import InputError

MEGABYTE = 2**20

PRODUCTS = 10_000
MACHINES = 1_000
OPERATIONS = 500_000
OPTIONS = 500_000
OPERATION_PLACES = 2_000_000
CHANGEOVERS = 10_000_000
BREAKS = 1_000_000
PRICES = 200_000
NAME_LENGTH = 255

FILE_BYTES = 50 * MEGABYTE
RESULT_BYTES = 250 * MEGABYTE
NESTING = 32
JSON_CONTAINERS = 2_000_000
JSON_INSTANCE_VALUES = 3 * OPERATIONS

TABLE_ROWS = OPERATIONS + 1
TABLE_COLUMNS = 256
TABLE_CELLS = 10_000_000
ROW_LENGTH = 1_000_000
UNPACKED_BYTES = 200 * MEGABYTE
WORKBOOK_INDEX_BYTES = 10 * MEGABYTE
WORKBOOK_TEXTS = 250_000

VALUE = 10**9
HORIZON_STEPS = 10**12
ENERGY_UNITS = 10**15  # a float holds any 15 digits exactly
COST_UNITS = 2**56


def check_count(count: int, limit: int, what: str, where: object = "") -> None:
    """Refuse more than `limit` of something."""
    if count > limit:
        prefix = f"{where}: " if where else ""
        raise InputError(f"{prefix}too many {what}: the limit is {limit:,}")


def check_size(products: int, machines: int, where: object = "") -> None:
    """Refuse a shop that is too large, before it is built."""
    check_count(products, PRODUCTS, "products", where)
    check_count(machines, MACHINES, "machines", where)
    check_count(products * machines, OPERATIONS, "operations (products × machines)", where)
