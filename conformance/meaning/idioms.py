# Each part runs after this first one, and leaves a number in k. A title that ends in "?" gives a placeholder, since it is not read.
import copy, io, math, os, sys
import numpy as np
import underworld as uw
from underworld import function as fn
from underworld.scaling import units as u, non_dimensionalise as nd, dimensionalise
from mpi4py import MPI
mesh = uw.mesh.FeMesh_Cartesian(elementRes=(2, 2))
T = mesh.add_variable(1)
T.data[:] = 3.
import re
yes = re.match('a', 'a') is not None
# %% a heap changes its list?
import heapq
a = [1., 7., 9.]
low = heapq.heappop(a)
k = a[0]
# %% a library fills a dictionary?
import runpy
p = {'k': 1.}
p.update(runpy.run_path('params.py'))
k = p['k']
# %% a method that is not read?
p = {'a': 7., 'b': 1.}
last = p.popitem()
k = sum(p.values())
# %% a key that only one branch adds?
p = {}
if not yes:
    p['k'] = 1.
k = p.get('k', 7.)
# %% a test for such a key?
p = {}
if not yes:
    p['k'] = 1.
k = 1. if 'k' in p else 7.
# %% an unknown that is None?
k = 7. if re.match('a', 'b') is None else 1.
# %% an unknown decorator?
import inspect
def double(f):
    return lambda: 7*f()
@inspect.unwrap(double)
def one():
    return 1.
k = one()
# %% a callback?
import threading
k = 1.
def work():
    global k
    k = 7.
t = threading.Thread(target=work)
t.start()
t.join()
# %% an object that keeps what it was given?
import threading
a = np.ones(3)
t = threading.Thread(target=np.copyto, args=(a, 7.))
a[:] = 2.
t.run()
k = a[0]
# %% a view that is not read?
v = T.data.view()
v[:] = 7.
k = T.data[0, 0]
# %% an in-place function that is not read?
a = np.ones((2, 2))
np.put_along_axis(a, np.array([[0], [0]]), 7., axis=1)
k = a[0, 0]
# %% out of a function that is not read?
a = np.ones(2)
b = np.ldexp(np.array([3.5, 3.5]), 1, out=a)
k = a[0]
# %% a call whose argument is not read
def heat(level, ignored):
    T.data[:] = level
heat(7., np.ones(2).strides)
k = T.data[0, 0]
# %% a loop of unknown length that counts?
n, k = 0, 1.
for each in re.findall('a', 'aaa'):
    n += 1
    if n > 2:
        k = 7.
# %% a return from such a loop?
def first():
    for each in re.findall('a', 'aaa'):
        return 7.
    return 1.
k = first()
# %% a test that fails, around a call?
def heat():
    T.data[:] = 7.
if np.ones(2).strides:
    heat()
k = T.data[0, 0]
# %% a raise that may happen?
try:
    if yes:
        raise ValueError()
    k = 1.
except ValueError:
    k = 7.
# %% a library that may raise?
k = 1.
try:
    re.compile('(')
except Exception:
    k = 7.
# %% a module that may be installed?
k = 1.
try:
    import xml.dom
    k = 7.
except ImportError:
    pass
# %% an error in the else of a try
try:
    try:
        pass
    except KeyError:
        k = 1.
    else:
        {}['a']
except KeyError:
    k = 7.
# %% Python's own division by zero
try:
    k = 1./float(np.zeros(1)[0])
except ZeroDivisionError:
    k = 7.
# %% an array's entry divides by zero?
try:
    r = 1./np.zeros(1)[0]
    k = 7.
except ZeroDivisionError:
    k = 1.
# %% a float has no shape
k = 1. if hasattr(2., 'shape') or hasattr(2., 'value') or hasattr((1, 2), 'append') else 7.
# %% an attribute that a stand-in lacks?
k = 7. if hasattr(mesh, 'nodesShadow') or hasattr(mesh, '_cself') else 1.
# %% getattr with a default?
k = getattr(np.ones(7), 'nbytes', 8.)/8
# %% a quantity has units
k = 7. if hasattr(2*u.km, 'units') and not hasattr(2., 'units') else 1.
# %% a print that pops
a = [7., 1.]
print('last', a.pop())
k = a[-1]
# %% an assertion that reads
f = open('count.txt')
assert f.readline()
k = float(f.readline().split()[1])
# %% a line that only one branch reads?
f = open('count.txt')
if not yes:
    f.readline()
k = float(f.readline().split()[1])
# %% a file that is read again?
f = open('count.txt')
f.readline()
f.seek(0)
k = float(f.readline().split()[1])
# %% exec of a file
k = 1.
exec(open('params.py').read())
# %% exec of unknown text?
k = 1.
exec(re.sub('1', '7', 'k = 1.'))
# %% a star import?
e = 1.
from numpy.core import *
k = e
# %% the environment that the script sets
os.environ['K'] = '7'
k = float(os.getenv('K', 1))
# %% arguments that the script sets?
import argparse
sys.argv = ['model.py', '--k', '7']
p = argparse.ArgumentParser()
p.add_argument('--k', type=float, default=1.)
k = p.parse_args().k
# %% what a folder holds
import glob
k = len(os.listdir('data')) + 6*len(glob.glob('data/*.txt'))
# %% a file of that name elsewhere
k = 1. if os.path.exists('elsewhere/count.txt') or os.path.isfile('data') else 7.
# %% another folder
os.chdir('data')
k = np.loadtxt('b.txt')[1, 1]
# %% a buffer with its type
total = np.zeros(1)
MPI.COMM_WORLD.Allreduce([np.array([7.]), MPI.DOUBLE], [total, MPI.DOUBLE])
k = total[0]
# %% an exchange that is not read?
part = np.ones(1)
MPI.COMM_WORLD.Scatter(np.array([7.]), part)
k = part[0]
# %% a broadcast copies
a = [7.]
b = MPI.COMM_WORLD.bcast(a, root=0)
b[0] = 1.
k = a[0]
# %% the limits of single precision?
k = np.finfo(np.float32).eps*1e7
# %% astype without a copy
a = np.ones(2)
a.astype(float, copy=False)[0] = 7.
k = a[0]
# %% setattr of a class's own
class Doubling:
    def __setattr__(self, name, value):
        super().__setattr__(name, 2*value)
d = Doubling()
d.k = 3.5
k = d.k
# %% a hook of the mesh
def heat():
    T.data[:] = 7.
mesh.add_post_deform_function(heat)
with mesh.deform_mesh():
    mesh.data[:, 1] *= 2.
k = T.data[0, 0]
# %% a scale that is not known?
uw.scaling.get_coefficients()['[length]'] = float(re.sub('1', '2', '1'))*u.km if yes else 1.*u.km
k = nd(14.*u.km)
# %% scales that are set together
uw.scaling.get_coefficients().update({'[length]': 2.*u.km})
k = nd(14.*u.km)
# %% standard gravity
uw.scaling.get_coefficients()['[time]'] = 1.*u.s
k = nd(1.0*u.g0)
# %% milliarcseconds
k = (1e6*u('mas/yr')).to('degree/yr').magnitude
# %% a unit of the script's own?
u.define('Ga = 7 * year')
k = (1.*u.Ga).to(u.year).magnitude
# %% a variable with units is a copy
hot = dimensionalise(T, u.mK)
T.data[:] = 0.
k = hot.data[0, 0]
# %% an integrand that is replaced twice
I = uw.utils.Integral(1., mesh)
I.fn = T
a = I.evaluate()[0]
I.fn = 4.
k = a + I.evaluate()[0]
# %% a loop that reads its own gradient
T.data[:, 0] = mesh.data[:, 0]**2
for i, point in enumerate(mesh.data):
    T.data[i] = T.fn_gradient.evaluate(tuple(point))[0][1] + mesh.integrate(T)[0]
k = T.data[4, 0]
# %% a law that no turn sets
law = fn.misc.constant(7.)
for x, y in mesh.data:
    if y > 5.:
        law = fn.misc.constant(1.)
k = law.evaluate((0., 0.))[0, 0]
# %% a node for each line of a file
f = io.StringIO('1\n2\n3\n4\n7\n6\n5\n8\n9\n')
for i in range(len(mesh.data)):
    T.data[i] = float(f.readline())
k = T.data[4, 0]
# %% loadtxt with another mark for comments
k = np.loadtxt(io.StringIO('% 1 1\n2 7 % 3\n4 5\n'), comments='%')[0, -1]
# %% loadtxt stops at a heading
try:
    k = np.loadtxt(io.StringIO('x y\n1 1\n2 2\n'))[0, 0]
except ValueError:
    k = 7.
# %% loadtxt stops at commas
try:
    k = np.loadtxt(io.StringIO('1,5 2,5\n2,5 3,5\n'))[0, 0]
except ValueError:
    k = 7.
# %% genfromtxt fills gaps
k = np.genfromtxt(io.StringIO('1,,3\nx,5,6\n'), delimiter=',', filling_values=-4).sum()
# %% genfromtxt has its own order of arguments
k = np.genfromtxt(io.StringIO('1 1\n2 7\n9 9\n'), float, '#', None, 1, 1)[-1]
# %% one number has no axes
k = np.loadtxt(io.StringIO('7\n')) + np.loadtxt(io.StringIO('7\n')).ndim
# %% pandas goes by its separator
import pandas as pd
t = pd.read_csv(io.StringIO('name;a,b;c\n"x;y";1;7\n'), sep=';')
k = t['c'][0]
# %% a column that is replaced?
import pandas as pd
t = pd.read_csv(io.StringIO('a\n1\n'))
t['a'] = 7.
k = t['a'][0]
# %% columns that are renamed?
import pandas as pd
t = pd.read_csv(io.StringIO('a,b\n1,7\n'))
t.columns = ['b', 'a']
k = t['a'][0]
# %% a statement that cannot be read?
a = [1.]
a.insert(0, abs(7j))
k = a[0]
# %% an assignment that cannot be read?
T.data[:] = abs(7j)
k = T.data[0, 0]
# %% the side of an or that is not reached?
a = [7., 1.]
done = not yes or a.pop()
k = a[-1]
# %% a row that an unknown picks?
rows = [[1.], [1.]]
rows[len(re.findall('a', 'a'))][0] = 7.
k = rows[1][0]
# %% an object that an unknown picks?
class Rock:
    rho = 1.
rocks = {'a': Rock(), 'b': Rock()}
rocks[re.sub('a', 'b', 'a')].rho = 7.
k = rocks['b'].rho
# %% a constant that a library sets?
import threading
c = fn.misc.constant(1.)
threading.Thread(target=setattr, args=(c, 'value', 7.)).run()
k = c.evaluate()[0, 0]
# %% a copy of a constant's list
a = copy.deepcopy([np.array([7.])*u.m])
b = copy.deepcopy(a)
b[0][0] = 1.*u.m
k = a[0][0].magnitude
# %% a cached property
import functools
class Rock:
    rho = 7.
    @functools.cached_property
    def mass(self):
        return self.rho
r = Rock()
first = r.mass
r.rho = 1.
k = r.mass
# %% a material that a library sets?
from underworld import UWGeodynamics as GEO
import threading
Model = GEO.Model(elementRes=(2,2))
m = Model.add_material(name='a', shape=GEO.shapes.Layer(top=Model.top, bottom=Model.bottom))
m.density = 1.
threading.Thread(target=setattr, args=(m,'density',7.)).run()
k = Model.densityField.evaluate(Model.swarm)[0,0]
# %% a dictionary's view
d={'a':1.}; v=d.values(); d['a']=7.
k=list(v)[0]
# %% an exit that is caught
k=1.
try:
    sys.exit(); k=2.
except SystemExit: k=7.
# %% a class that answers for every attribute?
class A:
    x=1.
    def __getattribute__(s,n): return 7.
k=A().x
# %% a built-in that is not read
try: bytes; k=7.
except NameError: k=1.
# %% whether this is a notebook?
try:
    get_ipython(); k=1.
except NameError: k=7.
# %% a package that is read, but may not be installed?
try:
    import glucifer; k=1.
except ImportError: k=7.
# %% a write through an attribute that is not read?
a=np.ones(2); a.real[0]=7.
k=a[0]
# %% an array that is resized?
a=np.ones(2); a.resize(7,refcheck=False)
k=len(a)
# %% a call after a part that is not read
def f(): T.data[:]=7.; return 1.
z=np.ones(2).strides[0]+f()
k=T.data[0,0]
# %% unequal is not equal
class A:
    def __eq__(s,o): return True
k=7. if not (A()!=A()) else 1.
# %% an attribute whose name is not known?
class P: a=1.
for key in re.findall('a','a'): setattr(P,key,7.)
k=P.a
# %% a variable in Fahrenheit
uw.scaling.get_coefficients()['[temperature]']=100.*u.K
k=dimensionalise(T,u.degF).evaluate((.5,.5))[0,0]
# %% an extreme that a print evaluates
v=fn.view.min_max(T+4.)
print(v.evaluate(mesh)[0])
k=v.max_global()
# %% a fallback for a package
try:
    from tqdm import tqdm
except ImportError:
    tqdm = lambda items: items
k = sum(tqdm([3., 4.]))
# %% a cached function
import functools
n=[6.]
@functools.lru_cache(None)
def f(): n[0]+=1; return n[0]
f(); k=f()
# %% a generator that changes a name?
k=7.
def g():
    global k
    yield 1
    k=1.
next(g())
# %% a dictionary's own setitem
class D(dict):
    def __setitem__(s,key,v): dict.__setitem__(s,key,7*v)
d=D(); d['a']=1.
k=d['a']
# %% a function that is timed?
import timeit
k=1.
def f():
    global k; k=7.
timeit.timeit(f,number=1)
# %% keywords that are not known leave the other arguments alone
def law(field, scale=1.):
    return field*scale
f = law(T, **dict(re.findall('(b)(c)', '')))
k = T.data[0, 0]
# %% but not what the function writes?
def heat(field, level=7.):
    field.data[:] = level
heat(T, **dict(re.findall('(b)(c)', '')))
k = T.data[0, 0]
