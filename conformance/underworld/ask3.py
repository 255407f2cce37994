"""Runs scripts in Underworld 3 and evaluates their names at points: python ask3.py JOBS.json

Each job has a folder of its own, where its reply is saved. They share a process, as starting one is slow.
"""
import contextlib
import io
import json
import os
import re
import sys
import time
import traceback
from pathlib import Path

import numpy as np
import sympy
import underworld3 as uw


class Log(io.StringIO):
    """Notes when the first step is logged."""

    first = None

    def write(self, text):
        if self.first is None and text.startswith("step = "):
            self.first = time.process_time() + sum(os.times()[2:4])
        return super().write(text)


def answer(value, points, helpers, is_of_position):
    if isinstance(value, (uw.swarm.SwarmVariable, uw.discretisation.MeshVariable)):
        value = value.sym
    if isinstance(value, np.ndarray):
        return None
    terms = [term for part in helpers["parts_of"](value) for term in part.atoms(sympy.Function)]
    variables = [term.meshvar() for term in terms if hasattr(term, "meshvar")]
    # Particles are in other places, and a variable that is solved for has other elements.
    if is_of_position and any(hasattr(one, "particles") or one.degree not in (0, one.mesh.order) for one in variables):
        return None
    rows = helpers["evaluate"](value, points).tolist()
    return [[n if np.isfinite(n) else json.dumps(n) for n in row] for row in rows]


def do(job, helpers):
    text = Path("script.py").read_text(encoding="utf8")
    if not job["solves"]:
        text = re.split(r"^# --- (?:Solve|Run) ---$", text, flags=re.MULTILINE)[0]
    names, log, start = {"__name__": "__main__"}, Log(), time.process_time() + sum(os.times()[2:4])
    with contextlib.redirect_stdout(log):
        exec(compile(text, "script.py", "exec"), names)
    helpers["present"].update(names.get("present", {}))
    answers = [
        {name: answer(names[name], question["at"], helpers, not job["solves"]) for name in question["names"] if name in names}
        for question in job["questions"]
    ]
    return {"answers": answers, "printed": log.getvalue(), "startUp": log.first and log.first - start}


given = json.loads(Path(sys.argv[1]).read_text(encoding="utf8"))
helpers = {}
exec(given["helpers"], helpers)
for job in given["jobs"]:
    os.chdir(job["folder"])
    try:
        reply = do(job, helpers)
    except Exception:
        if uw.mpi.size > 1:
            raise
        reply = {"failure": traceback.format_exc()[-1500:]}
    if uw.mpi.rank == 0:
        Path("reply.json").write_text(json.dumps(reply), encoding="utf8")
