"""One run: request, search, certify, save."""
