import type { ReactNode } from 'react';
import { version } from '../../package.json';
import { Dialog } from '../ui/Dialog.tsx';

export function About(): ReactNode {
  return (
    <Dialog title={`Lithograph ${version}`}>
      <p>
        A node editor for the functions of Underworld 2. Build and debug a model's geometry, temperature and rheology
        here, then take its script to Underworld for the run.
      </p>
      <p>
        Everything is computed in this browser, in double precision. Models are saved here as you work, and nothing is
        sent anywhere.
      </p>
      <p className="muted">
        Free software, under the MIT licence. Built with React Flow and three.js. The Scientific colour maps are Fabio
        Crameri's, under the same licence.
      </p>
    </Dialog>
  );
}
