// Python that a script defines for what Underworld's functions lack.
import { AXIS_FACTORS, MODULI, MOST_COMPONENTS } from '../../../../graph/nodes/random.ts';

const lookup = `def lookup(value, table):
    """Straight lines between rows of x and y, and level beyond them, as with np.interp."""
    rows = table.tolist()
    clauses = [(value <= rows[0][0], rows[0][1])]
    for (x0, y0), (x1, y1) in zip(rows, rows[1:]):
        clauses.append((value < x1, y0 + (y1 - y0) / (x1 - x0) * (value - x0)))
    return fn.branching.conditional(clauses + [(value >= rows[-1][0], rows[-1][1]), (True, value)])`;

/** Underworld's functions cannot index an array, so each cell becomes a leaf of a tree of conditions. */
const grid_function = `def grid_function(rows, width, x, y):
    """Bilinear interpolation in rows of x, y and f, where x runs fastest."""
    def search(at, knots, low, high, leaf):
        if high - low == 1:
            return leaf(low)
        middle = (low + high) // 2
        below = search(at, knots, low, middle, leaf)
        above = search(at, knots, middle, high, leaf)
        return fn.branching.conditional([(at < knots[middle], below), (True, above)])

    def corners(i, j):
        ends = [xs[i], xs[i + 1], ys[j], ys[j + 1]]
        values = [float(rows[j * width + i + k][2]) for k in (0, 1, width, width + 1)]
        return fn.misc.constant(tuple(ends + values))

    xs = [float(rows[i][0]) for i in range(width)]
    ys = [float(rows[k][1]) for k in range(0, len(rows), width)]
    cell = search(y, ys, 0, len(ys) - 1, lambda j: search(x, xs, 0, width - 1, lambda i: corners(i, j)))
    s = fn.misc.min(fn.misc.max((x - cell[0]) / (cell[1] - cell[0]), 0.0), 1.0)
    t = fn.misc.min(fn.misc.max((y - cell[2]) / (cell[3] - cell[2]), 0.0), 1.0)
    return (1.0 - t) * ((1.0 - s) * cell[4] + s * cell[5]) + t * ((1.0 - s) * cell[6] + s * cell[7])`;

const atan2 = `def atan2(y, x):
    """The angle of the point (x, y) from the x axis."""
    angle = fn.math.atan(y / x)
    half_turn = fn.branching.conditional([(y >= 0.0, math.pi), (True, -math.pi)])
    return fn.branching.conditional([(x > 0.0, angle), (x < 0.0, angle + half_turn), (y > 0.0, math.pi / 2.0), (y < 0.0, -math.pi / 2.0), (True, 0.0)])`;

const nearest_whole = `def nearest_whole(value):
    """Underworld cannot round, but adding 2**52 to a double does."""
    shift = fn.branching.conditional([(value >= 0.0, 2.0**52), (True, -2.0**52)])
    return fn.branching.conditional([(fn.math.abs(value) >= 2.0**52, value), (True, value + shift - shift)])`;

const floor = `def floor(value):
    nearest = nearest_whole(value)
    return fn.branching.conditional([(nearest > value, nearest - 1.0), (True, nearest)])`;

const left_over = `def left_over(a, b):
    """a - floor(a / b) * b, with b in two halves so that the product is exact."""
    whole = floor(a / b)
    high = 134217729.0 * b - (134217729.0 * b - b)
    return a - whole * high - whole * (b - high)`;

const quotient = `def quotient(a, b):
    return floor(a / b) - fn.branching.conditional([(left_over(a, b) / b < 0.0, 1.0), (True, 0.0)])`;

const remainder = `def remainder(a, b):
    rest = left_over(a, b)
    return fn.branching.conditional([(rest / b < 0.0, rest + b), (True, rest)])`;

/** It repeats the steps of the Random node, each of which is exact. */
const random_field = `def random_field(distribution, seed, components, coordinates):
    """Noise between 0 and 1, or normal about 0. It is a hash of the position, and so the same on any number of processes."""
    def nearest(value):
        return value + 1.5 * 2.0**52 - 1.5 * 2.0**52
    def wrapped(value, modulus):
        return value - nearest(value / modulus) * modulus
    def even(stream):
        value = stream * 15485863.0
        for x, factor in zip(coordinates, (${AXIS_FACTORS.join('.0, ')}.0)):
            value = value + wrapped(nearest(x * 2.0**20 + 0.3183), ${MODULI[0]}.0) * factor
        value = wrapped(value, ${MODULI[1]}.0)
        for modulus in (${MODULI.slice(2).join('.0, ')}.0):
            value = wrapped(value**2 + stream, modulus)
        return fn.Function.convert(value / modulus + 0.5)
    def draw(stream):
        if distribution == "uniform":
            return even(stream)
        return fn.math.sqrt(-2.0 * fn.math.log(even(stream))) * fn.math.cos(2.0 * math.pi * even(stream + 1.0))
    draws = [draw(2.0 * (seed * ${MOST_COMPONENTS} + i) + 12347.0) for i in range(components)]
    return draws[0] if components == 1 else fn.Function.convert(draws)`;

const nearest_anywhere = `def nearest_anywhere(variable):
    """Lets an integral take the nearest particle from beyond an element, which may have none."""
    variable._cself.useKDTree = True
    return variable`;

const keep_alive = `def keep_alive(source, kept=[]):
    """Underworld crashes on a function whose mesh, swarm or solution Python has freed."""
    kept.append(source)
    return source`;

export const FUNCTION_HELPERS = {
  lookup,
  grid_function,
  atan2,
  nearest_whole,
  floor,
  left_over,
  quotient,
  remainder,
  random_field,
  nearest_anywhere,
  keep_alive,
};
