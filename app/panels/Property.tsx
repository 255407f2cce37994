import type { ReactNode } from 'react';
import { Breakable } from '../ui/Breakable.tsx';

/** A row of the inspector. Its control carries its own accessible name. */
export function Property({ label, help, children }: { label: string; help?: string; children: ReactNode }): ReactNode {
  return (
    <div className="property">
      <span className={help ? 'property-label has-help' : 'property-label'} aria-description={help ?? label}>
        <Breakable text={label} />
      </span>
      <div className="property-value">{children}</div>
    </div>
  );
}

/** Rows under a heading. The style sheet hides one that turns out to be empty. */
export function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="inspector-part">
      <h3>{title}</h3>
      {children}
    </div>
  );
}
