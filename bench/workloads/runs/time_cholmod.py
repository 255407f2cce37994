"""Time CHOLMOD's numeric factorisation: time_cholmod.py TRIPLETS ORDER. Both files are raw doubles."""
import json
import sys
import time

import numpy as np
from cvxopt import cholmod, matrix, spmatrix

rows, columns, entries = np.fromfile(sys.argv[1]).reshape(-1, 3).T
lower = spmatrix(matrix(entries), matrix(rows.astype(int)), matrix(columns.astype(int)))
cholmod.options["supernodal"] = 2


def seconds(analysis):
    start = time.perf_counter()
    cholmod.numeric(lower, analysis)
    return time.perf_counter() - start


own = cholmod.symbolic(lower)
cholmod.options["nmethods"] = 1
given = cholmod.symbolic(lower, p=matrix(np.fromfile(sys.argv[2]).astype(int)))
print(json.dumps({name: min(seconds(analysis) for _ in range(3)) for name, analysis in [("own", own), ("given", given)]}))
