export interface Example {
  /** Its model is `examples/NAME.json`, and its picture `examples/NAME.webp`. */
  name: string;
  title: string;
  summary: string;
  /** The figure that its picture shows. */
  figure: string;
  /** Which part of a tall or wide figure is shown, from 0 for the top or left to 1. The middle, when left out. */
  focus?: number;
  /** The step of its run that its picture shows. */
  step?: number;
}

const example = (name: string, title: string, summary: string, figure = name, focus?: number): Example => ({
  name,
  title,
  summary,
  figure,
  focus,
});

export const GALLERY: Record<string, Example[]> = {
  'Models that run': [
    { ...example('subduction', 'Subduction', 'A plate sinks, rolls back and folds', 'materials', 0.9), step: 65 },
    { ...example('rifting', 'Rifting', 'Shear bands and a graben', 'shear'), step: 35 },
    { ...example('convection', 'Thermal convection', 'Cells, and their Nusselt number', 'temperature'), step: 45 },
    { ...example('plume', 'Mantle plume', 'A hot head and its tail', 'temperature', 0.6), step: 38 },
    { ...example('rayleigh-taylor', 'Rayleigh-Taylor', 'Two fluids on a swarm', 'materials', 0.6), step: 42 },
    { ...example('sinker', '3D sinker', 'A sphere falls through a dyed layer'), step: 24 },
  ],
  'Set-ups': [
    example('slab', 'Subducting slab', 'Temperature, creep and yield', 'temperature'),
    example('rift', 'Continental rift', 'Weak seed and strength envelope', 'viscosity'),
    example('ocean', 'Cooling ocean floor', 'Plate and half-space, with age', 'temperature'),
    example('topography', 'Topography', 'Isotherms on a deformed mesh', 'temperature'),
    example('solcx', 'SolCx', 'An exact flow and its pressure', 'flow', 0),
  ],
  'First steps with functions': [
    example('conductivity', 'Conductivity', 'A formula of a variable', 'conductivity', 0),
    example('circles', 'Circles', 'Shapes joined by logic'),
    example('ripple', 'Ripple', 'A sine of one coordinate'),
    example('materials', 'Materials', 'A map on particles', 'materials', 0),
    example('algebra', 'Algebra', 'Arithmetic and tuples'),
  ],
};
