import { defineNode } from '../declaration/definition.ts';

const frame = defineNode({
  type: 'frame',
  title: 'Frame',
  family: 'Layout',
  help: 'A labelled box around nodes that belong together. Dragging its label moves them all.',
  keywords: ['box', 'section', 'backdrop', 'label'],
  annotation: { encloses: true },
  outputs: [],
  settings: {
    label: { kind: 'text', label: 'Label', default: '' },
    width: { kind: 'number', label: 'Width', default: 400, min: 80 },
    height: { kind: 'number', label: 'Height', default: 240, min: 60 },
  },
});

const note = defineNode({
  type: 'note',
  title: 'Note',
  family: 'Layout',
  help: 'A few words on the canvas, for whoever reads the model next.',
  keywords: ['comment', 'text', 'sticky', '#'],
  annotation: { encloses: false },
  outputs: [],
  settings: {
    text: { kind: 'paragraph', label: 'Text', default: '' },
    width: { kind: 'number', label: 'Width', default: 240, min: 80 },
  },
});

export const layoutNodes = [frame, note];
