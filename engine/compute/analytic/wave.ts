/**
 * e^(rate·d) · (cosine · cos(frequency·d) + sine · sin(frequency·d)/frequency), where d = s − origin.
 * Dividing by the frequency keeps the two parts distinct as it goes to 0, where the second becomes d·e^(rate·d).
 * So one form serves for exponentials, sines and the double roots of a constant viscosity.
 */
export interface Wave {
  rate: number;
  frequency: number;
  origin: number;
  cosine: number;
  sine: number;
}

export const wave = (parts: Partial<Wave>): Wave => ({
  rate: 0,
  frequency: 0,
  origin: 0,
  cosine: 0,
  sine: 0,
  ...parts,
});

export function waveAt({ rate, frequency, origin, cosine, sine }: Wave, s: number): number {
  const d = s - origin;
  const swing =
    frequency === 0
      ? cosine + sine * d
      : cosine * Math.cos(frequency * d) + (sine * Math.sin(frequency * d)) / frequency;
  return rate === 0 ? swing : Math.exp(rate * d) * swing;
}

export function slopeOf(of: Wave): Wave {
  const { rate, frequency, cosine, sine } = of;
  return { ...of, cosine: rate * cosine + sine, sine: rate * sine - frequency ** 2 * cosine };
}

/** The sum of `factors[n]` times the nth derivative, which is a wave of the same rate and frequency. */
export function applyOperator(factors: readonly number[], to: Wave): Wave {
  const result = { ...to, cosine: 0, sine: 0 };
  let derivative = to;
  for (const factor of factors) {
    result.cosine += factor * derivative.cosine;
    result.sine += factor * derivative.sine;
    derivative = slopeOf(derivative);
  }
  return result;
}

/** The wave that `applyOperator` takes to `target`. */
export function invertOperator(factors: readonly number[], target: Wave): Wave {
  const a = applyOperator(factors, { ...target, cosine: 1, sine: 0 });
  const b = applyOperator(factors, { ...target, cosine: 0, sine: 1 });
  const determinant = a.cosine * b.sine - b.cosine * a.sine;
  return {
    ...target,
    cosine: (target.cosine * b.sine - b.cosine * target.sine) / determinant,
    sine: (a.cosine * target.sine - target.cosine * a.sine) / determinant,
  };
}
