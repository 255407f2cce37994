// Python that a script defines for what Underworld's systems lack.

const merged = `def merged(*conditions):
    """A system takes one condition of each kind, so this joins those that are alike."""
    variable = conditions[0].variable
    empty = variable.mesh.specialSets["Empty"]

    def union(sets):
        return sum((nodes for nodes in sets if nodes is not None), empty)

    def sets_of(alike):
        return [union(sets) for sets in zip(*(one.indexSetsPerDof for one in alike))]

    def flux_of(one):
        inside = variable.mesh.add_variable(1)
        inside.data[:] = 0.0
        inside.data[union(one.indexSetsPerDof).data] = 1.0
        acts = tuple(float(nodes is not None) for nodes in one.indexSetsPerDof)
        return fn.branching.conditional([(inside > 0.999, 1.0), (True, 0.0)]) * one.fn_flux * acts

    fixed = [one for one in conditions if isinstance(one, uw.conditions.DirichletCondition)]
    fluxes = [one for one in conditions if isinstance(one, uw.conditions.NeumannCondition)]
    if len(fixed) > 1:
        fixed = [uw.conditions.DirichletCondition(variable, sets_of(fixed))]
    if len(fluxes) > 1:
        total = sum((flux_of(one) for one in fluxes[1:]), flux_of(fluxes[0]))
        fluxes = [uw.conditions.NeumannCondition(variable, sets_of(fluxes), total)]
    return keep_alive(fixed + fluxes)`;

const pressure_datum = `def pressure_datum(mesh, pressure, wall=None):
    """A function that takes away the pressure's mean over a wall, or else over the whole mesh."""
    over = {"integrationType": "surface", "surfaceIndexSet": mesh.specialSets[wall]} if wall else {}
    integral = uw.utils.Integral((pressure, 1.0), mesh, **over)

    def level():
        total, size = integral.evaluate()
        pressure.data[:] -= total / size

    return level`;

const then_smoothed = `def then_smoothed(mesh, pressure, first=None):
    """A function that calls another, and then smooths the pressure as UWGeodynamics does."""
    from underworld.UWGeodynamics._utils import PressureSmoother
    smoother = PressureSmoother(mesh, pressure)

    def smooth():
        if first:
            first()
        smoother.smooth()

    return smooth`;

const no_swarm = `def no_swarm():
    """Darcy flow looks at its Voronoi swarm's cells even when it is to use Gauss points."""
    return type("NoSwarm", (tuple,), {"owningCell": np.zeros(0)})()`;

const allow_darcy_fluxes = `def allow_darcy_fluxes():
    """Darcy flow looks for the nodes of a flux under a name that they no longer have."""
    uw.conditions.NeumannCondition.indexSet = uw.conditions.NeumannCondition.indexSetsPerDof`;

export const SYSTEM_HELPERS = { merged, pressure_datum, then_smoothed, no_swarm, allow_darcy_fluxes };
