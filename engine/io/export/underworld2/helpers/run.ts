// Python that a script defines for its time loop.

const log_columns = `def log_columns(numbers):
    """Numbers to follow through a run, by their labels."""
    return {label: float(number) for label, number in numbers.items()}`;

const log_step = `def log_step(step, time, *numbers):
    """Prints a line with the step, the time and some named numbers."""
    named = [f"{name} = {value:.8g}" for some in numbers for name, value in some.items()]
    if uw.mpi.rank == 0:
        print(f"step = {step}", f"time = {time:.8g}", *named, sep=", ", flush=True)`;

const latest_checkpoint = `def latest_checkpoint(folder):
    """The step, time and time step of the latest checkpoint that is whole, if there is one."""
    path = Path(folder, "latest.json")
    is_there = uw.mpi.rank == 0 and path.exists()
    return uw.mpi.comm.bcast(json.loads(path.read_text()) if is_there else None)`;

const has_checkpoint = `def has_checkpoint(folder, step=None):
    """Whether there is a checkpoint to restart from, or else whether it has this step, solved."""
    latest = latest_checkpoint(folder)
    return latest is not None and (step is None or (latest["step"] == step and latest["solved"]))`;

const carried_by = `def carried_by(swarm):
    own = (swarm.owningCell, swarm.particleCoordinates)
    return [variable for variable in swarm.variables if not any(variable is one for one in own)]`;

const checkpoint_items = `def checkpoint_items(state):
    """Meshes, then swarms, then variables, with any that a swarm carries under no name."""
    meshes = {name: one for name, one in state.items() if isinstance(one, uw.mesh.FeMesh)}
    swarms = {name: one for name, one in state.items() if isinstance(one, uw.swarm.Swarm)}
    variables = {name: one for name, one in state.items() if isinstance(one, fn.Function)}
    for name, swarm in swarms.items():
        for i, variable in enumerate(carried_by(swarm)):
            if not any(variable is one for one in variables.values()):
                variables[f"{name}-{i}"] = variable
    return meshes, swarms, variables`;

const reseed = `def reseed(swarms, step):
    """Population control depends on the order of particles and on C's random numbers."""
    # Both are set anew at a checkpoint, so that a run goes on as one that restarts there would.
    for swarm in swarms.values():
        positions = swarm.data.copy()
        carried = [(one, one.data.copy()) for one in carried_by(swarm)]
        remove_particles(swarm)
        is_added = swarm.add_particles_with_coordinates(positions) >= 0
        for variable, rows in carried:
            variable.data[:] = rows[is_added]
    ctypes.CDLL(None).srand(step + 1)`;

const save_checkpoint = `def save_checkpoint(folder, state, step, time, dt, solved=True):
    """Saves each part of the state as name.00010.h5, with an XDMF file for ParaView."""
    if (latest_checkpoint(folder) or {}).get("step") == step:
        return
    if uw.mpi.rank == 0:
        Path(folder).mkdir(parents=True, exist_ok=True)
    uw.mpi.barrier()
    meshes, swarms, variables = checkpoint_items(state)
    paths = {name: f"{folder}/{name}.{step:05d}" for name in {**state, **variables}}
    places = {name: one.save(paths[name] + ".h5") for name, one in {**meshes, **swarms}.items()}
    saved = {name: one.save(paths[name] + ".h5") for name, one in variables.items()}
    for name, swarm in swarms.items():
        saved[name] = uw.utils.SavedFileData(swarm.particleCoordinates, paths[name] + ".h5")
    uw.mpi.barrier()
    for name, file in saved.items():
        on = file.pyobj.swarm if hasattr(file.pyobj, "swarm") else file.pyobj.mesh
        on = getattr(getattr(on, "generator", None), "geometryMesh", on)
        place = next(key for key, one in places.items() if one.pyobj is on)
        file.pyobj.xdmf(paths[name] + ".xdmf", file, name, places[place], place, modeltime=time)
    # A checkpoint counts only once all of its files are whole.
    uw.mpi.barrier()
    if uw.mpi.rank == 0:
        note = Path(folder, "latest.json.part")
        note.write_text(json.dumps({"step": step, "time": time, "dt": dt, "solved": solved}))
        note.replace(Path(folder, "latest.json"))
    reseed(swarms, step)`;

const load_checkpoint = `def load_checkpoint(folder, state):
    """Replaces the state with that of the latest checkpoint, and gives its step, time and dt."""
    latest = latest_checkpoint(folder)
    if uw.mpi.rank == 0:
        print(f"Restarting from step {latest['step']}. To start afresh, delete {folder}.", flush=True)
    meshes, swarms, variables = checkpoint_items(state)
    paths = {name: f"{folder}/{name}.{latest['step']:05d}.h5" for name in {**state, **variables}}
    for swarm in swarms.values():
        remove_particles(swarm)
    for name, mesh in meshes.items():
        with h5py.File(paths[name], "r") as file:
            if len(file["vertices"]) != mesh.nodesGlobal:
                raise ValueError(f"{paths[name]} is of another mesh. To start afresh, delete {folder}.")
            nodes = file["vertices"][:][mesh.data_nodegId.ravel()]
        if uw.mpi.comm.allreduce(int(not np.array_equal(nodes, mesh.data))):
            with mesh.deform_mesh():
                mesh.data[:] = nodes
    for name, one in {**swarms, **variables}.items():
        one.load(paths[name])
    reseed(swarms, latest["step"])
    return latest["step"], latest["time"], latest["dt"]`;

const remove_particles = `def remove_particles(swarm):
    """Underworld drops the particles that are outside the mesh."""
    swarm.particleEscape = True
    with swarm.deform_swarm():
        swarm.data[:] = 1e30`;

const follow_surface = `def follow_surface(velocity, dt, up):
    """Lets the top follow the flow, with upwind slopes, and stretches each column to meet it."""
    mesh = velocity.mesh
    counts = [count * (2 if mesh.elementType == "Q2" else 1) + 1 for count in mesh.elementRes]
    index = np.unravel_index(mesh.data_nodegId.ravel(), counts, order="F")
    across = [axis for axis in range(mesh.dim) if axis != up]
    column = tuple(index[axis] for axis in across)

    def layer(values, height):
        own = np.flatnonzero(index[up][:mesh.nodesLocal] == height)
        whole = np.zeros([counts[axis] for axis in across] + [mesh.dim])
        whole[tuple(along[own] for along in column)] = values[own]
        return uw.mpi.comm.allreduce(whole)

    top, speed = layer(mesh.data, counts[up] - 1), layer(velocity.data, counts[up] - 1)
    base = layer(mesh.data, 0)[..., up]
    rate = speed[..., up].copy()
    for i, axis in enumerate(across):
        slopes = np.diff(top[..., up], axis=i) / np.diff(top[..., axis], axis=i)
        ends = [(1, 1) if other == axis else (0, 0) for other in across]
        slopes = np.pad(slopes, ends, "wrap" if mesh.periodic and mesh.periodic[axis] else "constant")
        upwind = np.where(speed[..., axis] > 0.0, np.delete(slopes, -1, i), np.delete(slopes, 0, i))
        rate -= speed[..., axis] * upwind
    stretch = dt * rate / (top[..., up] - base)
    with mesh.deform_mesh():
        mesh.data[:, up] += stretch[column] * (mesh.data[:, up] - base[column])`;

const forget_rate = `def forget_rate(system, rate):
    """Starts a system's next step at rest, as UWGeodynamics does. Heat then moves at about half its true speed."""
    rate.data[:] = 0.0`;

export const RUN_HELPERS = {
  forget_rate,
  follow_surface,
  log_columns,
  log_step,
  latest_checkpoint,
  has_checkpoint,
  carried_by,
  checkpoint_items,
  remove_particles,
  reseed,
  save_checkpoint,
  load_checkpoint,
};
