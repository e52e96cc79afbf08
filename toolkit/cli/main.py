"""The `remanopt` command: it finds the subcommand, and turns every outcome into an exit status."""

import gc
import logging
import os
import signal
import sys
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Annotated

import typer

from remanopt.cli import console
from remanopt.cli.groups import with_groups
from remanopt.common.errors import InputError, RemanoptWarning
from remanopt.engine.interrupts import is_solver_left_running

# Each is a function of that name in the module of that name.
COMMANDS = (
    "solve",
    "evaluate",
    "pick",
    "report",
    "check",
    "gap",
    "compare",
    "generate",
    "convert",
    "export",
    "reference",
    "study",
)


def main() -> None:
    """Run the command line, and end the process."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError):  # a name that the terminal cannot show must not stop the run
            stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    gc.set_threshold(200_000)  # or loading and compiling spend a quarter of their time finding no garbage
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    status = run(sys.argv[1:])
    if is_solver_left_running():
        # It would hold up or crash an orderly exit.
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(status)
    gc.freeze()  # collecting the solvers' modules on the way out would take a noticeable time
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    """Run one command, and return its exit status."""
    try:
        with _plain_warnings(), _plain_log():
            _application(arguments)(list(arguments) or ["--help"], prog_name="remanopt")
    except SystemExit as end:
        return int(end.code or 0)
    except KeyboardInterrupt:
        return console.INTERRUPTED
    except InputError as error:
        console.note(f"error: {error}")
        return console.BAD_INPUT
    except Exception as error:
        _report_fault(error)
        return console.FAULT
    return 0


def _application(arguments: Sequence[str]) -> typer.Typer:
    application = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    application.callback()(_remanopt)
    for name in [name for name in arguments[:1] if name in COMMANDS] or COMMANDS:
        application.command()(with_groups(getattr(import_module(f"remanopt.cli.{name}"), name)))
    return application


def _show_version(wanted: bool) -> None:
    if wanted:
        from remanopt.common.version import __version__

        console.say(f"remanopt {__version__}")
        raise typer.Exit


def _remanopt(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Schedule a remanufacturing shop for makespan and energy.

    Start with: remanopt solve example --out results
    """


@contextmanager
def _plain_warnings() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("default", RemanoptWarning)
        warnings.showwarning = lambda message, *_, **__: console.note(f"warning: {message}")
        yield


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        console.note(record.getMessage())


@contextmanager
def _plain_log() -> Iterator[None]:
    logger, handler = logging.getLogger("remanopt"), _Notes()
    level = logger.level
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


def _report_fault(error: Exception) -> None:
    if os.environ.get("REMANOPT_TRACEBACK"):
        traceback.print_exception(error)
    elif isinstance(error, MemoryError):
        console.note("error: out of memory")
    else:
        console.note(f"error: unexpected {type(error).__name__}: {error}")
        console.note("This is a fault in remanopt. Set REMANOPT_TRACEBACK=1 to see where it happened.")
