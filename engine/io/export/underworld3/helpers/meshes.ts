// Python that a script defines to read and fill variables. Underworld 3.0's own evaluation smooths gradients, is
// approximate on the walls and simplifies each expression first. A box is a lattice, so these interpolate in that.

export const MESH_HELPERS = `
def box_mesh(resolution, low, high, order=1):
    """A box of quadrilaterals or bricks, with its nodes also numbered along x, then y, then z."""
    mesh = uw.meshing.StructuredQuadBox(elementRes=resolution, minCoords=low, maxCoords=high, qdegree=2)
    mesh.cells, mesh.low, mesh.high = np.array(resolution), np.array(low), np.array(high)
    mesh.order, mesh.is_deformed, mesh.numbers = order, False, {}
    mesh.vertices = mesh.low + lattice(mesh, 1) * ((mesh.high - mesh.low) / mesh.cells)
    mesh.own_vertices = numbered(mesh, 1, mesh.X.coords)
    mesh.own_cells = numbered(mesh, 0, mesh._centroids)
    return mesh

def regular_copy(mesh):
    return box_mesh(*(tuple(one.tolist()) for one in (mesh.cells, mesh.low, mesh.high)), mesh.order)

def node_counts(mesh, degree):
    return mesh.cells * degree + 1 if degree else mesh.cells

def lattice(mesh, degree):
    """Where the nodes of a degree are, counted in elements. Those of degree 0 are the centres."""
    counts = node_counts(mesh, degree)
    index = np.column_stack(np.unravel_index(np.arange(counts.prod()), counts, order="F"))
    return index / degree if degree else index + 0.5

def basis(mesh, degree, at, along=None):
    """The matrix that takes values at nodes to values, or slopes, at places in the lattice."""
    cell = np.clip(np.floor(at), 0, mesh.cells - 1).astype(int)
    s, one = at - cell, np.ones_like(at)
    shapes = [[one], [1 - s, s], [(1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)]][degree]
    slopes = [[0 * one], [-one, one], [4 * s - 3, 4 - 8 * s, 4 * s - 1]][degree]
    counts, weights, nodes = node_counts(mesh, degree), [], []
    for corner in np.ndindex(*[degree + 1] * mesh.dim):
        factors = [(slopes if axis == along else shapes)[k][:, axis] for axis, k in enumerate(corner)]
        weights.append(math.prod(factors))
        nodes.append(np.ravel_multi_index((cell * max(degree, 1) + corner).T, counts, order="F"))
    rows = (np.ravel(weights, "F"), np.ravel(nodes, "F"), np.arange(len(at) + 1) * len(nodes))
    return csr_matrix(rows, shape=(len(at), counts.prod()))

def position_of(mesh, at):
    if not mesh.is_deformed:
        return mesh.low + at * ((mesh.high - mesh.low) / mesh.cells)
    return basis(mesh, 1, at) @ mesh.vertices

def tangents(mesh, at):
    """For each place, a row for each axis of the lattice."""
    if not mesh.is_deformed:
        return np.tile(np.diag((mesh.high - mesh.low) / mesh.cells), (len(at), 1, 1))
    return np.stack([basis(mesh, 1, at, axis) @ mesh.vertices for axis in range(mesh.dim)], axis=1)

def locate(mesh, points):
    """Where points are in the lattice. In a deformed mesh, Newton's method finds that."""
    if not mesh.is_deformed:
        return (points - mesh.low) / (mesh.high - mesh.low) * mesh.cells
    centres = lattice(mesh, 0)
    at = centres[KDTree(position_of(mesh, centres)).query(points)[1]]
    moving = np.arange(len(points))
    for attempt in range(50):
        if len(moving) == 0:
            break
        gap = points[moving] - position_of(mesh, at[moving])
        move = np.linalg.solve(tangents(mesh, at[moving]).transpose(0, 2, 1), gap[..., None])[..., 0]
        at[moving] += np.clip(move, -1.0, 1.0)
        moving = moving[np.abs(move).max(axis=1) > 1e-8]
    return at

def numbered(mesh, degree, points):
    at = locate(mesh, np.array(points))
    index = np.rint(at * degree) if degree else np.clip(np.floor(at), 0, mesh.cells - 1)
    return np.ravel_multi_index(index.astype(int).T, node_counts(mesh, degree), order="F")

def node_numbers(variable):
    mesh, degree = variable.mesh, variable.degree
    if degree not in mesh.numbers:
        mesh.numbers[degree] = numbered(mesh, degree, variable.coords)
    return mesh.numbers[degree]

def nodes_of(mesh, degree=None):
    return position_of(mesh, lattice(mesh, mesh.order if degree is None else degree))

def all_rows(variable):
    """A mesh variable's values on all processes, in the order of the lattice."""
    rows = np.zeros((node_counts(variable.mesh, variable.degree).prod(), variable.num_components))
    for numbers, values in uw.mpi.comm.allgather((node_numbers(variable), np.array(variable.data))):
        rows[numbers] = values
    return rows

def set_rows(variable, rows):
    variable.data[...] = rows[node_numbers(variable)]

def particle_rows(swarm, name="DMSwarmPIC_coor", size=None):
    """The positions of this process's particles, or what they carry under a name."""
    rows = np.zeros((max(swarm.local_size, 0), size or swarm.mesh.dim))
    if len(rows):
        rows[...] = swarm.dm.getField(name).reshape(rows.shape)
        swarm.dm.restoreField(name)
    return rows

def all_particles(swarm, variable=None):
    which = () if variable is None else (variable.clean_name, variable.num_components)
    return np.concatenate(uw.mpi.comm.allgather(particle_rows(swarm, *which)))

def set_particle_rows(swarm, variable, rows):
    if len(rows):
        swarm.dm.getField(variable.clean_name).reshape(rows.shape)[...] = rows
        swarm.dm.restoreField(variable.clean_name)
    variable._canonical_data = None
    variable._update()

def operation_of(kind, count, known={}):
    if (kind, count) not in known:
        symbols = sympy.symbols(f"a:{count}")
        if hasattr(kind, "_imp_"):
            known[kind, count] = kind._imp_
        elif kind is sympy.Xor:
            known[kind, count] = lambda *tests: sum(tests) % 2 == 1
        else:
            known[kind, count] = sympy.lambdify(symbols, kind(*symbols), ["scipy", "numpy"])
    return known[kind, count]

def evaluate(function, points):
    """A function's values, with a row for each point. All processes must call it together."""
    points = np.array(points, dtype=float, ndmin=2)
    place = cache(lambda mesh: np.clip(locate(mesh, points), 0, mesh.cells))

    @cache
    def nearest(swarm):
        particles = all_particles(swarm)
        return slice(None) if np.array_equal(particles, points) else KDTree(particles).query(points)[1]

    @cache
    def read(variable, is_gradient):
        if hasattr(variable, "particles"):
            swarm = variable.particles.swarm
            return all_particles(swarm, variable.particles)[nearest(swarm)]
        mesh, rows, at = variable.mesh, all_rows(variable), place(variable.mesh)
        if not is_gradient:
            return basis(mesh, variable.degree, at) @ rows
        slopes = [basis(mesh, variable.degree, at, axis) @ rows for axis in range(mesh.dim)]
        return np.linalg.solve(tangents(mesh, at), np.stack(slopes, axis=1))

    @cache
    def values(term):
        if term in axes.base_scalars():
            return points[:, axes.base_scalars().index(term)]
        if hasattr(term, "diffindex"):
            return read(term.meshvar(), True)[:, term.diffindex, term.component]
        if hasattr(term, "meshvar"):
            return read(term.meshvar(), False)[:, term.component]
        if term.args:
            return operation_of(term.func, len(term.args))(*map(values, term.args))
        number = complex(present.get(term, term) if isinstance(term, sympy.Expr) else bool(term))
        return np.full(len(points), number.real if number.imag == 0 else math.nan)

    with np.errstate(all="ignore"):
        columns = np.column_stack([values(part) for part in parts_of(function)]).astype(float)
    # These refer to one another, and would hold on to their arrays.
    for kept in (place, nearest, read, values):
        kept.cache_clear()
    return columns

def wall_nodes(mesh, *walls):
    """A set of nodes is a mask. Each wall is an axis, with 0 for its low side or 1 for its high side."""
    at = lattice(mesh, mesh.order)
    return sum((at[:, axis] == side * mesh.cells[axis] for axis, side in walls), np.zeros(len(at))) > 0

def within(mesh, nodes, at):
    """Whether places in the lattice lie on a set's nodes, or between them."""
    return abs(basis(mesh, mesh.order, at)) @ (1.0 - nodes) < 1e-9

def store(variable, function, on=None):
    """Fills a mesh variable or a swarm variable with a function's values."""
    if isinstance(variable, uw.swarm.SwarmVariable):
        values = evaluate(function, particle_rows(variable.swarm))
        values = np.broadcast_to(values, (len(values), variable.num_components))
        return set_particle_rows(variable.swarm, variable, values.astype(variable.storage))
    mesh = variable.mesh
    at = lattice(mesh, variable.degree)[node_numbers(variable)]
    chosen = slice(None) if on is None else within(mesh, on, at)
    rows = np.array(variable.data)
    rows[chosen] = evaluate(function, position_of(mesh, at[chosen]))
    variable.data[...] = rows

def new_variable(mesh, size, degree, continuous=True):
    """A variable of the script's own. Underworld tells them apart by name."""
    name = f"work_{len(mesh.vars)}_"
    shape = {"num_components": size} if size in (1, mesh.dim) else {"num_components": (1, size), "vtype": uw.VarType.MATRIX}
    return uw.discretisation.MeshVariable(name, mesh, degree=degree, continuous=continuous and degree > 0, **shape)

def from_rows(mesh, degree, rows):
    """A function that has these values at the nodes, which are numbered along x, then y, then z."""
    variable = new_variable(mesh, rows.shape[1], degree)
    set_rows(variable, rows)
    return joined(list(variable.sym))

def frozen(function):
    """A mesh variable as it is now."""
    variable = parts_of(function)[0].meshvar()
    return from_rows(variable.mesh, variable.degree, all_rows(variable))

def move_mesh(mesh, vertices):
    """Variables keep their values at the nodes."""
    mesh.vertices, mesh.is_deformed = vertices, True
    mesh._deform_mesh(vertices[mesh.own_vertices])
    mesh.dm_hierarchy[-1].setCoordinatesLocal(mesh.dm.getCoordinatesLocal())

def reset_mesh(mesh):
    move_mesh(mesh, mesh.low + lattice(mesh, 1) * ((mesh.high - mesh.low) / mesh.cells))

def quadrature(mesh, wall=None):
    """Gauss points in the lattice and their weights, through the mesh or on one wall."""
    offsets, weights = np.polynomial.legendre.leggauss(1 + 2 * mesh.order)
    along = [np.add.outer(np.arange(count), (offsets + 1) / 2).ravel() for count in mesh.cells]
    shares = [np.tile(weights / 2, count) for count in mesh.cells]
    if wall:
        along[wall[0]], shares[wall[0]] = [1.0 * wall[1] * mesh.cells[wall[0]]], [1.0]
    at = np.column_stack([one.ravel() for one in np.meshgrid(*along)])
    edges = np.delete(tangents(mesh, at), wall[0] if wall else [], axis=1)
    sizes = np.sqrt(np.linalg.det(edges @ edges.transpose(0, 2, 1)))
    return at, sizes * math.prod(np.meshgrid(*shares)).ravel()

def integrate(function, mesh, nodes=None):
    """Over a mesh, or over those faces of its walls whose nodes are all in a set."""
    total = np.zeros(len(parts_of(function)))
    for wall in [None] if nodes is None else np.ndindex(mesh.dim, 2):
        at, weights = quadrature(mesh, wall)
        chosen = slice(None) if nodes is None else within(mesh, nodes, at)
        if len(at[chosen]):
            total += weights[chosen] @ evaluate(function, position_of(mesh, at[chosen]))
    return total

def at_extreme(pick, ranking, function, points):
    """A function's values at the point that np.nanargmin or np.nanargmax picks."""
    return evaluate(function, points)[pick(evaluate(ranking, points))]

def project(variable, function, least_squares=False):
    """Fits a mesh variable to a function's values inside the elements."""
    mesh = variable.mesh
    at, weights = quadrature(mesh)
    shapes = basis(mesh, variable.degree, at)
    weighted = shapes.T.multiply(weights).tocsr()
    loads = weighted @ evaluate(function, position_of(mesh, at))
    if least_squares:
        set_rows(variable, spsolve(weighted @ shapes, loads).reshape(loads.shape))
    else:
        set_rows(variable, loads / (weighted @ np.ones((len(at), 1))))

def weigh(pressure, density, gravity):
    """Fills a variable with the weight of the rock above, summed element by element as in UWGeodynamics."""
    mesh, (at, weights) = pressure.mesh, quadrature(pressure.mesh)
    shapes, centres = basis(mesh, 1, at).T, lattice(mesh, 0)
    def at_nodes(values):
        return shapes @ (weights * values) / (shapes @ weights)
    tops = centres + np.eye(mesh.dim)[-1] / 2
    on_top = basis(mesh, 1, tops) @ at_nodes(evaluate(density, position_of(mesh, at))[:, 0])
    heights = tangents(mesh, centres)[:, -1, -1].reshape(mesh.cells[-1], -1)[::-1]
    spans = (heights + np.pad(heights[:-1], ((1, 0), (0, 0)))) / 2
    loads = np.cumsum(abs(gravity) * on_top.reshape(heights.shape)[::-1] * spans, axis=0)[::-1]
    nodal = at_nodes(basis(mesh, 0, at) @ loads.ravel())
    set_rows(pressure, basis(mesh, 1, lattice(mesh, pressure.degree)) @ nodal[:, None])
`;
