import math
import numpy as np
import underworld as uw
from underworld import function as fn

mesh = uw.mesh.FeMesh_Cartesian(elementRes=(4, 2), minCoord=(0., -0.5), maxCoord=(2., 1.))
swarm = uw.swarm.Swarm(mesh)
swarm.populate_using_layout(uw.swarm.layouts.PerCellGaussLayout(swarm, 1))
T = mesh.add_variable(1)
V = mesh.add_variable(2)
M = swarm.add_variable('int', 1)
T.data[:] = 0.
V.data[:] = 0.
M.data[:] = 0
x, y = mesh.data[:, 0], mesh.data[:, 1]
