# %% a list of rows shows the mesh as it is later
vals = []
for c in mesh.data:
    vals.append(c)
with mesh.deform_mesh():
    mesh.data[:,1] *= 2.
V.data[:] = np.array(vals)
# %% a variable evaluated while it is written (data)
T.data[:,0] = x
for i, c in enumerate(mesh.data):
    T.data[i] = T.evaluate((0.5, 0.25))[0,0] + 1
# %% the extreme of what is being written (data)
T.data[:,0] = x
for i, c in enumerate(mesh.data):
    T.data[i] = T.data.max() + c[1]
# %% the sum of two tests
T.data[:,0] = (x>0.4) + (y>0)
V.data[:,0] = (x>0.4)*1 + (y>0)
for i, (px, py) in enumerate(mesh.data):
    V.data[i,1] = (px>0.4) + (py>0)
# %% an entry of a dictionary chosen by position is changed (data)
mats = [{'t':1.},{'t':2.}]
for i, (px, py) in enumerate(mesh.data):
    m = mats[0] if px < 1 else mats[1]
    T.data[i] = m['t']
    m['t'] += 1
# %% one list appended in every turn (data)
row = [0., 0.]; rows = []
for c in mesh.data:
    row[0] = c[0]; row[1] = c[1]
    rows.append(row)
V.data[:] = rows
# %% an array keeps its values when the particles move (data)
M.data[swarm.data[:,0] > 1] = 1
px = swarm.data[:,0].copy()
with swarm.deform_swarm():
    swarm.data[:,0] *= 0.99
M.data[:,0] += (1000*(px - swarm.data[:,0])+0.01).astype(int)
# %% the first row of what is being written (data)
T.data[:,0] = x + 1
for i in range(len(x)):
    T.data[i] = T.data[i]/T.data[0]*2
# %% a list chosen by position is added to (data)
groups = {'a': [], 'b': []}
for i, c in enumerate(mesh.data):
    groups['a' if c[0] > 1 else 'b'].append(i)
    V.data[i] = 1
T.data[groups['a']] = 1.
# %% a variable chosen by position is written (data)
W = mesh.add_variable(1); W.data[:] = 0
for i, c in enumerate(mesh.data):
    f = T if c[0] > 1 else W
    f.data[i] = 2.
# %% an iterator that the turns share (data)
it = iter(range(100))
for i, c in enumerate(mesh.data):
    T.data[i] = next(it)
# %% a list that the turns pop (data)
st = list(range(100))
for i, c in enumerate(mesh.data):
    T.data[i] = st.pop()
# %% a comprehension that counts its calls (data)
class C:
    n = 0
    def go(s):
        s.n += 1
        return s.n
o = C()
T.data[:,0] = [o.go() for c in mesh.data]
# %% an attribute that the first turn sets (data)
class C: first = None
o = C()
for i, c in enumerate(mesh.data):
    if o.first is None: o.first = c[1]
    T.data[i] = c[1] - o.first
# %% a whole array is added to in every turn (data)
for i, c in enumerate(mesh.data):
    T.data[y > 0] += 1
# %% a list of indices keeps its nodes when the mesh moves
ids = [i for i, c in enumerate(mesh.data) if c[1] > 0.2]
with mesh.deform_mesh(): mesh.data[:,1] = np.where(abs(y-0.25)<0.1, 0.1, y)
T.data[ids] = 1
# %% what a mask picked stays picked when the mesh moves
ids = np.where(y > 0.2)[0]
h = y[ids]
with mesh.deform_mesh(): mesh.data[:,1] = np.where(abs(y-0.25)<0.1, 0.1, y)
T.data[ids,0] = h
# %% a missing item that is caught (data)
d = [(3.,1), (4.,1)]
for i, c in enumerate(swarm.data):
    try: M.data[i] = d[int(c[0]*2)][0]
    except IndexError: M.data[i] = 9
# %% rows counted from the end, by position
d = [(3.,1), (4.,1), (5.,1)]
for i, c in enumerate(swarm.data):
    M.data[i] = d[-1-int(c[0])][0]
# %% an error raised at some points and caught (data)
def f(z):
    if z > 1: raise ValueError('no')
    return z
for i, c in enumerate(mesh.data):
    try: T.data[i] = f(c[0])
    except ValueError: T.data[i] = -1
# %% what a mask picked stays picked when the particles move (data)
ids = np.where(swarm.data[:, 0] > 1)[0]
with swarm.deform_swarm(): swarm.data[ids, 0] -= 0.3
M.data[ids] = 1
# %% "is" on a whole number
for i, c in enumerate(swarm.data):
    k = 1 if c[0] > 1 else 2
    if k is 1: M.data[i] = 5
# %% a key that the first turn adds (data)
seen = {}
for i, c in enumerate(mesh.data):
    if 'last' in seen: T.data[i] = 1. + c[0]
    seen['last'] = 1
# %% an attribute that is None in the first turn (data)
class S: last = None
s = S()
for i, c in enumerate(mesh.data):
    if s.last is not None: T.data[i] = 1. + c[0]
    s.last = 'x'
# %% a flag that some turn sets
found = False
for i, c in enumerate(mesh.data):
    if c[0] > 1.7: T.data[i] = 1.; found = True
V.data[:, 0] = 2. if found else 1.
# %% a name that is None in the first turn (data)
prev = None
for i, c in enumerate(mesh.data):
    if prev is not None: T.data[i] = 1. + c[0]
    prev = 'x'
# %% a global that is None in the first turn (data)
first = None
def f(c):
    global first
    if first is None: first = c
    return first[0] + c[1]
for i, c in enumerate(mesh.data): T.data[i] = f(c)
# %% an attribute that is missing in the first turn (data)
class S: pass
s = S()
for i, c in enumerate(mesh.data):
    T.data[i] = 1. if hasattr(s, 'a') else 2.
    s.a = c[0]
# %% a word in a list that the turns share (data)
st = ['a']
for i, c in enumerate(mesh.data):
    T.data[i] = c[0] + (st[0] == 'a')
    st[0] = 'b'
# %% an object that the first turn replaces (data)
class A: k = 1.
class B: k = 2.
class H: pass
h = H(); h.m = A()
for i, c in enumerate(mesh.data):
    T.data[i] = h.m.k + c[0]
    h.m = B()
# %% a point's index as one side of a choice (data)
for i, (px, py) in enumerate(mesh.data):
    T.data[i] = 1.5 if py > 0.5 else i
# %% a point's index stored in the array that is gone through (data)
order = np.zeros_like(x)
for i, _ in enumerate(order):
    order[i] = i
T.data[:, 0] = order
# %% a number that an int variable has cut stays cut
cut = swarm.add_variable('double', 1)
for i, (px, py) in enumerate(swarm.data):
    M.data[i] = 3*px
    cut.data[i] = M.data[i][0]
M.data[:] = (10.*cut).evaluate(swarm)
