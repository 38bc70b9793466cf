# The vocoder of the Live quality.
