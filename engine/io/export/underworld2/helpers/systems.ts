// Python that a script defines for what Underworld's systems lack.

const merged = `def merged(*conditions):
    """A system takes one condition of each kind, so this joins those that are alike."""
    variable = conditions[0].variable
    joined = []
    for kind in (uw.conditions.DirichletCondition, uw.conditions.NeumannCondition):
        alike = [condition for condition in conditions if isinstance(condition, kind)]
        sets = [variable.mesh.specialSets["Empty"] for _ in range(variable.nodeDofCount)]
        fluxes = []
        for condition in alike:
            inside = variable.mesh.add_variable(1)
            inside.data[:] = 0.0
            for i, nodes in enumerate(condition.indexSetsPerDof):
                if nodes is not None:
                    sets[i] += nodes
                    inside.data[nodes.data] = 1.0
            if kind is uw.conditions.NeumannCondition:
                acts = tuple(float(nodes is not None) for nodes in condition.indexSetsPerDof)
                on_face = fn.branching.conditional([(inside > 0.999, 1.0), (True, 0.0)])
                fluxes.append(on_face * condition.fn_flux * acts)
        if alike:
            options = [sum(fluxes[1:], fluxes[0])] if fluxes else []
            joined.append(keep_alive(kind(variable, sets, *options)))
    return joined`;

const pressure_datum = `def pressure_datum(mesh, pressure, wall=None):
    """A function that takes away the pressure's mean over a wall, or else over the whole mesh."""
    over = {"integrationType": "surface", "surfaceIndexSet": mesh.specialSets[wall]} if wall else {}
    integral = uw.utils.Integral((pressure, 1.0), mesh, **over)

    def level():
        total, size = integral.evaluate()
        pressure.data[:] -= total / size

    return level`;

const no_swarm = `def no_swarm():
    """Darcy flow looks at its Voronoi swarm's cells even when it is to use Gauss points."""
    return type("NoSwarm", (tuple,), {"owningCell": np.zeros(0)})()`;

export const SYSTEM_HELPERS = { merged, pressure_datum, no_swarm };
