# An unused third coordinate in a 2D script.
import numpy as np
import underworld as uw
from underworld import function as fn
mesh = uw.mesh.FeMesh_Cartesian(elementRes=(4, 4), minCoord=(0., 0.), maxCoord=(1., 1.))
z = fn.input()[2]
out = 2.*fn.input()[0]
