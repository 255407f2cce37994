# %% a smooth maximum
T.data[:, 0] = np.logaddexp(10*x, 10*y)
# %% columns by hsplit
a, b = np.hsplit(mesh.data, 2)
T.data[:] = a - 2*b
# %% rows by vsplit
T.data[:] = np.vsplit(np.arange(8.).reshape(4, 2), 2)[1].sum()
# %% a running mean of a profile
z = np.linspace(-0.5, 1, 7)
T.data[:, 0] = np.interp(y, z, np.convolve(z**2, np.ones(3)/3, mode='same'))
# %% whole and valid convolutions
T.data[:] = np.convolve([1., 2., 4.], [1., 3.]) @ np.arange(4.) + np.convolve([1., 2.], [1., 3., 5., 6.], 'valid') @ np.arange(3.)
# %% a padded profile
a = np.array([1., 2., 4.])
T.data[:] = np.pad(a, 1) @ np.arange(5.) + np.pad(a, (2, 0), mode='edge') @ np.arange(5.) + np.pad(a, 1, constant_values=7.)[0]
# %% the place of a grid's largest value
a = np.array([[1., 5., 2.], [0., 3., 9.]])
i, j = np.unravel_index(a.argmax(), a.shape)
T.data[:] = 10*i + j
# %% a grid from a function of its indices (data)
T.data[:, 0] = np.fromfunction(lambda j, i: i + 10*j, (3, 5)).ravel()
# %% a grid's indices (data)
j, i = np.indices((3, 5))
T.data[:, 0] = (i*j).ravel()
# %% a polynomial as an object
T.data[:, 0] = np.polynomial.Polynomial([1., 2., 3.])(y)
# %% older names
T.data[:] = np.product([2., 3.]) + np.alltrue([True, True]) + np.sometrue([False, True]) + np.real(2.)
# %% more of operator
import operator
T.data[:] = operator.matmul(np.ones(2), np.ones(2)) + operator.contains([1, 2], 2) + operator.truth(3) + operator.is_(None, None) + operator.is_not(1, None)
T.data[:, 0] += operator.methodcaller('clip', 0.2, 0.6)(y)
# %% a cached property
from functools import cached_property
class Plate:
    age = 4.
    @cached_property
    def thickness(self):
        return 2.32*math.sqrt(self.age)
T.data[:] = Plate().thickness
# %% a bell curve and its integral
from scipy.stats import norm
T.data[:, 0] = norm.pdf(x, 1., 0.4) + norm.cdf(y, loc=0.2, scale=0.5) + norm(0.5, 2.).pdf(y)
# %% quantities keep their units through cumsum, round and hypot
u = uw.scaling.units
bases = np.cumsum([20., 15., 100.]*u.km)
T.data[:] = bases[1].m_as('m') + np.round(2.6*u.km).m_as('m') + np.hypot(3*u.km, 4000*u.m).m_as('km')
# %% a grid of quantities, reshaped
u = uw.scaling.units
xi, yi = np.meshgrid(np.linspace(0*u.km, 4*u.km, 3), np.linspace(0*u.m, 2*u.km, 2))
T.data[:] = xi.T[2, 1].m_as('m') + yi.flatten()[-1].m_as('km') + np.ravel(xi).reshape(3, 2)[1, 0].m_as('km') + xi.size
# %% a plain array drops the unit of what is stored in a part of it
u = uw.scaling.units
held = np.zeros(4)
held[:2] = np.array([1., 2.])*u.km
held[2:3] = 3*u.km/u.m
held[3] = 4*u.km/u.m
T.data[:] = held.sum()
V.data[:, 1] = y*u.km
# %% quantities are joined, sorted and differenced in the unit of the first
u = uw.scaling.units
depths = np.sort(np.concatenate([np.array([3., 1.])*u.km, np.array([500., 2200.])*u.m]))
T.data[:] = np.diff(depths)[1].m_as('m') + np.median(depths).m_as('km') + depths.argmax() + np.sign(-depths)[0]
V.data[:, 0] = np.floor(depths).m.sum() + depths.std().m_as('km') + np.zeros_like(depths).sum()
# %% a table of quantities is interpolated
u = uw.scaling.units
T.data[:, 0] = np.interp(1000.*x*u.m, np.array([0., 2.])*u.km, np.array([10., 30.])*u.MPa).m_as('kPa')
# %% a quantity is rounded by its method, and stored through a transpose
u = uw.scaling.units
T.data[:] = (np.array([1.26, 2.])*u.km).round(1)[0].m_as('m')
V.data.T[0] = x*u.km
