"""The options that `gap` and `compare` share."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from remanopt.cli import console, options
from remanopt.cli.reading_options import ReadingOptions
from remanopt.cli.rule_options import RuleOptions

if TYPE_CHECKING:
    from remanopt.instances.general import AnyShop
    from remanopt.validation.comparison import MeasuredRun


@dataclass(frozen=True)
class GapOptions:
    reference: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            help="Measure against this, or a folder of results.  [default: a stored or a computed front]",
        ),
    ] = None
    exact: Annotated[bool, typer.Option("--exact", help="Vouch that the reference is the exact front.")] = (
        False
    )
    as_json: Annotated[bool, typer.Option("--json", help="Print a list with one object per run.")] = False
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Compare the algorithms, and write the tables here.")
    ] = None
    group: Annotated[
        str | None,
        typer.Option(metavar="PATTERN", help="What the paths mean, such as '{instance}/{algorithm}/*'."),
    ] = None
    time_limit: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS", help="For computing a reference, and for timing orders.  [default: 60]"
        ),
    ] = None
    objectives: options.Objectives = None
    jobs: options.Jobs = None

    def measure(
        self,
        paths: Sequence[str],
        rules: RuleOptions,
        reading: ReadingOptions,
        shop: "AnyShop | None",
        instances: "Mapping[str, AnyShop | str]",
    ) -> "list[MeasuredRun]":
        """Every run in these files and folders, each of which may be given as ALGORITHM=PATH."""
        from remanopt.audit import comparing
        from remanopt.audit.run_collection import Collection, sources_of

        keywords = {**rules.keywords, "objectives": self.objectives}
        gauge_for = comparing.gauging(keywords, self.reference, self.exact, self.time_limit, reading.encoding)
        collection = Collection(gauge_for, reading.read, shop, dict(instances), self.group, reading.encoding)
        leaving = comparing.own_files(self.out, self.reference, instances)
        sources = [source for name, path in map(_named, paths) for source in sources_of(path, leaving, name)]
        with console.progress_bar("measuring"):
            return comparing.measured_runs(collection, collection.entries(sources), self.jobs)


def _named(argument: str) -> tuple[str, str]:
    name, _, path = argument.partition("=")
    return (name, path) if path and not os.path.exists(argument) and os.path.exists(path) else ("", argument)  # noqa: PTH110
