// Python that a script defines so that it does under MPI what it does in serial.

const own_nodes = `def own_nodes(place):
    """The nodes of a mesh or an index set, less those that this process borrows from another."""
    mesh = place if isinstance(place, uw.mesh.FeMesh) else place.object
    nodes = np.arange(mesh.nodesLocal) if place is mesh else place.data
    return uw.mesh.FeMesh_IndexSet(mesh, 0, mesh.nodesDomain, nodes[nodes < mesh.nodesLocal])`;

const at_nodes = `def at_nodes(function, place, size):
    """Evaluates at nodes, though a submesh's variables have no values at borrowed ones."""
    if uw.mpi.size == 1:
        return function.evaluate(place)
    own = own_nodes(place)
    shared = own.object.add_variable(size)
    if len(own):
        shared.data[own.data] = function.evaluate(own)
    shared.syncronise()
    return shared.data.copy() if place is own.object else shared.data[place.data]`;

const from_other_mesh = `def from_other_mesh(function, place):
    """Evaluates at nodes or particles, each on whichever process holds the function there."""
    if uw.mpi.size == 1:
        return function.evaluate(place)
    is_set = isinstance(place, uw.mesh.FeMesh_IndexSet)
    parts = uw.mpi.comm.allgather(place.object.data[place.data] if is_set else place.data)
    values = uw.mpi.comm.bcast(function.evaluate_global(np.vstack(parts)))
    return np.split(values, np.cumsum([len(part) for part in parts]))[uw.mpi.rank]`;

const brought_to = `def brought_to(place, function):
    """Under MPI, a function of another mesh's variables as a variable of this mesh or swarm."""
    if uw.mpi.size == 1:
        return function
    place = place.object if isinstance(place, uw.mesh.FeMesh_IndexSet) else place
    values = from_other_mesh(function, place)
    if isinstance(place, uw.mesh.FeMesh):
        variable = place.add_variable(values.shape[1])
    else:
        variable = place.add_variable("double", values.shape[1])
    variable.data[:] = values
    return variable > 0.5 if values.dtype == bool else variable`;

const at_gauss_points = `def at_gauss_points(mesh, function):
    """Under MPI, a function of another mesh's variables where this mesh's integrals need it."""
    if uw.mpi.size == 1:
        return function
    points = keep_alive(uw.swarm.Swarm(mesh))
    count = 3 if mesh.elementType == "Q1" else 5
    points.populate_using_layout(uw.swarm.layouts.PerCellGaussLayout(points, count))
    return brought_to(points, function)`;

const value_at = `def value_at(function, point):
    """A function's value at a point, which the process that holds it tells to the others."""
    return uw.mpi.comm.bcast(function.evaluate_global(point))[0]`;

const own_rows = `def own_rows(rows, swarm):
    """This process's part of an array that has a row for each particle, element after element."""
    mesh = swarm.mesh
    by_element = rows.reshape(mesh.elementsGlobal, -1)
    return by_element[mesh.data_elgId[:mesh.elementsLocal]].reshape(-1, rows.shape[1])`;

export const PARALLEL_HELPERS = {
  own_nodes,
  at_nodes,
  from_other_mesh,
  brought_to,
  at_gauss_points,
  value_at,
  own_rows,
};
