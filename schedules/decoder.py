"""The decoder, under the name that programs import it by."""

from remanopt.schedules.timing.decoder import Decoder, Timing

__all__ = ["Decoder", "Timing"]
