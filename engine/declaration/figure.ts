/** What a figure node gives: a description of what to draw, which holds no arrays. */
export interface Figure {
  kind: 'figure';
}
