import { create } from 'zustand';

/** `restorations` counts the times that WebGL came back, after each of which all figures are painted again. */
export const useWebGl = create<{ status: 'ready' | 'lost' | 'missing'; restorations: number }>(() => ({
  status: 'ready',
  restorations: 0,
}));
