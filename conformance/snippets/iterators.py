# %% a zip is used up
pairs = zip([0.2, 0.7], [1, 2])
for a, b in pairs: T.data[x > a] = b
for a, b in pairs: V.data[x > a] = b
# %% a generator is used up
g = (k*k for k in range(4))
T.data[:] = sum(g) + 10*sum(g)
# %% a loop goes on from next
it = iter([1., 2., 3.]); next(it)
for k in it: T.data[:] += k
for k in it: T.data[:] += k
# %% pairs from one iterator
it = iter([1., 2., 3., 4.])
T.data[:] = sum(a*b for a, b in zip(it, it))
# %% an iterator over the nodes is used up
pts = enumerate(zip(x, y))
for i, (a, b) in pts: T.data[i] = a
for i, (a, b) in pts: T.data[i] = b
# %% a list of two zipped columns
pts = np.array(list(zip(x, y)))
V.data[:] = pts
# %% a map over the nodes is used up
m = map(float, x)
a = list(m); b = list(m)
T.data[:] = len(a) + len(b)
# %% a loop goes on after a break
e = enumerate([1., 2., 3., 4.])
for k, v in e:
    if k == 1: break
T.data[:] = sum(v for k, v in e)
# %% a zip that the turns of a loop share (data)
layers = zip([0.4, 1.2, 9.], [1., 2., 3.])
for i, c in enumerate(mesh.data):
    for top, v in layers:
        if c[0] < top: T.data[i] = v; break
# %% a zip that each turn makes anew
for i, c in enumerate(mesh.data):
    for top, v in zip([0.4, 1.2, 9.], [1., 2., 3.]):
        if c[0] < top: T.data[i] = v; break
    for k, top in enumerate(reversed([0.4, 1.2])):
        if c[0] > top: V.data[i, 0] = k + 1; break
# %% two slices of one iterator
import itertools
it = iter(range(10))
T.data[:] = sum(itertools.islice(it, 3)) + 10*sum(itertools.islice(it, 3))
# %% layers from a cycle
import itertools
c = itertools.cycle([1, 2, 3])
for z in np.arange(-0.5, 1, 0.3): M.data[swarm.data[:, 1] > z] = next(c)
