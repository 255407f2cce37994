// Python that a script defines for particles. Underworld 3.0 holds them inside the box as it was first made, and has no
// population control.

export const SWARM_HELPERS = `
def new_swarm(mesh, sizes):
    """A swarm must have all of its variables before it has any particles."""
    swarm = uw.swarm.Swarm(mesh)
    swarm.carried = {}
    for name, size in sizes.items():
        shape = {"size": size} if size in (1, mesh.dim) else {"size": (1, size), "vtype": uw.VarType.MATRIX}
        variable = swarm.carried[name] = uw.swarm.SwarmVariable(name, swarm, **shape)
        variable.storage = float
        variable._meshVar.sym[0].meshvar().particles = variable
    return swarm

def is_inside(mesh, points):
    at = locate(mesh, points)
    return ((at > -1e-9) & (at < mesh.cells + 1e-9)).all(axis=1)

def all_carried(swarm):
    return [all_particles(swarm, variable) for variable in swarm.carried.values()]

def set_particles(swarm, points, carried=()):
    """Replaces the particles of all processes. Those that are outside the mesh are dropped."""
    mesh = swarm.mesh
    own = is_inside(mesh, points)
    if uw.mpi.size > 1:
        own &= np.isin(numbered(mesh, 0, points), mesh.own_cells)
    swarm.dm.finalizeFieldRegister()
    swarm.dm.setLocalSizes(int(own.sum()), 0)
    set_particle_rows(swarm, swarm._particle_coordinates, points[own])
    set_particle_rows(swarm, swarm._rank_var, np.full((own.sum(), 1), uw.mpi.rank))
    for variable, rows in zip(swarm.carried.values(), carried):
        set_particle_rows(swarm, variable, rows[own])

def scatter_particles(swarm, count):
    """Spreads so many particles evenly through each element, by a Halton sequence."""
    mesh = swarm.mesh
    corners = np.repeat(lattice(mesh, 0) - 0.5, count, axis=0)
    offsets = Halton(mesh.dim, scramble=False).random(len(corners) + 1)[1:]
    set_particles(swarm, position_of(mesh, corners + offsets))

def for_particles(swarm, rows):
    """A function that has a row for each of the points that a swarm was given."""
    given = swarm.given if len(rows) == len(swarm.given) else swarm.given[is_inside(swarm.mesh, swarm.given)]
    def column(i):
        return lambda *at: rows[KDTree(given).query(np.column_stack(at))[1], i]
    along = axes.base_scalars()[:swarm.mesh.dim]
    return joined([numeric("data", column(i))(*along) for i in range(rows.shape[1])])

def nodes_within(swarm, test):
    """The nodes whose elements hold no particle that fails the test."""
    mesh, points = swarm.mesh, all_particles(swarm)
    failing = lattice(mesh, 0)[numbered(mesh, 0, points[evaluate(test, points)[:, 0] == 0])]
    nodes = np.ones(node_counts(mesh, mesh.order).prod(), dtype=bool)
    nodes[basis(mesh, mesh.order, failing).indices] = False
    return nodes

def carried_along(velocity, points, dt, order=2):
    """Where the flow takes points, by a Runge-Kutta method."""
    first = evaluate(velocity, points)
    if order == 1:
        return points + dt * first
    second = evaluate(velocity, points + dt / 2 * first)
    if order == 2:
        return points + dt * second
    third = evaluate(velocity, points + dt / 2 * second)
    return points + dt / 6 * (first + 2 * second + 2 * third + evaluate(velocity, points + dt * third))

def new_trend(mesh):
    """For each node, the velocity of the last step, how that had changed, and the step's length."""
    if not hasattr(mesh, "midway"):
        mesh.midway = new_variable(mesh, mesh.dim, 2)
    return np.zeros((node_counts(mesh, 2).prod(), 2 * mesh.dim + 1))

def halfway(mesh, velocity, trend, dt):
    """The velocity half a step ahead, by Adams and Bashforth's rule, unless the flow swings to and fro."""
    now = evaluate(velocity, nodes_of(mesh, 2))
    before, last_change, last_dt = *np.hsplit(trend[:, :-1], 2), trend[0, -1]
    change = now - before if last_dt else 0.0 * now
    is_steady = np.vdot(change, last_change) >= 0.0 and np.linalg.norm(change) < np.linalg.norm(now) / 2
    set_rows(mesh.midway, now + change * min(dt / last_dt / 2, 1.0) if last_dt and is_steady else now)
    trend[...] = np.column_stack([now, change, np.full(len(now), dt)])
    return mesh.midway.sym

def advect_particles(swarm, velocity, dt, order=2):
    moved = carried_along(velocity, particle_rows(swarm), dt, order)
    set_particles(swarm, np.concatenate(uw.mpi.comm.allgather(moved)), all_carried(swarm))

def repopulate(swarm, count):
    """Refills elements that are half empty with copies of the nearest particles, and thins crowded ones."""
    mesh, points = swarm.mesh, all_particles(swarm)
    cells = numbered(mesh, 0, points)
    held = np.bincount(cells, minlength=mesh.cells.prod())
    corners = np.repeat(lattice(mesh, 0) - 0.5, np.where(2 * held < count, count - held, 0), axis=0)
    added = position_of(mesh, corners + np.random.default_rng(len(points)).random(corners.shape))
    # The lots go by position, so that the order of the particles does not count.
    lots = np.sin(locate(mesh, points) @ (12.9898, 78.233, 37.719)[:mesh.dim]) * 437.585 % 1.0
    kept = np.flatnonzero((held[cells] <= 3 * count) | (lots * held[cells] < 2 * count))
    sources = np.concatenate([kept, KDTree(points).query(added)[1]])
    set_particles(swarm, np.vstack([points[kept], added]), [rows[sources] for rows in all_carried(swarm)])
`;
