"""The sizes and times by which a sweep is shared out. No answer depends on them."""

FIRST_CHUNK = 16  # cases
GROWTH = 8  # a chunk has at most so many times the cases of the one before; at least 2
CHUNK_SECONDS = 0.4
ALONE_SECONDS = 0.5  # a sweep that will be over so soon starts no further process; at least 0
CHUNKS_AHEAD = 3  # for each worker, beyond the earliest that is still out
REPORT_SECONDS = 0.05  # between two reports of progress by a worker
PATIENCE = 2.0  # seconds for a case, after which all engines race on it
CONNECTING_SECONDS = 5.0  # for a scheduler to answer
