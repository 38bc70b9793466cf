# The forecast that stands in for lookahead.
