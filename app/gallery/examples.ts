export interface Example {
  /** Its model is `examples/NAME.json`, and its picture `examples/NAME.webp`. */
  name: string;
  title: string;
  summary: string;
  /** The figure that its picture shows. */
  figure: string;
}

const example = (name: string, title: string, summary: string, figure = name): Example => ({
  name,
  title,
  summary,
  figure,
});

export const GALLERY: Record<string, Example[]> = {
  Geodynamics: [
    example('slab', 'Subducting slab', 'Temperature, creep and yield', 'temperature'),
    example('rift', 'Continental rift', 'A weak seed and a strength envelope', 'viscosity'),
    example('rayleigh-taylor', 'Rayleigh-Taylor', 'Two fluids on a swarm', 'materials'),
    example('plume', 'Mantle plume', 'A hot head and its tail', 'temperature'),
    example('ocean', 'Cooling ocean floor', 'Plate and half-space, with age', 'temperature'),
    example('topography', 'Topography', 'Isotherms on a deformed mesh', 'temperature'),
    example('sinker', '3D sinker', 'A sphere of particles in a box'),
    example('solcx', 'SolCx', 'An exact flow and its pressure', 'flow'),
  ],
  'First steps with functions': [
    example('conductivity', 'Conductivity', 'A formula of a variable'),
    example('circles', 'Circles', 'Shapes joined by logic'),
    example('ripple', 'Ripple', 'A sine of one coordinate'),
    example('materials', 'Materials', 'A map on particles'),
    example('algebra', 'Algebra', 'Arithmetic and tuples'),
  ],
};
