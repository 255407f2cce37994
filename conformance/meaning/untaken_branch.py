# Underworld tries every branch at one point, so it raises here.
import underworld as uw
from underworld import function as fn
mesh = uw.mesh.FeMesh_Cartesian(elementRes=(4, 4))
y = fn.input()[1]
out = fn.branching.conditional([(y > 5., fn.exception.SafeMaths(1./(y - y))), (True, 2.)])
