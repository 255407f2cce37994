# %% a series with its terms down the rows
n = np.arange(1, 41)[:, None]
T.data[:, 0] = (np.sin(n*np.pi*y)/n*np.exp(-0.01*n**2)).sum(0)
# %% a series with its terms along the rows
n = np.arange(1, 41)
T.data[:, 0] = np.sum(np.sin(n*np.pi*y[:, None])/n, axis=1)
# %% as many terms as there are points
n = np.arange(1, 16).reshape(-1, 1)
T.data[:, 0] = np.sum(np.cos(n*x)/n, axis=0)
# %% points given a first axis of their own
n = np.arange(1., 5.)
T.data[:, 0] = np.mean(n[:, np.newaxis]*y[np.newaxis, :] + x[None], axis=0)
# %% an outer product with the points last
n = np.arange(1, 6)
T.data[:, 0] = (1./n) @ np.sin(np.outer(n, y))
# %% an outer product with the points first
n = np.arange(1, 6)
T.data[:, 0] = np.sin(np.outer(y, n)) @ (1./n)
# %% distances to centres, with the points first
centres = np.array([[0.3, 0.2], [1.6, 0.9], [1., -0.4]])
T.data[:, 0] = np.linalg.norm(mesh.data[:, None, :] - centres[None, :, :], axis=2).min(axis=1)
# %% distances to centres, with the points second (data)
centres = np.array([[0.3, 0.2], [1.6, 0.9], [1., -0.4]])
T.data[:, 0] = np.linalg.norm(mesh.data - centres[:, None, :], axis=-1).min(axis=0)
# %% layers counted by a column of depths
tops = np.array([0.7, 0.2, -0.3])
M.data[:, 0] = (swarm.data[:, 1] < tops[:, None]).sum(axis=0)
# %% the nearest of a column of faults
faults = np.array([[0.4], [1.3], [1.9]])
M.data[:, 0] = np.argmin(np.abs(swarm.data[:, 0] - faults), axis=0)
# %% a choice between rows of terms
n = np.array([[1.], [2.], [3.]])
T.data[:, 0] = np.where(n*y > 0.4, np.maximum(n, x), np.hypot(n, y)).sum(axis=0)
# %% a list of rows against the points
T.data[:, 0] = (y*[[1.], [3.]])[1]
# %% differences of every pair of points (data)
T.data[:, 0] = np.abs(x[:, None] - y[None, :]).sum(axis=1)
# %% unit vectors by a norm that keeps its axis
offset = mesh.data - (0.9, 0.1)
V.data[:] = offset/np.linalg.norm(offset, axis=1, keepdims=True)
# %% a sum of terms that keeps its axis
n = np.array([[1.], [2.]])
T.data[:] = np.sum(n*x, axis=0, keepdims=True).T
# %% points copied along a new axis (data)
T.data[:, 0] = np.tile(y, (3, 1)).sum(axis=0) + np.repeat(x[:, None], 2, axis=1).sum(axis=1)
# %% a grid of both coordinates (data)
gx, gy = np.meshgrid(x, y)
T.data[:, 0] = (gx*gy).mean(axis=0)
# %% columns changed in place
columns = V.data.T
columns += mesh.data.T
np.multiply(columns, y, out=columns)
# %% columns changed by a row of numbers (data)
columns = V.data.T
columns += np.arange(15.)
# %% a new axis is a view
column = np.expand_dims(T.data[:, 0], -1)
column += mesh.data[:, :1]
# %% a new first axis is a view (data)
T.data[None][0, 3] = 2.
# %% the lengths of columns keep their axis
T.data[:] = np.linalg.norm(mesh.data.T, axis=0, keepdims=True).T
# %% a row of points fills a column
V.data[:, 1] = (2*mesh.data[:, :1]).T
# %% a mask and a list of columns pick in pairs (data)
T.data[x > 0.9, [0]] = mesh.data[x > 0.9, [1]]
# %% the tuple of np.where among other keys gives one row
picked = np.where(x > 0.9)
T.data[picked, 0] = 2*mesh.data[picked, 1] + len(mesh.data[picked, 0])
V.data[picked, 1] += mesh.data[picked, 0][0]
# %% the inner product of a number
V.data[:] = np.inner(2., mesh.data)
