import './dialogs.css';
import type { ReactNode } from 'react';
import type { Command } from '../ui/command.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { keyLabel } from '../ui/keys.ts';

type Row = [action: string, keys: readonly string[]];

const MOST_KEYS = 2;

const GESTURES: Row[] = [
  ['Pan', ['Space+drag', 'Two fingers']],
  ['Zoom', ['Wheel', 'Pinch']],
  ['Select several', ['Drag a box', 'Shift+click']],
  ['Add a node', ['Double-click']],
  ['Add a node that fits', ['Drop a wire']],
  ['Splice a node in', ['Drop it on a wire']],
  ['Scrub a number', ['Drag it']],
  ['Step a number', ['↑', '↓']],
  ['Context menu', ['Right-click']],
];

function Section({ title, rows }: { title: string; rows: readonly Row[] }): ReactNode {
  return (
    <section>
      <h3>{title}</h3>
      <dl>
        {rows.map(([action, keys]) => (
          <div key={action}>
            <dt>{action}</dt>
            <dd>
              {keys.map((label) => (
                <kbd key={label}>{label}</kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

export function ShortcutSheet({ commands }: { commands: readonly Command[] }): ReactNode {
  const rowsOf = (wanted: Command['menu']): Row[] =>
    commands.flatMap(({ title, menu, keys }): Row[] =>
      keys && menu === wanted
        ? [[title.replace(/…$/, ''), [...new Set(keys.map((one) => keyLabel(one)))].slice(0, MOST_KEYS)]]
        : [],
    );
  return (
    <Dialog title="Keyboard shortcuts" width={940}>
      <div className="shortcut-sheet">
        {(['File', 'Edit', 'Node', 'View', 'Help'] as const).map((menu) => (
          <Section key={menu} title={menu} rows={rowsOf(menu)} />
        ))}
        <Section title="On the canvas" rows={GESTURES} />
      </div>
    </Dialog>
  );
}
