"""From a file's bytes to text, in the encodings that editors and spreadsheets save."""

import codecs
import re
from contextlib import suppress

from remanopt.common.errors import InputError, shown, warn

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_SAMPLE = 100_000


def decode(data: bytes, where: object, encoding: str | None = None) -> str:
    """The text of a file, with "\\n" for every line end. A guessed encoding comes with a warning."""
    encoding = encoding or _marked(data) or _wide(data)
    text = _decode_as(data, encoding, where) if encoding else _decode_unmarked(data, where)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise _not_text(where)
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _not_text(where: object) -> InputError:
    return InputError(f"{where}: not a text file; if it is one, name its encoding with --encoding")


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _wide(data: bytes) -> str | None:
    """UTF-16 without a mark shows in the zero byte of every digit and Latin letter."""
    head = data[:4000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if abs(even - odd) * 8 <= len(head):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _decode_as(data: bytes, encoding: str, where: object) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{where}, line {line}: not valid {encoding} text; save the file as UTF-8, "
            "or name its encoding with --encoding"
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"--encoding {shown(encoding)} is not a known text encoding") from None


def _decode_unmarked(data: bytes, where: object) -> str:
    with suppress(UnicodeDecodeError):
        return data.decode()
    if b"\0" in data:
        raise _not_text(where)
    encoding = "GB18030" if _looks_chinese(data) else "UTF-8" if _is_mostly_utf8(data) else "Windows-1252"
    text = _decode_as(data, encoding, where)
    first = next(re.finditer(r"[^\x00-\x7f]+", text))
    example = text[max(0, first.start() - 12) : first.end() + 12]
    warn(
        f"{where}: not UTF-8, so read as {encoding}, which gives {shown(example)}; "
        "if that is garbled, name the encoding with --encoding"
    )
    return text


def _is_mostly_utf8(data: bytes) -> bool:
    """A UTF-8 file with a stray byte is to be refused at that byte, not garbled as a whole."""
    text = data.decode(errors="replace")
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd")


def _looks_chinese(data: bytes) -> bool:
    """Chinese comes as pairs of high bytes; Western accents stand alone, or inside Latin words."""
    try:
        text = data.decode("gb18030")
    except UnicodeDecodeError:
        return False
    try:
        data.decode("cp1252")
    except UnicodeDecodeError:
        return True
    start = next(re.finditer(r"[^\x00-\x7f]", text)).start()
    sample = text[max(0, start - 1) : start + _SAMPLE]
    foreign = "".join(re.findall(r"[^\x00-\x7f]", sample))
    common = len(foreign.encode("gb2312", "ignore")) // 2
    in_latin_words = len(re.findall(r"(?<=[a-z])[^\x00-\x7f](?![^\x00-\x7f])", sample))
    return 2 * (common - in_latin_words) > len(foreign)
