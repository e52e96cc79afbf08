"""A workbook's zip archive, measured before anything in it is parsed."""

import copy
import zipfile

from remanopt.common import limits
from remanopt.common.errors import InputError

_PARSED_WHOLE = ("[Content_Types].xml", "workbook.xml", "styles.xml", ".rels")


def check_archive(archive: zipfile.ZipFile, where: object) -> None:
    """Refuse what is no xlsx workbook, or too large a one."""
    check_sizes(archive, where)
    if "[Content_Types].xml" not in archive.namelist():
        raise InputError(f"{where}: this archive is not an xlsx workbook; save it as .xlsx or CSV")


def check_sizes(archive: zipfile.ZipFile, where: object) -> None:
    members = archive.infolist()
    _check_bytes(sum(member.file_size for member in members), limits.UNPACKED_BYTES, "the workbook", where)
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError(f"{where}: this archive is not an xlsx workbook; save it as .xlsx or CSV")
    for member in members:
        if member.filename.endswith(_PARSED_WHOLE):
            _check_bytes(member.file_size, limits.WORKBOOK_INDEX_BYTES, "its list of sheets or styles", where)
        _check_content(archive, member, where)


def _check_content(archive: zipfile.ZipFile, member: zipfile.ZipInfo, where: object) -> None:
    """Unpack a member piece by piece, since the size that it states may be wrong."""
    unbounded = copy.copy(member)
    unbounded.file_size += 2 * limits.MEGABYTE
    size = rows = cells = texts = 0
    with archive.open(unbounded) as stream:
        while piece := stream.read(limits.MEGABYTE):
            size += len(piece)
            if size > member.file_size:
                raise ValueError("it is larger when unpacked than it states")
            rows += piece.count(b"</row>")
            cells += piece.count(b"<c ")
            texts += piece.count(b"</si>")
            limits.check_count(rows, limits.TABLE_ROWS, "rows", where)
            limits.check_count(cells, limits.TABLE_CELLS, "cells", where)
            limits.check_count(texts, limits.WORKBOOK_TEXTS, "different texts", where)


def _check_bytes(size: int, limit: int, what: str, where: object) -> None:
    if size > limit:
        raise InputError(
            f"{where}: {what} is too large when unpacked: the limit is {limit // limits.MEGABYTE} MB"
        )
