import type { ReactNode } from 'react';

/** The model's figures and the preview. It fills its parent. */
export function Figures(): ReactNode {
  return null;
}
