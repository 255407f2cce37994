// Python that a script defines for what SymPy lacks, or is too slow at.
import { AXIS_FACTORS, MODULI, MOST_COMPONENTS } from '../../../../graph/nodes/random.ts';

export const FUNCTION_HELPERS = `
axes = CoordSys3D("N")  # These are the coordinates that each mesh has as mesh.X.

def numeric(name, compute, made=[], **traits):
    """A SymPy function that NumPy computes, and that SymPy does not try to simplify."""
    made.append(name)
    traits.update(_imp_=staticmethod(compute), is_commutative=True, is_number=False)
    # uw.function.evaluate takes a function from any other module for a mesh variable.
    traits.update(_should_evalf=staticmethod(lambda argument: -1), __module__="sympy")
    return type(f"{name}_{len(made)}", (sympy.Function,), traits)

def in_c(template):
    return lambda term, printer: template.format(*map(printer._print, term.args))

def where_slope(term, by):
    test, a, b = term.args
    return where(test, a.diff(by), b.diff(by))

where = numeric("where", np.where, _ccode=in_c("(({}) ? ({}) : ({}))"), _eval_derivative=where_slope)

def extreme(name, compute, test):
    """As Min or Max, which take SymPy minutes to nest."""
    def slope(term, by):
        a, b = term.args
        return where(test(a, b), a.diff(by), b.diff(by))
    return numeric(name, compute, _ccode=in_c(name + "({}, {})"), _eval_derivative=slope)

minimum = extreme("fmin", np.fmin, sympy.Lt)

maximum = extreme("fmax", np.fmax, sympy.Gt)

def parts_of(function):
    is_vector = isinstance(function, (tuple, sympy.MatrixBase))
    return [sympy.sympify(part) for part in (function if is_vector else [function])]

def joined(parts):
    return parts[0] if len(parts) == 1 else sympy.Matrix([parts])

def each(operation, *functions):
    """Applies an operation to each component. A scalar counts for all of them."""
    lists = [parts_of(function) for function in functions]
    size = max(map(len, lists))
    return joined([operation(*(parts[i % len(parts)] for parts in lists)) for i in range(size)])

def piecewise(*clauses):
    """As sympy.Piecewise, which takes minutes to unfold tests that hold others."""
    result = math.nan
    for value, test in reversed(clauses):
        result = each(lambda a, b: a if test is True else where(test, a, b), value, result)
    return result

def by_key(key, values, otherwise=math.nan):
    """The value for each whole number, such as a material's index."""
    whole = whole_part(key)
    clauses = [(value, sympy.Eq(whole, number, evaluate=False)) for number, value in values.items()]
    return piecewise(*clauses, (otherwise, True))

def exp(value):
    """SymPy takes a constant term out of an exponent, and a large one would overflow."""
    constant = sympy.sympify(value).as_coeff_Add()[0]
    is_safe = constant.is_finite and abs(constant) < 100
    return sympy.exp(value) if is_safe else numeric("exp", np.exp)(value)

def log2(value):
    return sympy.log(value) / math.log(2.0)

def log10(value):
    return sympy.log(value) / math.log(10.0)

absolute = numeric("fabs", np.abs, _ccode=in_c("fabs({})"), fdiff=lambda term, i: sympy.sign(term.args[0]))

nearest_whole = numeric("rint", np.rint, _ccode=in_c("rint({})"), fdiff=lambda term, i: sympy.S.Zero)

whole_part = numeric("trunc", np.trunc, _ccode=in_c("trunc({})"), fdiff=lambda term, i: sympy.S.Zero)

floor = numeric("floor", np.floor, _ccode=in_c("floor({})"), fdiff=lambda term, i: sympy.S.Zero)

quotient = numeric("quotient", np.floor_divide)

remainder = numeric("remainder", np.mod)

def lookup(value, table):
    """Straight lines between rows of x and y, and level beyond them."""
    return numeric("lookup", lambda at: np.interp(at, table[:, 0], table[:, 1]))(value)

def grid_function(rows, width, x, y):
    """Bilinear interpolation in rows of x, y and f, where x runs fastest."""
    knots = (rows[:width, 0], rows[::width, 1])
    surface = RegularGridInterpolator(knots, rows[:, 2].reshape(-1, width).T, bounds_error=False)
    def compute(*at):
        return surface(tuple(np.clip(one, along.min(), along.max()) for one, along in zip(at, knots)))
    return numeric("grid", compute)(x, y)

def polygon(vertices, x, y):
    """True inside a polygon and on its edges."""
    def compute(x, y):
        inside = on_edge = False
        for (x0, y0), (x1, y1) in zip(vertices, np.roll(vertices, -1, axis=0)):
            side = (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)
            inside = inside ^ (((y0 > y) != (y1 > y)) & ((side > 0) == (y1 > y0)))
            on_edge = on_edge | ((side == 0) & ((x - x0) * (x - x1) <= 0) & ((y - y0) * (y - y1) <= 0))
        return 1.0 * (inside | on_edge)
    return numeric("polygon", compute)(x, y) > 0.5

def random_field(distribution, seed, components, coordinates):
    """Noise between 0 and 1, or normal about 0, as a hash of the position."""
    def wrapped(value, modulus):
        return value - np.rint(value / modulus) * modulus
    def even(stream, at):
        value = stream * 15485863.0
        for along, factor in zip(at, (${AXIS_FACTORS.join('.0, ')}.0)):
            value = value + wrapped(np.rint(along * 2.0**20 + 0.3183), ${MODULI[0]}.0) * factor
        value = wrapped(value, ${MODULI[1]}.0)
        for modulus in (${MODULI.slice(2).join('.0, ')}.0):
            value = wrapped(value**2 + stream, modulus)
        return value / modulus + 0.5
    def draw(stream):
        def compute(*at):
            if distribution == "uniform":
                return even(stream, at)
            return np.sqrt(-2.0 * np.log(even(stream, at))) * np.cos(2.0 * np.pi * even(stream + 1.0, at))
        return numeric("noise", compute)(*coordinates) if coordinates else float(compute())
    return joined([draw(2.0 * (seed * ${MOST_COMPONENTS} + i) + 12347.0) for i in range(components)])

def gradient(function, dimension):
    """Tensors are rows of numbers here. This one is xx, xy, yx, yy in 2D."""
    along = axes.base_scalars()[:dimension]
    return joined([part.diff(axis) for part in parts_of(function) for axis in along])

def symmetric(tensor):
    """It is xx, yy, xy in 2D, and xx, yy, zz, xy, xz, yz in 3D."""
    size = math.isqrt(len(tensor))
    pairs = [(i, i) for i in range(size)] + [(i, j) for i in range(size) for j in range(i + 1, size)]
    return joined([(tensor[i * size + j] + tensor[j * size + i]) / 2 for i, j in pairs])

def antisymmetric(tensor):
    square = tensor.reshape(math.isqrt(len(tensor)), math.isqrt(len(tensor)))
    return ((square - square.T) / 2).reshape(1, len(tensor))

def deviatoric(tensor):
    size = 2 if len(tensor) == 3 else 3
    mean = sum(tensor[:size]) / size
    return joined([part - mean if i < size else part for i, part in enumerate(tensor)])

def second_invariant(tensor):
    """A symmetric tensor stores each pair off its diagonal once."""
    halved = {3: 2, 6: 3}.get(len(tensor), len(tensor))
    return sympy.sqrt(sum(part**2 / (2 if i < halved else 1) for i, part in enumerate(tensor)))

def changing(value):
    """A symbol for numbers that change during a run, without anything being compiled again."""
    symbols = joined([sympy.Dummy() for part in parts_of(value)])
    set_changing(symbols, value)
    return symbols > 0.5 if isinstance(value, bool) else symbols

present = {}  # What each changing number is now.

def set_changing(symbols, value):
    symbols = symbols.lhs if isinstance(value, bool) else symbols
    present.update(zip(parts_of(symbols), np.ravel(value).astype(float)))
`;
