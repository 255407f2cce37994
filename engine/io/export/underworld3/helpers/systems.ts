// Python that a script defines around Underworld 3's solvers.

export const SYSTEM_HELPERS = `
def is_symbolic(system, function):
    """Whether the solver can compile a function, quickly, and be linear in its unknowns."""
    unknowns = [one.sym[0].meshvar() for one in unknowns_of(system)]
    waiting = parts_of(function)
    for count, term in enumerate(waiting):
        if count > 300 or term in present or (hasattr(term, "_imp_") and not hasattr(term, "_ccode")):
            return False
        if hasattr(term, "meshvar"):
            variable = term.meshvar()
            if hasattr(variable, "particles") or variable.mesh is not system.mesh or any(variable is one for one in unknowns):
                return False
        elif term not in axes.base_scalars():
            waiting.extend(term.args)
    return True

def unknowns_of(system):
    return [system.u, system.p] if isinstance(system, uw.systems.Stokes) else [system.u]

def coefficient(system, function, at_nodes=False):
    """A function as it is, or else a proxy that takes its values at the Gauss points before each solve."""
    parts = parts_of(function)
    for i, part in enumerate(parts):
        if not is_symbolic(system, part):
            proxy = new_variable(system.mesh, 1, 2, continuous=at_nodes)
            system.proxies = [*getattr(system, "proxies", []), (proxy, part)]
            parts[i] = proxy.sym[0]
    return joined(parts)

def update_proxies(system):
    mesh = system.mesh
    for proxy, function in getattr(system, "proxies", []):
        if proxy.continuous:
            store(proxy, function)
            continue
        if not hasattr(mesh, "gauss_points"):
            mesh.gauss_points = locate(mesh, np.array(proxy.coords))
        proxy.data[...] = evaluate(function, position_of(mesh, mesh.gauss_points))

def boundary_of(mesh, nodes):
    """Makes a boundary of any set of nodes, with the edges and faces between them, and gives its name."""
    number = 2000 + len(mesh.boundaries)
    name, dm = f"Nodes{number}", mesh.dm_hierarchy[-1]
    dm.createLabel(name)
    first, last = dm.getDepthStratum(0)
    is_member = within(mesh, nodes, lattice(mesh, 1)[mesh.own_vertices])
    for point in range(*dm.getChart()):
        closure = dm.getTransitiveClosure(point)[0]
        if is_member[closure[(first <= closure) & (closure < last)] - first].all():
            dm.setLabelValue(name, point, number)
    mesh.boundaries = Enum("Boundaries", {**{one.name: one.value for one in mesh.boundaries}, name: number})
    return name

def add_fixed(system, values, boundary):
    """A Dirichlet condition whose values are functions. One of the unknown itself keeps what that holds."""
    known = system.fixed = getattr(system, "fixed", {})
    for value in values:
        if value is not None and value not in known:
            known[value] = coefficient(system, value, at_nodes=True)
    system.add_dirichlet_bc(tuple(known.get(value) for value in values), boundary)

def add_flux(system, values, boundary, outwards=False):
    """A traction, or a flux into the domain. Underworld 3 adds its opposite to the residual."""
    sign = 1.0 if outwards else -1.0
    system.add_natural_bc(tuple(sign * coefficient(system, value, at_nodes=True) for value in values), boundary)

def solve_directly(system, compressibility=0.0):
    """Factorises the whole system, which any contrast of coefficients leaves as quick."""
    system.tolerance = 1e-8
    options = {"ksp_type": "preonly", "pc_type": "lu", "pc_factor_mat_solver_type": "mumps", "mat_mumps_icntl_14": 200, "snes_linesearch_type": "basic", "snes_lag_jacobian": 100}
    for name, value in options.items():
        system.petsc_options[name] = value
    if isinstance(system, uw.systems.Stokes):
        # Only the matrix is this much more compressible, and not the equations.
        system.saddle_preconditioner = compressibility + 1e-9 / system.constitutive_model.K.sym

def level(pressure, nodes=None):
    """Takes away the pressure's mean over a wall, or else over the whole mesh."""
    total, size = integrate((pressure.sym[0], 1.0), pressure.mesh, nodes)
    pressure.data[...] = np.array(pressure.data) - total / size

def solve(system, iterations=1, tolerance=0.0, afterwards=None):
    """Solves with the proxies as they are now. A non-linear system is solved again until it settles."""
    change = math.inf
    for iteration in range(iterations):
        before = all_rows(system.u)
        update_proxies(system)
        system.solve()
        system.check_snes_convergence()
        # Underworld 3.0 would look for this boundary in vain, and so compile again for each solve.
        system.natural_bcs = type("Fluxes", (list,), {"__contains__": lambda *_: True})(system.natural_bcs)
        if afterwards:
            afterwards()
        after = all_rows(system.u)
        last, change = change, np.linalg.norm(after - before) / (np.linalg.norm(after) or 1.0)
        # A small change that is growing, or that follows a leap from rest, may be the start of a shear band.
        if iterations == 1 or change <= min(tolerance, last) and last < 0.5:
            return
    uw.pprint(f"Warning: the solution has not settled after {iterations} iterations.")

def time_derivative(heat):
    """The rate of change along the flow. AdvDiffusionSLCN would be compiled again for each new step."""
    heat.upstream, heat.dt = new_variable(heat.mesh, 1, heat.u.degree), changing(1.0)
    return (heat.u.sym[0] - heat.upstream.sym[0]) / coefficient(heat, heat.dt)

def advect_and_diffuse(heat, velocity, dt):
    """Takes each node's temperature from upstream, and lets it diffuse by an implicit step."""
    if dt == 0.0:
        return
    nodes = nodes_of(heat.mesh, heat.u.degree)[node_numbers(heat.u)]
    heat.upstream.data[...] = evaluate(heat.u.sym, carried_along(velocity, nodes, -dt))
    set_changing(heat.dt, dt)
    solve(heat)

def least_spacing(mesh):
    vertices = mesh.vertices.reshape(*mesh.cells[::-1] + 1, mesh.dim)
    return min(np.linalg.norm(np.diff(vertices, axis=axis), axis=-1).min() for axis in range(mesh.dim)) / mesh.order

def crossing_time(mesh, velocity, norm=2):
    """The time in which the fastest flow goes from one node to the next."""
    speed = np.linalg.norm(evaluate(velocity, nodes_of(mesh)), norm, axis=1).max()
    return float(least_spacing(mesh) / speed) if speed else math.inf

def diffusion_time(mesh, diffusivity):
    fastest = evaluate(diffusivity, position_of(mesh, quadrature(mesh)[0])).max()
    return float(least_spacing(mesh) ** 2 / fastest) if fastest else math.inf

def follow_surface(mesh, velocity, dt, up):
    """Lets the top follow the flow, with upwind slopes, and stretches each column to meet it."""
    def columns(rows):
        return np.moveaxis(rows.reshape(*mesh.cells + 1, mesh.dim, order="F"), up, 0)
    vertices, speed = columns(mesh.vertices.copy()), columns(evaluate(velocity, mesh.vertices))[-1]
    top, base, rate = vertices[-1], vertices[0, ..., up].copy(), speed[..., up].copy()
    across = [axis for axis in range(mesh.dim) if axis != up]
    for i, axis in enumerate(across):
        slopes = np.diff(top[..., up], axis=i) / np.diff(top[..., axis], axis=i)
        slopes = np.pad(slopes, [(1, 1) if other == axis else (0, 0) for other in across])
        rate -= speed[..., axis] * np.where(speed[..., axis] > 0.0, np.delete(slopes, -1, i), np.delete(slopes, 0, i))
    vertices[..., up] += dt * rate / (top[..., up] - base) * (vertices[..., up] - base)
    move_mesh(mesh, np.moveaxis(vertices, 0, up).reshape(-1, mesh.dim, order="F"))

def velocity_rms(velocity):
    square, size = integrate((velocity.sym.dot(velocity.sym), 1.0), velocity.mesh)
    return math.sqrt(square / size)

def save_checkpoint(folder, state, step, time, dt, solved=True):
    """Saves Underworld's own files for ParaView, and all of the state in one more for a restart."""
    if (latest_checkpoint(folder) or {}).get("step") == step:
        return
    if uw.mpi.rank == 0:
        Path(folder).mkdir(parents=True, exist_ok=True)
    uw.mpi.barrier()
    arrays = {}
    for name, one in state.items():
        if isinstance(one, uw.discretisation.Mesh):
            arrays[name] = one.vertices
            variables = [other for other in state.values() if hasattr(other, "degree") and getattr(other, "mesh", None) is one]
            carried = [other for other in state.values() if isinstance(other, uw.swarm.SwarmVariable) and other.swarm.mesh is one]
            proxies = [other.sym[0].meshvar() for other in carried]
            one.write_timestep(name, step, outputPath=folder, meshVars=variables + proxies, meshUpdates=True)
        elif isinstance(one, uw.swarm.Swarm):
            arrays[name] = np.hstack([all_particles(one), *all_carried(one)])
        elif isinstance(one, np.ndarray):
            arrays[name] = one
        elif not isinstance(one, uw.swarm.SwarmVariable):
            arrays[name] = all_rows(one)
    # A checkpoint counts only once all of its files are whole.
    if uw.mpi.rank == 0:
        np.savez(Path(folder, f"state.{step:05d}.npz"), **{f"state.{name}": rows for name, rows in arrays.items()})
        note = Path(folder, "latest.json.part")
        note.write_text(json.dumps({"step": step, "time": time, "dt": dt, "solved": solved}))
        note.replace(Path(folder, "latest.json"))

def load_checkpoint(folder, state):
    """Replaces the state with that of the latest checkpoint, and gives its step, time and dt."""
    latest = latest_checkpoint(folder)
    uw.pprint(f"Restarting from step {latest['step']}. To start afresh, delete {folder}.")
    arrays = np.load(Path(folder, f"state.{latest['step']:05d}.npz"))
    for name, one in state.items():
        rows = arrays.get(f"state.{name}")
        if isinstance(one, uw.discretisation.Mesh):
            if rows.shape != one.vertices.shape:
                raise ValueError(f"The checkpoint is of another mesh. To start afresh, delete {folder}.")
            if not np.array_equal(rows, one.vertices):
                move_mesh(one, rows)
        elif isinstance(one, uw.swarm.Swarm):
            sizes = [one.mesh.dim, *(variable.num_components for variable in one.carried.values())]
            points, *carried = np.hsplit(rows, np.cumsum(sizes)[:-1])
            set_particles(one, points, carried)
        elif isinstance(one, np.ndarray):
            one[...] = rows
        elif not isinstance(one, uw.swarm.SwarmVariable):
            set_rows(one, rows)
    return latest["step"], latest["time"], latest["dt"]
`;
