// Shorthand for this folder's tests.
import { read } from '../../testing.ts';
import type { Imported } from '../../types.ts';

/** A scaled model `M` of 40 km along each axis, whose top is at 0. Gauss particles lie where Underworld's do. */
const modelScript = (code: string, resolution = [4, 4]): string => `from underworld import UWGeodynamics as GEO
u = GEO.u; km = u.km; S = GEO.shapes
for name, scale in dict(length=40*km, time=1e6*u.year, mass=1e38*u.kg, temperature=1000*u.K).items():
    GEO.scaling_coefficients[f"[{name}]"] = scale
sideways = ${resolution.length - 1}
M = GEO.Model(elementRes=(${resolution}), minCoord=(0*km,)*sideways + (-40*km,), maxCoord=(40*km,)*sideways + (0*km,),
              gravity=(0.,)*sideways + (-10*u.m/u.s**2,))
M.swarm = uw.swarm.Swarm(M.mesh)
M.swarm.populate_using_layout(uw.swarm.layouts.PerCellGaussLayout(M.swarm, 3))
M._initialize()
${code}`;

export const readModel = (code: string, resolution?: number[]): Imported => read(modelScript(code, resolution));
