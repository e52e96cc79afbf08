"""The toolkit's own error and warning, and the pieces that their messages are made of."""

import difflib
import reprlib
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

SCREENFUL = 20

_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = 60


class InputError(ValueError):
    """Bad input or usage. The message names the file, the place and the cause."""


class RemanoptWarning(UserWarning):
    """Something that the user should know, though the work goes on."""


class Faults:
    """Collects what is wrong with one input, so that the user can mend all of it in one go."""

    def __init__(self, where: object) -> None:
        self._where = where
        self._messages: dict[str, None] = {}

    def add(self, message: str) -> None:
        """Note a fault. Past a screenful there is no use in looking further, so this raises."""
        self._messages[message] = None
        if len(self._messages) > SCREENFUL:
            self.raise_any()

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Note the block's `InputError`, if it raises one, and go on."""
        try:
            yield
        except InputError as error:
            if len(self._messages) > SCREENFUL:
                raise
            self.add(str(error))

    def raise_any(self) -> None:
        """Raise one `InputError` that lists the faults, if there are any."""
        messages = list(self._messages)
        if len(messages) == 1:
            raise InputError(messages[0])
        if messages:
            count = f"more than {SCREENFUL}" if len(messages) > SCREENFUL else len(messages)
            lines = [message.removeprefix(str(self._where)).lstrip(",: ") for message in messages[:SCREENFUL]]
            raise InputError("\n  ".join([f"{self._where}: {count} faults", *lines]))


@contextmanager
def located(where: object) -> Iterator[None]:
    """Put a place in front of the block's `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def warn(message: str) -> None:
    """Issue the toolkit's warning."""
    warnings.warn(message, RemanoptWarning, stacklevel=2)


def shown(value: object) -> str:
    """A user's value for a message: quoted, short, and free of control characters."""
    if isinstance(value, int) and value.bit_length() > 200:
        return "a number of more than 60 digits"
    return _SHORT.repr(value)


def listed(items: Sequence[str], most: int = 8) -> str:
    """The first few items, and how many more there are."""
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The end of a message that offers the choice most like `word`, if one is close."""
    folded = {choice.casefold(): choice for choice in choices}
    close = difflib.get_close_matches(word[:100].casefold(), folded, n=1, cutoff=0.7)
    return f"; did you mean {shown(folded[close[0]])}?" if close else ""
