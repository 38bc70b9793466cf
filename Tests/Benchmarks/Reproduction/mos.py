"""mos.py RATE_HZ REFERENCE DEGRADED...: the PESQ score of each file of raw floats, one a line.

It is a program of its own because the `pesq` package is seldom in the Python that makes the report.
"""
import math
import sys

import numpy as np
import pesq


def raw_score(listening_quality):
    """The paper cites P.862, whose scale ends at 4.5. The package maps that by P.862.1, which this undoes."""
    return (4.6607 - math.log(4 / (listening_quality - 0.999) - 1)) / 1.4945


if __name__ == "__main__":
    reference, *degraded = (np.fromfile(path, np.float32) for path in sys.argv[2:])
    try:
        for samples in degraded:
            print(raw_score(pesq.pesq(int(sys.argv[1]), reference, samples, "nb")))
    except pesq.PesqError as error:
        sys.exit(f"PESQ cannot score this recording: {error.args[0].decode()}")
