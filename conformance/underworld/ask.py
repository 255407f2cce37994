"""Runs a script in Underworld and answers questions about its names: python ask.py JOB.json REPLY.json"""
import json
import os
import signal
import sys
from pathlib import Path

import h5py
import numpy as np
import underworld as uw
from underworld import function as fn

with open(sys.argv[1], encoding="utf8") as file:
    job = json.load(file)
comm = uw.mpi.comm
names = {"__name__": "__main__", "__file__": job["script"]}
waiting = dict(enumerate(job["questions"]))
reply = {"answers": [{} for _ in waiting], "particles": {}}
helpers_run = set()


class Answered(BaseException):
    """Ends the script once no question is left."""


def attempt(function, where):
    try:
        return np.asarray(function.evaluate(where) if where is not None else function.evaluate())
    except Exception:
        return None


def at_points(function, points):
    """Each point's value comes from the first process that has one."""
    points = np.array(points, dtype=float)
    if uw.mpi.size == 1:
        return attempt(function, points)
    # Underworld tries every branch of a function at the first point, so that must be one where all have values.
    first = next(([point] for point in points if attempt(function, np.array([point])) is not None), [])
    own = [attempt(function, np.array([*first, point])) for point in points]
    rows = [next((row for row in found if row is not None), None) for found in zip(*comm.allgather(own))]
    return None if any(row is None for row in rows) else np.array([row[-1] for row in rows])


def gathered(function, place, keys):
    """The keys and values of all processes, or no values if any process refuses."""
    parts = comm.allgather([(keys, attempt(function, place))] if len(keys) else [])
    keys, values = zip(*sum(parts, []))
    return np.concatenate(keys), None if any(part is None for part in values) else np.vstack(values)


def at_nodes(function, place):
    """In the order of the nodes' global numbers."""
    mesh = place if isinstance(place, uw.mesh.FeMesh) else place.object
    nodes = np.arange(mesh.nodesLocal) if place is mesh else place.data[place.data < mesh.nodesLocal]
    if uw.mpi.size > 1:
        place = uw.mesh.FeMesh_IndexSet(mesh, 0, mesh.nodesDomain, nodes)
    numbers, values = gathered(function, place, mesh.data_nodegId.ravel()[nodes])
    return None if values is None else values[np.unique(numbers, return_index=True)[1]]


def at_particles(function, swarm, key):
    """Particles have no global numbers, so they are put in the serial run's order by their positions."""
    positions, values = gathered(function, swarm, swarm.data.copy())
    reply["particles"][key] = positions.tolist()
    serial = np.array(job["particles"].get(key, positions))
    rows = {position.tobytes(): row for row, position in enumerate(positions)}
    if values is None or uw.mpi.size == 1 or len(rows) != len(np.unique(serial, axis=0)):
        return values
    nearest = lambda position: np.abs(positions - position).sum(axis=1).argmin()
    return values[[rows[one.tobytes()] if one.tobytes() in rows else nearest(one) for one in serial]]


def values_of(value, question, key):
    if "at" not in question and "on" not in question:
        return attempt(value, None) if isinstance(value, fn.Function) else np.reshape(value, (1, -1))
    if isinstance(value, np.ndarray) and "on" in question:
        return value.reshape(len(value), -1)
    function = fn.Function.convert(value)
    if "at" in question:
        return at_points(function, question["at"])
    place = names[question["on"]]
    if isinstance(place, uw.swarm.SwarmAbstract):
        return at_particles(function, place, key)
    return at_nodes(function, place)


def answer_of(values):
    if values is None:
        return "refused"
    kind = {"b": "bool", "f": "double"}.get(values.dtype.kind, "int")
    return {"type": kind, "values": [[n if np.isfinite(n) else json.dumps(n) for n in row] for row in values.tolist()]}


def answer(*steps):
    """Answers the questions about these steps. A name that the script has not defined by now gets no answer."""
    for i, question in list(waiting.items()):
        if question.get("step") in steps:
            del waiting[i]
            for name in question["names"]:
                if name in names:
                    reply["answers"][i][name] = answer_of(values_of(names[name], question, str(i)))


def is_in_script(frame):
    return frame.f_code.co_filename == job["script"]


def watch(owner, method, solves):
    """Answers before the script's first solve or move, and after its first solve. A helper's are part of the set-up."""
    original = getattr(owner, method)

    def watched(*args, **options):
        caller = sys._getframe(1)
        counts = is_in_script(caller) and caller.f_code.co_name not in job["helpers"]
        if counts:
            answer(None)
        result = original(*args, **options)
        if counts and solves:
            answer(0)
        if counts and not waiting:
            raise Answered
        return result

    setattr(owner, method, watched)


def note_helper(frame, event, argument):
    if is_in_script(frame) and frame.f_code.co_name in job["helpers"]:
        helpers_run.add(frame.f_code.co_name)


def kill_in_checkpoint(number):
    """Ends the script without warning, with the first variable of a checkpoint cut short."""
    save, steps = uw.mesh.MeshVariable.save, set()

    def saving(variable, path):
        saved = save(variable, path)
        steps.add(Path(path).suffixes[0])
        if len(steps) > number:
            os.truncate(path, 100)
            os.kill(os.getpid(), signal.SIGKILL)
        return saved

    uw.mesh.MeshVariable.save = saving


def last_checkpoint():
    note = next(Path().glob("*/latest.json"), None)
    arrays, orders = {}, {}
    for path in note.parent.glob(f"*.{json.loads(note.read_text())['step']:05d}.h5") if note else []:
        with h5py.File(path, "r") as file:
            arrays[path.name] = file["data" if "data" in file else "vertices"][:]
            one = names.get(path.name.split(".")[0].split("-")[0])
        swarm = one if isinstance(one, uw.swarm.Swarm) else getattr(one, "swarm", None)
        if swarm is not None:
            owner = next(name for name, other in names.items() if other is swarm)
            orders[path.name] = owner + "".join(path.suffixes)
    order_of = lambda name: np.lexsort(arrays[orders[name]].round(5).T) if name in orders else slice(None)
    return {name: array[order_of(name)].ravel().tolist() for name, array in arrays.items()}


if "killedAt" in job:
    kill_in_checkpoint(job["killedAt"])
watch(uw.systems._bsscr.StokesSolver, "solve", solves=True)
watch(uw.systems._energy_solver.HeatSolver, "solve", solves=True)
watch(uw.systems.AdvectionDiffusion, "integrate", solves=False)
watch(uw.systems.SwarmAdvector, "integrate", solves=False)

with open(job["script"], encoding="utf8") as file:
    code = compile(file.read(), job["script"], "exec")
reply_path, sys.argv = sys.argv[2], [job["script"]]
sys.settrace(note_helper)
try:
    exec(code, names)
    sys.settrace(None)
    answer(None, "end")
except Answered:
    pass

reply["helpers"] = sum(comm.allgather(list(helpers_run)), [])
if uw.mpi.rank == 0:
    reply["checkpoint"] = last_checkpoint()
    with open(reply_path, "w", encoding="utf8") as file:
        json.dump(reply, file)
