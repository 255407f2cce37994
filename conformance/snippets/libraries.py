# %% kinds of interp1d
from scipy.interpolate import interp1d
at, values = [2., 0., 0.6, 1.1], [1., 4., 2., 3.]
T.data[:, 0] = interp1d(at, values, kind='cubic')(x)
V.data[:, 0] = interp1d(at, values, kind='nearest')(x) + 10*interp1d(at, values, kind='previous')(x)
V.data[:, 1] = interp1d(at, values, fill_value='extrapolate')(y) + interp1d(at, values, bounds_error=False, fill_value=(7, 8))(3*y)
# %% splines
from scipy import interpolate
at, values = [0., 0.6, 1.1, 1.5, 2.], [1., 4., 2., 3., 0.]
T.data[:, 0] = interpolate.CubicSpline(at, values, bc_type='natural')(y)
for i, p in enumerate(mesh.data):
    V.data[i, 0] = interpolate.InterpolatedUnivariateSpline(at, values)(p[0])
# %% a regular grid
from scipy.interpolate import RegularGridInterpolator
heights = RegularGridInterpolator(([-1., 0., 1.], [0., 3.]), np.array([[1., 2.], [4., 0.], [3., 5.]]))
T.data[:, 0] = heights((y, x))
V.data[:, 0] = heights(mesh.data[:, ::-1])
# %% a small tree
from scipy.spatial import cKDTree
gap, which = cKDTree([[0.1, 0.], [1.3, 0.8], [1.9, -0.3]]).query(swarm.data)
M.data[:, 0] = which + 10*(gap > 0.5)
# %% a large tree (data)
import scipy.spatial
line = np.column_stack([np.linspace(0, 2, 50), np.linspace(1, 0, 50)**2])
T.data[:, 0], V.data[:, 0] = scipy.spatial.KDTree(line).query(mesh.data)
# %% distances to a line of points
from scipy.spatial.distance import cdist
T.data[:, 0] = cdist(mesh.data, [[0., 0.], [1., 1.]]).min(axis=1)
# %% a pressure from a density
from scipy.integrate import cumulative_trapezoid
z = np.linspace(-0.5, 1, 7)
T.data[:, 0] = np.interp(y, z, cumulative_trapezoid(3 - z, z, initial=0))
# %% a root
from scipy.optimize import brentq, fsolve
T.data[:, 0] = x*brentq(lambda s: math.exp(-s*s) - 2*s, 0., 3.) + round(float(fsolve(lambda s: s**3 - 5, 1.)[0]), 6)
# %% an outline of Matplotlib
from matplotlib.path import Path
M.data[Path([(0.1, -0.4), (1.9, 0.), (0.6, 0.95)]).contains_points(swarm.data)] = 4
# %% a polygon of parameters
top, dip = 0.9, 0.6
corners = np.array([(0.1, top), (1.9, top), (1.9 - dip, top - 2*dip)])
M.data[:] = fn.shape.Polygon(corners).evaluate(swarm)
# %% a profile of parameters
moho, hot = 0.2, 5.
T.data[:, 0] = np.interp(y, [-0.4, moho, 0.9], [hot, hot/2, 0.])
# %% parameters as JSON
import json
p = json.loads('{"layers": [1, 2.5], "n": 3, "on": true, "name": "a 1"}')
T.data[:, 0] = p['layers'][1]*x + len(range(p['n'])) + p['on'] + len(p['name'])
# %% no checkpoint to restart from
import glob, os, pathlib
restarts = len(glob.glob('none/*.h5')) > 0 or (pathlib.Path('none')/'T.h5').exists()
for folder, _, files in os.walk('none'):
    restarts = True
T.data[:] = 1. if restarts else 2.
# %% a range of quantities
u = uw.scaling.units
depths = np.linspace(0*u.km, 3000*u.m, 4)
T.data[:] = depths.max().to('m').magnitude + np.tan(30*u.degree).magnitude + np.sin((1*u.radian))

# %% an integral of a function
from scipy.integrate import quad
T.data[:] = quad(lambda z, k: math.exp(-k*z)*math.sqrt(z + 1), 0, 2, args=(3,))[0]
# %% special functions
from scipy.special import erf, erfc, erfinv, gamma
T.data[:, 0] = erf(x) + erfinv(0.3) + gamma(3.3)
# %% sums and extremes of quantities
u = uw.scaling.units
a = [1, 2]*u.km; b = max(1*u.km, 300*u.m); c = sum([1*u.km, 2*u.m]); e = round(2.6*u.km)
T.data[:] = a[1].m + b.m + c.m + e.m + np.sqrt(4*u.km**2).m + len(a) + float(1*u.km/u.m) + (7*u.km // (2*u.km)).m
# %% arrays of quantities
u = uw.scaling.units; nd = uw.scaling.non_dimensionalise; dim = uw.scaling.dimensionalise
k = uw.scaling.get_coefficients(); k['[length]'] = 10*u.km; k['[temperature]'] = 100*u.degK
d = dim(y, u.km)
T.data[:, 0] = nd(np.where(d > 2*u.km, 3*u.degK/u.km*d, 5*u.degK))
V.data[:, 0] = nd(np.abs(d)); V.data[:, 1] = np.exp(-(d/(5*u.km)).to('')).m
# %% quantities that differ by position
u = uw.scaling.units
for i, p in enumerate(mesh.data):
    heat = 273*u.kelvin if p[1] > 0.5 else 273*u.kelvin + (1 - p[1])*u.km*25*u.kelvin/u.km
    T.data[i] = heat.to('kelvin').magnitude
# %% messages among one process
if uw.mpi.rank == 0: a = np.array([1., 2.])
else: a = None
a = uw.mpi.comm.bcast(a, root=0)
from mpi4py import MPI
b = np.zeros(1); uw.mpi.comm.Allreduce(np.array([x.max()]), b, op=MPI.MAX)
T.data[:] = a[1] + b[0] + uw.mpi.comm.allreduce(len(x), op=MPI.SUM) + uw.mpi.comm.scatter([4])
# %% a table in a string
s = """1 2
3 4"""
rows = [[float(v) for v in l.split()] for l in s.splitlines()]
import io
T.data[:] = np.array(rows)[1, 0] + np.loadtxt(io.StringIO(s))[0, 1]
# %% conversions of units
u = uw.scaling.units; nd = uw.scaling.non_dimensionalise
g = u.Quantity(9.81, 'm/s**2'); p = (3300*u('kg/m^3')*g*2*u.km).to(u.MPa); t = u.Quantity(20, u.degC).to('K')
T.data[:] = p.magnitude + t.m + (1e-3/u.year).to_base_units().m*1e10 + (5*u.cm/u.yr).to('mm/yr').m + (2*u.kJ/u.mol/(8.3*u.J/u.mol/u.K*t)).to_base_units().magnitude
# %% a quantity and a pair that only some turns set (data)
u = uw.scaling.units
for i, p in enumerate(mesh.data):
    if p[0] < 1: heat, pair = 273*u.kelvin, (p[0], 1.)
    elif p[0] > 1: heat, pair = (300 + p[1])*u.kelvin, (2., p[1])
    T.data[i] = heat.magnitude
    V.data[i] = pair
# %% ito reaches every name
u = uw.scaling.units
a = 3.*u.km; b = a; a.ito(u.m)
T.data[:] = b.magnitude
# %% ito in a loop
u = uw.scaling.units
a = 3.*u.km; c = 2.*u.cm
for q in (a, c): q.ito_base_units()
T.data[:] = a.magnitude + c.magnitude
# %% an angle with a unit
u = uw.scaling.units
a = 30.*u.degree
T.data[:] = np.sin(a).magnitude + math.tan(a) + np.radians(a).magnitude
# %% a grid with a fill value
from scipy.interpolate import RegularGridInterpolator as R
f = R(([0., 0.8, 1.2], [-1., 0.5]), np.array([[1., 2.], [3., 7.], [4., 1.]]), bounds_error=False, fill_value=-3.)
T.data[:, 0] = f(mesh.data)
# %% a grid that extrapolates (data)
from scipy.interpolate import RegularGridInterpolator as R
f = R(([0.1, 0.8, 1.2], [-.2, 0.5]), np.array([[1., 2.], [3., 7.], [4., 1.]]), bounds_error=False, fill_value=None)
T.data[:, 0] = f(mesh.data)
# %% the error beyond a table is caught (data)
from scipy.interpolate import interp1d
f = interp1d([0., 1.2], [1., 3.])
for i, p in enumerate(mesh.data):
    try: T.data[i] = f(p[0])
    except ValueError: T.data[i] = -1.
# %% gamma of whole numbers
T.data[:] = int(math.gamma(5)) + int(math.gamma(7)) + int(math.gamma(4))
# %% an array of quantities is changed in place
u = uw.scaling.units
a = np.array([1., 2.])*u.km; b = a; a *= 2.; a[0] = 500.*u.m
T.data[:] = b.magnitude.sum()
# %% a root from a poor start
from scipy.optimize import fsolve, brentq, newton
T.data[:] = round(fsolve(lambda z: np.tanh(z - 1), 3.5)[0], 6)
