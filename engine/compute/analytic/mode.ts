import { applyOperator, invertOperator, slopeOf, wave, waveAt, type Wave } from './wave.ts';

/**
 * One Fourier mode of Stokes flow between free-slip walls at s = 0 and s = 1, with a viscosity that depends on s alone.
 * Across s the mode varies as φ, where ∇²φ = −k²φ. Then the velocity is W φ along s and −(U/k) ∇φ across it, the normal
 * stress is S φ, and the shear stress is −(T/k) ∇φ. With D for d/ds, and forces F along s and G across it:
 *
 *     DW = −kU     T = η (DU − kW)     DS = −kT − F     DT = kS + 4ηk²U − G
 *
 * Where η = η₀ e^(2Bs), these reduce to one equation with constant coefficients:
 *
 *     ((D² + 2BD − k²)² + 4B²k²) W = (k²F + k DG) / η
 */
export interface ModeProblem {
  wavenumber: number;
  layers: readonly ViscosityLayer[];
  /** B. */
  growth: number;
  /** F and G, as sums of waves. */
  along: readonly Wave[];
  across: readonly Wave[];
}

export interface ViscosityLayer {
  /** It starts where the one before it ends, or at 0. */
  end: number;
  /** η₀. */
  viscosity: number;
}

/** W, U, S and T. */
export type ModeState = [number, number, number, number];

export const layerAt = (layers: readonly ViscosityLayer[], s: number): number => {
  const index = layers.findIndex(({ end }) => s < end);
  return index < 0 ? layers.length - 1 : index;
};

/** By Gaussian elimination with partial pivoting. Each row ends with its right-hand side. */
function solveLinear(system: readonly number[][]): number[] {
  const rows = system.map((row) => {
    const largest = Math.max(...row.slice(0, -1).map(Math.abs));
    return row.map((entry) => entry / largest);
  });
  for (let i = 0; i < rows.length; i++) {
    const best = rows.reduce((most, row, j) => (j > i && Math.abs(row[i]) > Math.abs(rows[most][i]) ? j : most), i);
    [rows[i], rows[best]] = [rows[best], rows[i]];
    const pivot = rows[i].map((entry) => entry / rows[i][i]);
    rows.forEach((row, j) => (rows[j] = j === i ? pivot : row.map((entry, column) => entry - row[i] * pivot[column])));
  }
  return rows.map((row) => row[rows.length]);
}

/** Gives the mode's state at any s. */
export function solveMode({ wavenumber: k, layers, growth, along, across }: ModeProblem): (s: number) => ModeState {
  const twice = 2 * growth;
  const operator = [k ** 4 + (twice * k) ** 2, -2 * twice * k * k, twice ** 2 - 2 * k * k, 2 * twice, 1];
  // The unknown is η₀W. That is of one size in every layer, so a contrast of 1e8 costs no accuracy.
  const stateOperators = [[1], [0, -1 / k], [-twice, 3, -twice / k ** 2, -1 / k ** 2], [-k, 0, -1 / k]];
  const toState = (flow: Wave): Wave[] => stateOperators.map((factors) => applyOperator(factors, flow));

  const drives = [
    ...along.map((force) => applyOperator([k * k], force)),
    ...across.map((force) => applyOperator([k], slopeOf(force))),
  ];
  const forced = drives.map((drive) => toState(invertOperator(operator, { ...drive, rate: drive.rate - twice })));

  function stateOf(flows: readonly Wave[][], layer: number, s: number, isForced: boolean): ModeState {
    const state: ModeState = [0, 0, 0, 0];
    for (const flow of flows) for (let i = 0; i < 4; i++) state[i] += waveAt(flow[i], s);
    const grown = growth === 0 ? 1 : Math.exp(twice * s);
    const force = isForced ? across.reduce((sum, part) => sum + waveAt(part, s), 0) : 0;
    const { viscosity } = layers[layer];
    return [state[0] / viscosity, state[1] / viscosity, state[2] * grown + force / k, state[3] * grown];
  }

  // The roots are −B ± √(B² + k² ± 2iBk). Each free wave decays from its own side of its layer, so none overflows.
  const square = growth ** 2 + k * k;
  const decay = Math.sqrt((Math.hypot(square, twice * k) + square) / 2);
  const frequency = Math.abs(growth * k) / decay;
  const free = layers.map(({ end }, layer) =>
    [
      { rate: -growth - decay, origin: layers[layer - 1]?.end ?? 0 },
      { rate: -growth + decay, origin: end },
    ].flatMap((side) => [wave({ ...side, frequency, cosine: 1 }), wave({ ...side, frequency, sine: k })]),
  );

  /** One part of the state in one layer, as a row of the linear system that would make it 0. */
  const row = (layer: number, s: number, part: number): number[] => [
    ...free.flatMap((waves, other) =>
      waves.map((one) => (other === layer ? stateOf([toState(one)], layer, s, false)[part] : 0)),
    ),
    -stateOf(forced, layer, s, true)[part],
  ];
  const walls = [0, 3].flatMap((part) => [row(0, 0, part), row(layers.length - 1, 1, part)]);
  const joins = layers.slice(0, -1).flatMap(({ end }, layer) =>
    [0, 1, 2, 3].map((part) => {
      const beyond = row(layer + 1, end, part);
      return row(layer, end, part).map((entry, i) => entry - beyond[i]);
    }),
  );
  const amounts = solveLinear([...walls, ...joins]);

  const flows = free.map((waves, layer) => [
    ...forced,
    ...[0, 2].map((i) =>
      toState({ ...waves[i], cosine: amounts[4 * layer + i], sine: k * amounts[4 * layer + i + 1] }),
    ),
  ]);
  return (s) => {
    const layer = layerAt(layers, s);
    return stateOf(flows[layer], layer, s, true);
  };
}
