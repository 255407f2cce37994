import type { ReactNode } from 'react';
import { Canvas } from '../canvas/Canvas.tsx';
import { Palette } from '../canvas/Palette.tsx';
import { Figures } from '../figures/Figures.tsx';
import { FileDrop } from '../files/FileDrop.tsx';
import { DialogHost } from '../ui/Dialog.tsx';
import { Notices } from '../ui/Notices.tsx';

export function App(): ReactNode {
  return (
    <div style={{ display: 'grid', gridTemplate: '100% / 190px 1fr 480px', height: '100%' }}>
      <Palette />
      <Canvas />
      <Figures />
      <FileDrop />
      <DialogHost />
      <Notices />
    </div>
  );
}
