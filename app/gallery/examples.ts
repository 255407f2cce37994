export interface Example {
  /** Its model is `examples/NAME.json`, and its picture `examples/NAME.webp`. */
  name: string;
  title: string;
  summary: string;
  /** The figure that its picture shows. */
  figure: string;
  /** Which part of a tall figure is shown, from 0 for the top to 1 for the bottom. The middle, when left out. */
  focus?: number;
}

const example = (name: string, title: string, summary: string, figure = name, focus?: number): Example => ({
  name,
  title,
  summary,
  figure,
  focus,
});

export const GALLERY: Record<string, Example[]> = {
  Geodynamics: [
    example('slab', 'Subducting slab', 'Temperature, creep and yield', 'temperature'),
    example('rift', 'Continental rift', 'Weak seed and strength envelope', 'viscosity'),
    example('rayleigh-taylor', 'Rayleigh-Taylor', 'Two fluids on a swarm', 'materials', 1),
    example('plume', 'Mantle plume', 'A hot head and its tail', 'temperature', 0.3),
    example('ocean', 'Cooling ocean floor', 'Plate and half-space, with age', 'temperature'),
    example('topography', 'Topography', 'Isotherms on a deformed mesh', 'temperature'),
    example('sinker', '3D sinker', 'A sphere of particles in a box'),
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
