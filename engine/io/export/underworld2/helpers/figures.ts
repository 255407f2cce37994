// Python that a script defines for what `underworld.visualisation` lacks. Every process must call each of these.

const in_units = `def in_units(value, unit):
    """A scaled function or array, measured in a unit."""
    if not unit:
        return value
    zero, one = (uw.scaling.non_dimensionalise(uw.scaling.units.Quantity(n, unit)) for n in (0.0, 1.0))
    return (value - zero) / (one - zero)`;

const show_view = `def show_view(figure, up=None, exaggeration=1.0):
    """Shows a figure stretched upwards, and from above a corner if it is 3D."""
    figure.save()
    viewer = figure.viewer(new=True, quality=figure["quality"])
    if viewer is None:
        return
    viewer.commands(f"scale {up or 'y'} {exaggeration}")
    if up:
        viewer.commands([f"rotate {up} -30", f"rotate x {25 if up == 'y' else -65}", "zoom -0.4"])
    if vis.lavavu.is_notebook():
        viewer.display()
    else:
        viewer.image(figure.name)`;

const if_everywhere = `def if_everywhere(function, swarm):
    """Underworld crashes on drawing a function of a swarm that some process has no part of."""
    if uw.mpi.comm.allreduce(int(swarm.particleLocalCount == 0)) == 0:
        return function
    return None`;

const own_values = `def own_values(function, place):
    """A scalar's finite values at this process's share of some nodes or particles."""
    if isinstance(place, uw.swarm.SwarmAbstract):
        mesh, count = place.mesh, place.particleLocalCount
    else:
        place = own_nodes(place)
        mesh, count = place.object, len(place)
    is_copy = uw.mpi.rank > 0 and mesh.nodesLocal == mesh.nodesGlobal
    values = function.evaluate(place).astype(float) if count and not is_copy else np.empty(0)
    return values[np.isfinite(values)]`;

const value_range = `def value_range(function, place, low=None, high=None, log=False, symmetric=False):
    """Both ends of a range. One that is not given follows the function's values."""
    values = own_values(function, place)
    values = values[values > 0.0] if log else values
    ends = uw.mpi.comm.allreduce([values.min(), values.max()] if values.size else []) or [1.0]
    if symmetric:
        ends += [-end for end in ends]
    least = float(min(ends) if low is None else low)
    most = float(max(ends) if high is None else high)
    if least < most:
        return least, most
    if high is None:
        return least, least + (abs(least) or 1.0)
    return most - (abs(most) / 2.0 or 1.0), most`;

const contours_across = `def contours_across(function, mesh, count, **ends):
    """The options for about so many contours, at round numbers across a function's range."""
    low, high = value_range(function, mesh, **ends)
    rough = (high - low) / count
    decade = 10.0 ** math.floor(math.log10(rough))
    step = decade * min(size for size in (1.0, 2.0, 5.0, 10.0) if 1.5 * size * decade > rough)
    first = min(step * math.floor(low / step + 1.0), (low + high) / 2.0)
    return {"interval": step, "limits": (first, high - (high - low) * 1e-9)}`;

const contours_at = `def contours_at(*levels):
    """The options for contours at rising levels, which Underworld needs evenly spaced."""
    step = levels[1] - levels[0] if len(levels) > 1 else 2.0 * abs(levels[0]) or 1.0
    return {"interval": step, "limits": (levels[0], levels[-1] + step / 2.0)}`;

const new_chart = `def new_chart(title):
    """A matplotlib figure on the first process, and None on the others."""
    if uw.mpi.rank > 0:
        return None
    try:
        from matplotlib import pyplot
    except ImportError:
        print("A chart is left out, because matplotlib is not installed:", title)
        return None
    chart = pyplot.figure(constrained_layout=True)
    chart.suptitle(title)
    return chart`;

const with_unit = `def with_unit(label, unit):
    return f"{label} ({unit})" if label and unit else label or unit`;

const along_line = `def along_line(function, mesh, points):
    """A scalar's values at points, each from the process that holds it; NaN outside the mesh."""
    is_own = uw.swarm.Swarm(mesh).add_particles_with_coordinates(points) >= 0
    values = np.full(len(points), np.nan)
    if is_own.any():
        values[is_own] = function.evaluate(points[is_own])[:, 0]
    return np.fmax.reduce(uw.mpi.comm.allgather(values))`;

/** How a profile's helper finds its line and its depths. */
interface Vertical {
  parameters: string;
  line: string;
  up: string;
  level: string;
  surface: string;
}

const profileHelper = (
  name: string,
  { parameters, line, up, level, surface }: Vertical,
): string => `def ${name}(name, mesh, *panels, ${parameters}start=None, end=None, samples=501, downwards=None, title=None, units=None, length_unit="", low=None, high=None, log=False, symmetric=False):
    """Plots functions along a line, to name.png. Each panel is a dictionary of them by label."""
${line}
    curves = [{key: along_line(panel[key], mesh, points) for key in panel} for panel in panels]
    chart = new_chart(title or name)
    if chart is None:
        return None

    steps = np.abs(points[-1] - points[0])
    if downwards is None:
        downwards = steps[${up}] > np.linalg.norm(${level})
    if downwards and steps[${up}]:
        measure, way = "depth", ${surface} - points[:, ${up}]
    elif np.count_nonzero(steps) == 1:
        measure, way = "xyz"[steps.argmax()], points[:, steps.argmax()]
    else:
        measure, way = "distance", np.linalg.norm(points - points[0], axis=1)

    way = in_units(way, length_unit)
    across, along = "xy" if downwards else "yx"
    grid = (1, len(curves)) if downwards else (len(curves), 1)
    units = units or [""] * len(curves)
    for axes, panel, unit in zip(chart.subplots(*grid, squeeze=False).flat, curves, units):
        for label, scaled in panel.items():
            values = in_units(scaled, unit)
            axes.plot(*((values, way) if downwards else (way, values)), label=label)
        axes.legend()
        axes.set(**{along + "label": with_unit(measure, length_unit), across + "label": unit})
        if downwards:
            axes.set_ylim(way.max(), way.min())

    first = chart.axes[0]
    if symmetric:
        high = np.abs(first.get_xlim() if downwards else first.get_ylim()).max()
        low = -high
    first.set(**{across + "scale": "log" if log else "linear"})
    first.set(**{across + "lim": (low, high)})
    chart.savefig(name + ".png")
    return chart`;

const plot_profile = profileHelper('plot_profile', {
  parameters: '',
  line: `    top, bottom = mesh.maxCoord[-1], mesh.minCoord[-1]
    middle = np.add(mesh.minCoord, mesh.maxCoord)[:-1] / 2.0
    points = np.linspace(start or (*middle, top), end or (*middle, bottom), samples)`,
  up: '-1',
  level: 'steps[:-1]',
  surface: 'top',
});

/** For a model whose surface is not the top of its last axis. The reader knows a helper by its text, so the plain one keeps its own. */
const plot_profile_below = profileHelper('plot_profile_below', {
  parameters: 'surface, up, ',
  line: `    top, bottom = np.tile(np.add(mesh.minCoord, mesh.maxCoord) / 2.0, (2, 1))
    top[up], bottom[up] = mesh.maxCoord[up], mesh.minCoord[up]
    points = np.linspace(start or top, end or bottom, samples)`,
  up: 'up',
  level: 'np.delete(steps, up)',
  surface: 'surface',
});

const plot_histogram = `def plot_histogram(name, place, function, label="", bins=40, log_counts=False, title=None, unit="", **ends):
    """Counts a scalar's values at nodes or particles, and plots them to name.png."""
    function = in_units(function, unit)
    log = ends.get("log", False)
    edges = (np.geomspace if log else np.linspace)(*value_range(function, place, **ends), bins + 1)
    counts = uw.mpi.comm.allreduce(np.histogram(own_values(function, place), edges)[0])
    chart = new_chart(title or name)
    if chart is None:
        return None
    axes = chart.subplots()
    axes.hist(edges[:-1], edges, weights=counts, log=log_counts and counts.any())
    axes.set(xlabel=with_unit(label, unit), ylabel="count", xscale="log" if log else "linear")
    chart.savefig(name + ".png")
    return chart`;

export const FIGURE_HELPERS = {
  in_units,
  show_view,
  if_everywhere,
  own_values,
  value_range,
  contours_across,
  contours_at,
  new_chart,
  with_unit,
  along_line,
  plot_profile,
  plot_profile_below,
  plot_histogram,
};
