# A length over a length is a pure number.
import numpy as np
from underworld import UWGeodynamics as GEO, function as fn
u = GEO.UnitRegistry
km = u.kilometer
GEO.scaling_coefficients["[length]"] = 10.*km
GEO.scaling_coefficients["[time]"] = 1.*u.megayear
GEO.scaling_coefficients["[mass]"] = 1e21*u.pascal*u.second*10.*km*1.*u.megayear
Model = GEO.Model(elementRes=(4, 8), minCoord=(0.*km, -6.*km), maxCoord=(8.*km, 2.*km), gravity=(0., -10.*u.meter/u.second**2))
air = Model.add_material(name="air", shape=GEO.shapes.Layer(top=Model.top, bottom=0.*km))
rock = Model.add_material(name="rock", shape=GEO.shapes.Layer(top=0.*km, bottom=Model.bottom))
air.density = 1.*u.kilogram/u.meter**3
rock.density = 3000.*u.kilogram/u.meter**3
air.viscosity = 1e19*u.pascal*u.second
rock.viscosity = 1e24*u.pascal*u.second
stripes = np.sin(GEO.dimensionalise(Model.swarm.data[:, 1], km)/(3.*km))
Model.materialField.data[stripes < -0.9] = air.index
out = Model.materialField
