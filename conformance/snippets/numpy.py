# %% a remainder at exact multiples
T.data[:, 0] = x % 0.1
V.data[:, 0] = x // 0.1
V.data[:, 1] = (y // -0.05) + np.fmod(y, 0.1) + np.mod(y, -0.3)
# %% a chequerboard
for i, (a, b) in enumerate(swarm.data):
    M.data[i] = (int(a/0.3) + math.floor(b/0.4)) % 2
# %% rounding
T.data[:, 0] = np.round(x) + np.round(y/7, 2) + (100*x).round(-2)
for i, p in enumerate(mesh.data):
    V.data[i, 0] = round(p[0] + 1)
# %% the nearest of some seeds
seeds = np.array([[0.2, 0.1], [1.5, 0.9], [1.7, -0.4]])
gaps = np.linalg.norm(swarm.data[:, None, :] - seeds[None, :, :], axis=2)
M.data[:, 0] = np.argmin(gaps, axis=1)
# %% the largest of some columns
T.data[:, 0] = np.stack([x, y, 1 - x], axis=1).argmax(axis=1)
# %% the largest of some rows
T.data[:, 0] = np.max([x, y, 1 - x], axis=0) + np.sum(np.array([x, y]), axis=0)
# %% standardised
T.data[:, 0] = (x - x.mean())/x.std() + np.var(y, ddof=1) + np.ptp(y)
# %% along each row
T.data[:, 0] = mesh.data.std(axis=1) + np.average(mesh.data, axis=1, weights=[1, 3])
V.data[:] = np.cumsum(mesh.data, axis=1)
# %% keepdims
V.data[:] = mesh.data/(1 + np.abs(mesh.data).sum(axis=1, keepdims=True)) - mesh.data.mean(axis=0, keepdims=True)
# %% other norms
T.data[:, 0] = np.linalg.norm(mesh.data, ord=1, axis=1) + np.linalg.norm(mesh.data, np.inf, 1)
# %% a rotation
c, s = np.cos(0.3), np.sin(0.3)
R = np.array([[c, -s], [s, c]])
V.data[:] = (R @ mesh.data.T).T
T.data[:, 0] = ((mesh.data - (1, 0)) @ np.linalg.inv(R))[:, 0]
# %% products
T.data[:, 0] = np.cross(mesh.data, [1., 2.]) + np.inner(mesh.data, [3., 1.])
V.data[:] = np.outer(x, [1., -2.])
# %% a small system
a, b = np.linalg.solve([[2., 1.], [1., 3.]], [1., 2.])
T.data[:, 0] = a*x + b + np.linalg.det([[0., 2.], [3., 1.]]) + np.trace(np.diag([1., 4.])) + np.eye(2)[1, 1]
# %% a polynomial
T.data[:, 0] = np.poly1d([1., -2., 0.5])(x)
# %% quantiles
T.data[:] = np.median(y) + np.percentile(x**2, 30) + np.quantile([1, 5, 2], 0.8)
# %% sorting a table
table = np.array([[3., 1.], [0., 4.], [2., 2.]])
table = table[table[:, 0].argsort()]
T.data[:, 0] = np.interp(x, table[:, 0], table[:, 1]) + np.sort(table, axis=0)[2, 1]
# %% layers from thicknesses
edges = -0.5 + np.cumsum([0.4, 0.5])
M.data[:, 0] = np.searchsorted(edges, swarm.data[:, 1])
T.data[:, 0] = np.array([10., 20., 30.])[np.digitize(y, edges)]
# %% take and choose
M.data[:, 0] = swarm.data[:, 0] > 1
T.data[:, 0] = np.take([4., 6.], (x > 1).astype(int)) + np.choose((y > 0).astype(int), [x, y])
# %% a function of each row
T.data[:, 0] = np.apply_along_axis(lambda p: p[0]*p[1] + 1, 1, mesh.data)
# %% sets of indices
a, b = np.where(x > 0.7)[0], np.where(y > 0)[0]
T.data[np.union1d(a, b)] += 1
T.data[np.setdiff1d(a, b)] += 2
T.data[np.intersect1d(a, b)] += 4
# %% nonzero as a method
T.data[(x > 1).nonzero()] = 2.
# %% a grid of values (data)
X, Y = np.meshgrid(np.linspace(0, 2, 5), np.linspace(-0.5, 1, 3))
T.data[:, 0] = (np.sin(X)*Y).ravel()
V.data[:, 0] = np.fliplr(X).flatten() + np.roll(Y, 1, axis=0).flatten()
V.data[:, 1] = np.mgrid[0:3, 0:5][1].reshape(-1)
# %% a grid of nodes (data)
grid = T.data.reshape(3, 5)
grid[1:, ::2] = 1.
V.data[:, 0] = np.gradient(grid, 0.5, axis=1).ravel() + np.repeat([1, 2, 3], 5) + np.tile(np.arange(5), 3)
# %% distinct levels (data)
levels, where, counts = np.unique(y, return_inverse=True, return_counts=True)
T.data[:, 0] = np.geomspace(1, 100, len(levels))[where] + counts[0]
# %% a mean for each cell (data)
cells = np.arange(8) // 4
M.data[:, 0] = (np.bincount(cells, weights=swarm.data[:, 0])/np.bincount(cells))[cells]*10
# %% differences and areas
z = np.array([0., 1., 3., 4.])
T.data[:] = np.diff(z**2, 2)[0] + np.trapz(z**2, z) + np.delete(z, [0, 2]).sum() + np.insert(z, 1, 9.)[1] + np.split(z, 2)[1][0] + np.r_[z, 8.][4]
# %% a step that is not exact
T.data[:] = np.arange(0.3, 2., 0.1)[7]*1e15 % 1000
# %% transposed columns
V.data[:] = np.array([y, x]).T
T.data[:, 0] = np.vstack((x, y)).T.sum(axis=1) + np.dstack((x, y))[0, :, 1]*0
# %% reversed columns
V.data[:] = np.flip(mesh.data, axis=1) + mesh.data[:, ::-1] + mesh.data[:, [1, 0]]
# %% other functions
T.data[:, 0] = np.sinc(x) + np.exp2(y) + np.nan_to_num(np.where(x > 1, np.nan, x), nan=5.)
# %% einsum along rows
T.data[:, 0] = np.einsum('ij,ij->i', mesh.data, mesh.data)
# %% a mask of both columns
V.data[:] = mesh.data
V.data[V.data > 0.7] = 9.
# %% a mask on a mask
deep = y < 0.5
T.data[deep, 0] = np.where(x[deep] > 1, y[deep], 3.)
T.data[~deep & (x == 2)] = 8.
# %% a row made into a column
T.data[:] = np.atleast_2d(np.sin(x)).T
V.data[...] = np.c_[x, y]*2
# %% a table indexed by a variable
rho = np.array([3., 2., 1.]); M.data[:, 0] = swarm.data[:, 0] > 1
S = swarm.add_variable('double', 1); S.data[:] = rho[M.data]
M.data[:] = S.data
# %% a fitted polynomial
T.data[:, 0] = np.polyval(np.polyfit([0, 1, 2, 3], [1, 3, 2, 5], 2), x)
# %% sums of waves
T.data[:, 0] = np.sum([np.sin(k*x)/k for k in (1, 2, 3)], axis=0) + np.sin(np.outer(x, [1, 2])).dot([1, .5]) + sum(np.cos(k*y) for k in range(3))
# %% a list of columns
T.data[:, 0] = np.sqrt(np.sum(np.array([x - 1, y])**2, axis=0)) + np.linalg.norm([x, y], axis=0) + np.abs(np.array([x, y])).max(0)
# %% add.at counts repeats (data)
n = np.zeros(8); np.add.at(n, [0, 0, 3], 1.)
M.data[:, 0] = n
# %% add.at on the nodes of each element (data)
np.add.at(T.data[:, 0], mesh.data_elementNodes.ravel(), 0.25)
# %% ravel copies a column
old = mesh.data[:, 1].ravel()
with mesh.deform_mesh(): mesh.data[:, 1] *= 2.
T.data[:, 0] = old
# %% ascontiguousarray copies a column
old = np.ascontiguousarray(mesh.data[:, 1])
with mesh.deform_mesh(): mesh.data[:, 1] *= 2.
T.data[:, 0] = old
# %% an array that is not copied
a = np.array(T.data, copy=False); a += 2.
# %% reshaping a transposed array copies it
a = np.arange(6.).reshape(2, 3); b = a.T.reshape(-1); b[0] = 9.
T.data[:] = a[0, 0]
# %% invert on whole numbers
T.data[:] = np.invert(np.array([1, 0]))[0]
# %% functions that keep whole numbers whole
k = np.sign(np.array([-3, 2])); k[0] = 0.7
r = np.round(np.array([1, 2])); r[0] = 0.5
n = np.negative(np.arange(100)); n[0] = 0.25
T.data[:] = k[0] + r[0] + n[0] + np.reciprocal(2)
# %% sorting with no axis
T.data[:] = np.sort(np.array([[3., 1.], [0., 2.]]), axis=None)[1]
# %% differences of a mask
T.data[:] = np.diff(np.array([True, False, True])).sum()
# %% fill_diagonal, put and place
a = np.zeros((2, 2)); np.fill_diagonal(a, 3.)
b = np.zeros(3); np.put(b, [0], 2.); np.place(b, b == 0, 5.)
T.data[:] = a.sum() + b.sum()
# %% a polynomial fitted in metres
z = np.linspace(0., 660e3, 12); t = 273. + 1300.*np.tanh(z/2e5)
c = np.polyfit(z, t, 7)
T.data[:, 0] = np.polyval(c, x*3e5)/1e3
# %% plain numbers in single precision
a = np.array([0.1, 0.2], dtype=np.float32)
T.data[:] = a[0]*1e4
# %% geomspace below 0
T.data[:] = np.geomspace(-1., -100., 3)[1] + np.logspace(0, 2, 3)[1]
# %% isin with a table
T.data[:, 0] = np.isin(x, np.array([[0., 1.], [2., 5.]]))
# %% squeezing one axis
a = np.ones((1, 3, 1)).squeeze(axis=0)
T.data[:] = (a*np.ones(3)).sum()
# %% a slice between two indices
a = np.arange(24.).reshape(2, 3, 4)
T.data[:] = a[0, :, [1, 2, 3]][0, 1]
# %% arange of whole numbers with a fractional step
T.data[:] = np.arange(0, 5, 0.5, dtype=int).sum() + np.arange(1, 9, 2.5, dtype=int).sum()
# %% a sparse grid
X, Y = np.meshgrid([1., 2.], [1., 2., 3.], sparse=True)
T.data[:] = X.sum()
# %% writing through nditer
for v in np.nditer(T.data, op_flags=['readwrite']): v[...] = 2.
# %% setting a shape
a = np.arange(6.); a.shape = (2, 3)
T.data[:] = a[1].sum()
# %% divmod of a column
T.data[:, 0] = np.divmod(y, 0.3)[1]
# %% flattening by columns (data)
f = np.arange(15.).reshape(5, 3)
T.data[:, 0] = f.ravel(order='F')
V.data[:, 0] = np.reshape(f, 15, order='F')
# %% interp with falling positions
T.data[:, 0] = np.interp(y, [1., 0.4, -0.5], [0., 2., 3.])
# %% several percentiles
T.data[:, 0] = np.percentile(y, 60) + np.percentile(x, [10, 90])[1]
# %% distinct rows
T.data[:] = np.unique(mesh.data, axis=0)[3, 1]
# %% a list that an array is added to
a = [1., 2.]; a += np.array([3., 4.]); b = [1., 2.] + np.array([3., 4.])
T.data[:] = len(a) + b[1] + len([1., 2.]*2)
# %% triangles, outer sums and a rising polynomial
a = np.ones((3, 3))
T.data[:] = np.tril(a).sum() + np.triu(a, 1).sum() + np.add.outer([1, 2], [3, 4]).sum() + np.polynomial.polynomial.polyval(2., [1, 2, 3]) + np.float128(2)
# %% the step of linspace
z, dz = np.linspace(0, 1, 5, retstep=True)
T.data[:] = dz
# %% rows and columns by ix_
a = np.arange(16.).reshape(4, 4)
T.data[:] = a[np.ix_([0, 2], [1, 2, 3])].sum()
# %% arrays of indices that are broadcast
a = np.arange(16.).reshape(4, 4)
T.data[:] = a[np.array([[0], [2]]), [1, 3]].sum()
# %% subtract.at on two axes (data)
np.subtract.at(V.data, ([0, 0, 3], [1, 1, 0]), [1., 2., 3.])
# %% maximum accumulate
T.data[:] = np.maximum.accumulate([1., 3., 2.]).sum() + np.add.reduce([1., 2.])
