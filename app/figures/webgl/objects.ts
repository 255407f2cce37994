import {
  BufferAttribute,
  BufferGeometry,
  Color,
  DataTexture,
  DoubleSide,
  GLSL3,
  LinearFilter,
  LinearSRGBColorSpace,
  LineSegments,
  Matrix4,
  Mesh,
  NearestFilter,
  Points,
  RawShaderMaterial,
  Vector2,
  type Texture,
} from 'three';
import type { Dots, Lines, Raster } from '../../../engine/web/inspect.ts';

/** Shared by all materials, and set before each mark is drawn. */
export const uniforms = {
  transform: { value: new Matrix4() },
  /** Device pixels to a CSS pixel. */
  ratio: { value: 1 },
  opacity: { value: 1 },
  image: { value: null as Texture | null },
  ink: { value: new Color() },
  nudge: { value: new Vector2() },
  /** Below this a pixel is left out, so that it hides nothing. */
  faintest: { value: 0 },
};

/** Raw shaders know no lights and no colour spaces, so the worker's bytes reach the screen as they are. */
const material = (vertex: string, fragment: string, extras = {}): RawShaderMaterial =>
  new RawShaderMaterial({
    glslVersion: GLSL3,
    vertexShader: `uniform mat4 transform; in vec3 position; ${vertex}`,
    fragmentShader: `precision highp float; uniform float opacity, faintest; out vec4 colour; ${fragment}`,
    uniforms,
    transparent: true,
    premultipliedAlpha: true,
    side: DoubleSide,
    forceSinglePass: true,
    ...extras,
  });

const SHEET = material(
  'in vec2 uv; out vec2 place; void main() { place = uv; gl_Position = transform * vec4(position, 1.0); }',
  `uniform sampler2D image; in vec2 place;
  void main() {
    colour = texture(image, place);
    if (colour.a <= faintest) discard;
    colour *= opacity;
  }`,
  { polygonOffset: true, polygonOffsetFactor: 2, polygonOffsetUnits: 2 },
);

const DOTS = material(
  `uniform float ratio; in vec4 tint; in float size; out vec4 own; out float diameter;
  void main() {
    own = tint;
    diameter = size * ratio;
    gl_PointSize = diameter + 1.0;
    gl_Position = size > 0.0 ? transform * vec4(position, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);
  }`,
  `in vec4 own; in float diameter;
  void main() {
    float radius = 2.0 * length(gl_PointCoord - 0.5);
    float cover = clamp((diameter + 1.0) * (1.0 - radius) / 2.0, 0.0, 1.0);
    if (cover <= faintest) discard;
    // In a solid figure a darker rim tells each dot from those behind it.
    colour = own * opacity * (faintest > 0.0 ? vec4(vec3(1.0 - 0.35 * pow(radius, 3.0)), 1.0) : vec4(cover));
  }`,
);

const LINES = material(
  'uniform vec2 nudge; void main() { gl_Position = transform * vec4(position, 1.0) + vec4(nudge, -0.003, 0.0); }',
  'uniform vec3 ink; void main() { colour = vec4(ink, 1.0) * opacity; }',
);

type Drawable = (Mesh | Points | LineSegments) & { material: RawShaderMaterial };

const geometryOf = (positions: Float32Array): BufferGeometry =>
  new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));

export function rasterObject({ shape, columns, rows, pixels, isSmooth }: Raster): {
  object: Drawable;
  texture: Texture;
} {
  const places = new Float32Array(2 * shape.columns * shape.rows);
  const triangles: number[] = [];
  for (let j = 0, vertex = 0; j < shape.rows; j++) {
    for (let i = 0; i < shape.columns; i++, vertex++) {
      places[2 * vertex] = (0.5 + (i / (shape.columns - 1)) * (columns - 1)) / columns;
      places[2 * vertex + 1] = (0.5 + (j / (shape.rows - 1)) * (rows - 1)) / rows;
      const below = vertex - shape.columns;
      if (i > 0 && j > 0) triangles.push(below - 1, below, vertex - 1, vertex, vertex - 1, below);
    }
  }
  const texture = new DataTexture(pixels, columns, rows);
  texture.magFilter = texture.minFilter = isSmooth ? LinearFilter : NearestFilter;
  texture.needsUpdate = true;
  uniforms.image.value = texture;
  return {
    object: new Mesh(
      geometryOf(shape.positions).setAttribute('uv', new BufferAttribute(places, 2)).setIndex(triangles),
      SHEET,
    ),
    texture,
  };
}

export function dotsObject({ positions, colours, sizes }: Dots, count: number): Drawable {
  const geometry = geometryOf(positions.subarray(0, 3 * count))
    .setAttribute('tint', new BufferAttribute(colours.subarray(0, 4 * count), 4, true))
    .setAttribute('size', new BufferAttribute(sizes.subarray(0, count), 1));
  return new Points(geometry, DOTS);
}

export function linesObject({ positions, colour }: Lines & { colour: string }): Drawable {
  const ends: number[] = [];
  for (let vertex = 1; 3 * vertex < positions.length; vertex++)
    if (!Number.isNaN(positions[3 * vertex] + positions[3 * vertex - 3])) ends.push(vertex - 1, vertex);
  uniforms.ink.value.setStyle(colour, LinearSRGBColorSpace);
  return new LineSegments(geometryOf(positions).setIndex(ends), LINES);
}
