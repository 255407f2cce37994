import './dialogs.css';
import type { ReactNode } from 'react';
import type { Command } from '../ui/command.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { keyLabel } from '../ui/keys.ts';

type Row = [action: string, keys: readonly string[]];

const MOST_KEYS = 2;

const POINTER: Row[] = [
  ['Pan', ['Right-drag', 'Two fingers']],
  ['Zoom', ['Wheel', 'Pinch']],
  ['Select several', ['Drag a box', 'Shift+click']],
  ['Add a node', ['Double-click']],
  ['Add a node that fits', ['Drop a wire']],
  ['Splice a node in', ['Drop it on a wire']],
  ['Scrub a number', ['Drag it']],
  ['Context menu', ['Right-click']],
];

const FOCUS: Row[] = [
  ['Move the selection', ['Arrows']],
  ['Go to the next node', [keyLabel('Alt+Arrows')]],
  ["Edit a node's first field", ['Enter']],
  ['Wire a focused socket', ['Enter']],
  ['Step a number', ['↑', '↓']],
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
        {(['File', 'Edit', 'Node', 'View', 'Run', 'Help'] as const).map((menu) => (
          <Section key={menu} title={menu} rows={rowsOf(menu)} />
        ))}
        <Section title="Within the graph" rows={FOCUS} />
        <Section title="Mouse and trackpad" rows={POINTER} />
      </div>
    </Dialog>
  );
}
