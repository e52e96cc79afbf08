"""The independent checker. It shares no arithmetic with any solver."""
