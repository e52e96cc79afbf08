"""The toolkit's own error and warning."""


class InputError(ValueError):
    """Bad input or usage. The message names the file, the place and the cause."""


class RemanoptWarning(UserWarning):
    """Something that the user should know, though the work goes on."""
