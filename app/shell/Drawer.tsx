import { X } from 'lucide-react';
import type { ComponentType, ReactNode } from 'react';
import { useView, type Drawer as DrawerName } from '../store/view.ts';
import { IconButton } from '../ui/Button.tsx';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';
import { lazyComponent } from '../ui/lazy.ts';
import { DRAWERS, toggleDrawer } from './commands.ts';

const CONTENTS: Record<DrawerName, ComponentType> = {
  problems: lazyComponent('Problems', () => import('../panels/Problems.tsx')),
  python: lazyComponent('PythonPane', () => import('../python/PythonPane.tsx')),
  data: lazyComponent('DataTable', () => import('../insight/DataTable.tsx')),
  import: lazyComponent('ImportReport', () => import('../files/ImportReport.tsx')),
};

/** What the status bar's tabs open. */
export function Drawer(): ReactNode {
  const name = useView(({ drawer }) => drawer);
  if (!name) return null;
  const Contents = CONTENTS[name];
  return (
    <section className="drawer" role="tabpanel" aria-label={DRAWERS[name]}>
      <div className="drawer-contents">
        <ErrorBoundary key={name} name={`The ${DRAWERS[name]} tab`}>
          <Contents />
        </ErrorBoundary>
      </div>
      <IconButton icon={X} label="Close the drawer" onClick={() => toggleDrawer(name)} />
    </section>
  );
}
