// Python that a script defines for the fields of an initial state that are not functions in Underworld.
// A result holds on to its solver: freeing one takes all processes at once, and they do not collect garbage in step.

const steady_temperature = `def steady_temperature(mesh, diffusivity, heating, expansivity, reference, flux, rows):
    """Steady conduction, with each row's temperature fixed on its nodes."""
    temperature = mesh.add_variable(1)
    temperature.data[:] = 0.0
    fixed = mesh.specialSets["Empty"]
    for nodes, value in rows:
        fixed += nodes
        own = own_nodes(nodes)
        if len(own):
            temperature.data[own.data] = fn.Function.convert(value).evaluate(own)
    temperature.syncronise()
    conditions = [uw.conditions.DirichletCondition(temperature, (fixed,))]
    if flux != 0.0:
        base = mesh.specialSets["MinJ_VertexSet" if mesh.dim == 2 else "MinK_VertexSet"]
        conditions.append(uw.conditions.NeumannCondition(temperature, (base,), flux))
    expansion = (temperature - reference) * expansivity
    source = fn.Function.convert(heating) / (1.0 - expansion)
    heat = uw.systems.SteadyStateHeat(temperature, diffusivity, source, conditions=conditions)
    solver = temperature.solver = uw.systems.Solver(heat)
    solver.options.EnergySolver.ksp_rtol = 1e-12
    solver.solve(nonLinearIterate=True, nonLinearTolerance=1e-10)
    return temperature`;

const overburden = `def overburden(mesh, density, gravity, smooth=False):
    """The weight of the rock above each node."""
    from underworld.UWGeodynamics import Lithostatic_pressure
    from underworld.UWGeodynamics._utils import PressureSmoother
    pressure = mesh.add_variable(1)
    pressure.solver = Lithostatic_pressure(mesh, fn.Function.convert(density), abs(gravity))
    pressure.data[:] = pressure.solver.evaluate(mesh)
    if not smooth:
        return pressure
    centres = mesh.subMesh.add_variable(1)
    centres.data[:] = pressure.evaluate(mesh.subMesh)
    centres.source, centres.solver = pressure, PressureSmoother(mesh, centres)
    centres.solver.smooth()
    return centres`;

const recompute = `def recompute(field):
    """Works a steady temperature or an overburden out again, from what its variables hold now."""
    if hasattr(field, "source"):
        recompute(field.source)
        field.data[:] = field.source.evaluate(field.mesh)
        field.solver.smooth()
    elif isinstance(field.solver, fn.Function):
        nodes = field.solver._lithoPressure2D() if field.mesh.dim == 2 else field.solver._lithoPressure3D()
        field.data[:] = nodes.data
    else:
        field.solver.solve(nonLinearIterate=True, nonLinearTolerance=1e-10)`;

const nodes_within = `def nodes_within(swarm, test):
    """The nodes whose elements hold no particle that fails the test."""
    mesh = swarm.mesh
    failing = swarm.owningCell.data[test.evaluate(swarm) == 0] if swarm.particleLocalCount else []
    mixed = np.concatenate(uw.mpi.comm.allgather(np.unique(mesh.data_elementNodes[failing])))
    nodes = mesh.specialSets["Empty"]
    nodes.add(np.flatnonzero(~np.isin(mesh.data_nodegId, mixed)))
    return nodes`;

export const FIELD_HELPERS = { steady_temperature, overburden, recompute, nodes_within };
