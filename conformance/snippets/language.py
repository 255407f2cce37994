# %% for and else in a loop over particles
class P: pass
p = P(); p.a = 2; p.layers = [dict(top=0.5, v=1), dict(top=0.0, v=2)]
for i, c in enumerate(swarm.data):
    for k, l in enumerate(p.layers):
        if c[1] > l['top']:
            M.data[i] = l['v']; break
    else:
        M.data[i] = 9
# %% a name that two separate tests set
for i, c in enumerate(mesh.data):
    if c[0] > 1: t = 2.
    if c[0] <= 1: t = 3.
    T.data[i] = t
# %% a name that only some turns set (data)
t = 0.
for i, c in enumerate(mesh.data):
    if c[0] > 1: t = c[1]
    T.data[i] = t
# %% starred and keyword arguments
def f(a, b, *, k=2, **kw): return a*k + b + kw.get('z', 0)
T.data[:, 0] = [f(*c, z=1) for c in mesh.data]
# %% named tuples
from collections import namedtuple
L = namedtuple('L', 'lo hi v', defaults=[7])
for lo, hi, v in [L(-1, 0), L(0, 0.5, 3)._replace(v=4)]:
    T.data[(y >= lo) & (y < hi)] = v
# %% dataclasses
from dataclasses import dataclass, field, replace, asdict
@dataclass(frozen=True)
class Mat:
    k: float
    tags: list = field(default_factory=list)
    n: int = field(default=3)
m = replace(Mat(2.), k=5.)
T.data[:] = m.k + len(m.tags) + asdict(m)['n']
# %% enumerations
from enum import IntEnum, Enum, auto
class K(IntEnum):
    AIR = auto(); ROCK = auto()
class J(Enum):
    A = 4
for k in K: M.data[swarm.data[:, 0] > 0.5*k] = k
T.data[:] = J.A.value + len(K.AIR.name) + K['ROCK'] + K(1)
# %% decorators
import functools, operator
@functools.lru_cache(maxsize=None)
def fib(n): return n if n < 2 else fib(n-1) + fib(n-2)
def twice(g):
    @functools.wraps(g)
    def h(*a): return 2*g(*a)
    return h
@twice
def sq(a): return a*a
T.data[:, 0] = fib(10) + sq(x) + operator.abs(y) + operator.getitem([1,2], 1) + operator.itemgetter(0, 1)([3,4])[1]
# %% itertools
import itertools as it
T.data[:] = sum(a*b for a, b in it.combinations([1,2,3], 2)) + sum(it.islice(it.count(2), 3)) + len(list(it.repeat(1, 4))) + sum(it.chain.from_iterable([[1],[2]])) + sum(a or 0 for a, b in it.zip_longest([1],[1,2])) + sum(it.starmap(pow, [(2,3)])) + sum(b-a for a,b in it.pairwise([1,4,9])) + len(list(it.permutations([1,2,3])))
# %% match
mode = 'b'
match mode:
    case 'a': v = 1
    case 'b' | 'c': v = 2
    case _: v = 3
T.data[:] = v
# %% methods of text
s = 'Case_2.5_x'
T.data[:] = float(s.split('_', 2)[1]) + s.count('_') + len(s.title()) + s.index('e') + len(s.partition('_')[0]) + len(s.rjust(12)) + ('a' in s) + ord('a')
# %% methods of lists, sets and dictionaries
a = [3, 1, 2]; a[1:2] = [7, 8]; del a[0:1]; a.clear() if False else None
b = {1, 2} ^ {2, 3}; b.discard(1); b.update([9]); d = dict.fromkeys('ab', 2); d |= {'c': 1}
T.data[:] = sum(a) + sum(b) + sum(d.values()) + max([], default=4) + len(frozenset([1,1]))
# %% more of math
T.data[:] = math.gcd(12, 18) + math.gamma(2.5) + math.modf(2.5)[0] + math.comb(4, 2) + math.hypot(1, 2, 2) + math.isqrt(17) + math.ldexp(1, 3) + math.remainder(5, 3)
# %% the place of the least distance
seeds = [(0.2, 0.1), (1.5, 0.9), (1.7, -0.4)]
for i, p in enumerate(swarm.data):
    d = [np.hypot(*(p - s)) for s in seeds]
    M.data[i] = d.index(min(d)) + 10*min(range(3), key=lambda k: d[k])
# %% bisect
import bisect
for i, p in enumerate(mesh.data):
    T.data[i] = [5, 6, 7][bisect.bisect([0., 0.5], p[1])]
# %% a name chosen by position
props = {'air': {'id': 1}, 'rock': {'id': 4}}
def kind(p): return 'air' if p[1] > 0.3 else 'rock'
for i, p in enumerate(swarm.data): M.data[i] = props[kind(p)]['id']
# %% None in some places
def value(p):
    if p[0] < 0.4: return None
    return p[1]
for i, p in enumerate(mesh.data):
    v = value(p)
    if v is not None: T.data[i] = v + 3
# %% a dictionary indexed by a variable
rho = {0: 3, 1: 8}; M.data[:, 0] = swarm.data[:, 0] > 1
M.data[:, 0] = [rho[m] for m in M.data[:, 0]]
M.data[:, 0] = np.vectorize({3: 5, 8: 6}.get)(M.data[:, 0])
# %% a while over the nodes
i = 0
while i < len(mesh.data):
    T.data[i] = mesh.data[i][0]*2
    i += 1
# %% special methods
class Base:
    count = 0
    def __init__(self, v): Base.count += 1; self._v = v
    def __len__(self): return 3
    def __contains__(self, p): return p[0] > self._v
    def __float__(self): return 1.5
    def __repr__(self): return 'b'
    def __iadd__(self, o): self._v += o; return self
    def __mod__(self, o): return 1
b = Base(0.2); b += 0.5
for i, p in enumerate(mesh.data):
    if p in b: T.data[i] = len(b) + float(b) + Base.count + b % 2
# %% a while over layers
def layer(p, tops):
    k = 0
    while k < len(tops) and p[1] < tops[k]: k += 1
    return k
for i, p in enumerate(swarm.data): M.data[i] = layer(p, [0.9, 0.3, -0.4])
# %% a crossing test of its own
def inpoly(a, b, poly):
    inside = False; j = len(poly) - 1
    for i in range(len(poly)):
        (xi, yi), (xj, yj) = poly[i], poly[j]
        if (yi > b) != (yj > b) and a < (xj - xi)*(b - yi)/(yj - yi) + xi: inside = not inside
        j = i
    return inside
for i, (a, b) in enumerate(swarm.data): M.data[i] = inpoly(a, b, [(0., -0.4), (2., -0.4), (1., 2.)])
# %% division by a coordinate of 0 (data)
with np.errstate(divide='ignore'):
    T.data[:, 0] = np.where(x > 0, 1/x, 0)
for i in range(5):
    V.data[i] = min(1/mesh.data[i][0], 9)
# %% a namespace
import types, copy, json
ns = types.SimpleNamespace(**{'a': 1}); ns.__dict__.update(b=2); q = copy.copy(ns); q.a = 5
for k, v in vars(q).items(): globals()['p_' + k] = v
T.data[:] = p_a + p_b + ns.a
# %% a context manager
import contextlib
with contextlib.suppress(KeyError):
    {}['a']
class Five:
    def __enter__(self): return 5
    def __exit__(self, *_): pass
with Five() as five: T.data[:] = five
# %% classes that derive from dict
class D(dict):
    __getattr__ = dict.__getitem__; __setattr__ = dict.__setitem__
p = D(a=2.); p.b = D(c=3); p['d'] = p.a*p.b.c
class E(dict):
    def __init__(self, *a, **k):
        super().__init__(*a, **k); self.__dict__ = self; self.z = 4
    def twice(self): return 2*self.z
T.data[:] = p.d + E(q=1).q + E().twice()
# %% functions and entries chosen by position
f = {True: np.sin, False: np.cos}
for i, p in enumerate(mesh.data): T.data[i] = f[p[0] > 1](p[1]) + (np.exp if p[1] > 0 else abs)(p[1])
rocks = {0: {'k': 2.}, 1: {'k': 5.}}
for i, p in enumerate(mesh.data):
    V.data[i] = rocks[int(p[0] > 1)]['k']
# %% closures
def make(k):
    def f(p):
        nonlocal k
        return k*p
    k += 1
    return f
fs = [lambda v, n=n: v + n for n in range(3)]; gs = [lambda v: v + n for n in range(3)]
T.data[:, 0] = make(2)(x) + fs[0](y) + gs[0](0)
# %% argparse
import argparse
ap = argparse.ArgumentParser(); ap.add_argument('-r', '--res', type=int, default=3); ap.add_argument('--on', action='store_true'); ap.add_argument('n', nargs='?', default=2); ap.add_argument('--l', nargs=2, default=[1, 2]); ap.set_defaults(q=5)
g = ap.add_argument_group('x'); g.add_argument('--z', default=7)
a = ap.parse_args([])
T.data[:] = a.res + a.on + a.n + a.l[1] + a.q + a.z
# %% loops that converge
k = 0
while True:
    k += 1
    if 2**k > 20: break
else: k = 0
lo, hi = 0., 3.
while hi - lo > 1e-12:
    mid = (lo + hi)/2
    lo, hi = (mid, hi) if mid*mid < 2 else (lo, mid)
T.data[:, 0] = k + lo*x
# %% a star import of NumPy leaves max and min alone
from numpy import *
for i, p in enumerate(mesh.data): T.data[i] = max(p[0], 1) + min(p[1], 0)
# %% a star import of math hides only its own names
power = 3.; square = 2.
from math import *
T.data[:] = power*square + round(2.6)//2 + floor(2.5)
# %% a set of small whole numbers is in order
for k, m in enumerate(set([3, 1, 2])): T.data[x > k*0.6] = m
# %% sets and dictionaries are compared by their contents
T.data[:] = ({1, 2} == {2, 1}) + 2*({2} <= {1, 2, 3}) + 4*({'a': 1} == {'a': 1})
# %% round and format go by exact digits
T.data[:] = round(0.15, 1) + round(2.675, 2) + round(0.35, 1) + float('%.0f' % 2.5)
# %% the locals of a function
def f(a):
    return 'a' in locals()
T.data[:] = f(1)
# %% a list and a set are changed in place
a = [1.]; b = a; a *= 3
s = {1}; t = s; s |= {2}
T.data[:] = len(b) + 10*len(t)
# %% a base that two classes share
class A:
    def k(self): return 1.
class B(A): pass
class C(A):
    def k(self): return 2.
class D(B, C): pass
T.data[:] = D().k()
# %% a deleted attribute
class P:
    a = 1.
p = P(); p.a = 5.; del p.a
T.data[:] = p.a
# %% an error is caught by its base
class Bad(ValueError): pass
try:
    raise Bad('x')
except ValueError: T.data[:] = 1.
except Exception: T.data[:] = 2.
# %% finally on the way out
def f():
    try: return {}['a']
    finally: T.data[:] = 2.
try: f()
except KeyError: pass
# %% an assertion that is caught
try:
    assert len(mesh.data) > 100
    T.data[:] = 1.
except AssertionError: T.data[:] = 2.
# %% popping a missing key
try: v = {'a': 1.}.pop('b')
except KeyError: v = 2.
T.data[:] = v
# %% insort
import bisect
a = [1., 3.]; bisect.insort(a, 2.)
T.data[:] = a[1]
# %% records are compared by their fields
from dataclasses import dataclass
from collections import namedtuple
@dataclass
class P: a: float
N = namedtuple('N', 'a b')
T.data[:] = (P(1.) == P(1.)) + 2*(N(1, 2) == (1, 2)) + 4*len(N(1, 2)) + [P(2.), P(1.)].index(P(1.))
# %% super through two bases
class A:
    def __init__(s): s.k = 1.
class B(A):
    def __init__(s): super().__init__(); s.k *= 2
class C(A):
    def __init__(s): super().__init__(); s.k += 3
class D(B, C):
    def __init__(s): super(D, s).__init__(); s.k += 10
T.data[:] = D().k
# %% super from a base
class A:
    def f(s): return 1.
class B(A):
    def f(s): return 2.
class C(B):
    def f(s): return super(B, s).f()
T.data[:] = C().f()
# %% a set pops its least whole number
s = {3, 1}; s.add(2); s.discard(1); s -= {7}
T.data[:] = s.pop()
