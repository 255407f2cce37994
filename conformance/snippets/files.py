# %% a saved mask is a mask
np.save('m.npy', x > 1.)
T.data[np.load('m.npy')] = 3.
# %% a saved column keeps its shape
T.data[:, 0] = x; np.save('c.npy', T.data)
V.data[:] = np.load('c.npy')
# %% a saved array of three axes
np.save('c.npy', np.arange(24.).reshape(2, 3, 4))
T.data[:] = np.load('c.npy')[1].sum(axis=0)[0]
# %% several arrays in one file
np.savez('c.npz', a=x, b=np.arange(3))
d = np.load('c.npz')
T.data[:, 0] = d['a'] + d['b'][2]
# %% a table that is saved to two places
np.savetxt('c.txt', np.array([1.2345, 2.3456]), fmt='%.2f')
T.data[:] = np.loadtxt('c.txt')[0]
# %% genfromtxt makes a row of a header
from io import StringIO
t = np.genfromtxt(StringIO('depth,T\n0,5\n1,7\n2,9\n'), delimiter=',')[1:]
T.data[:] = t[0, 1]
# %% another mark for comments
from io import StringIO
t = np.loadtxt(StringIO('> a\n0 5\n1 7\n> b\n2 9\n'), comments='>')
T.data[:] = t[2, 1]
# %% a saved array does not follow the one that it came from
a = np.array([1., 2.]); np.save('s', a); a[0] = 9.
b = np.load('s.npy'); b[1] = 5.
T.data[:] = np.load('s.npy').sum()
# %% coordinates saved before the mesh moves
np.save('y0.npy', mesh.data[:, 1])
with mesh.deform_mesh(): mesh.data[:, 1] *= 2
T.data[:, 0] = mesh.data[:, 1] - np.load('y0.npy')
