import type { ReactNode } from 'react';
import { openExample } from '../storage/open.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { closeDialog } from '../ui/DialogHost.tsx';
import { GALLERY, type Example } from './examples.ts';
import './gallery.css';

function Card({ name, title, summary }: Example): ReactNode {
  function open(): void {
    closeDialog();
    void openExample(name);
  }
  return (
    <li>
      <button type="button" onClick={open}>
        <img src={`examples/${name}.webp`} alt="" />
        <strong>{title}</strong>
        <span className="muted">{summary}</span>
      </button>
    </li>
  );
}

/** The dialog of examples. */
export function Gallery(): ReactNode {
  return (
    <Dialog title="Examples" width={980}>
      {Object.entries(GALLERY).map(([heading, examples]) => (
        <section key={heading} className="gallery">
          <h3>{heading}</h3>
          <ul>
            {examples.map((example) => (
              <Card key={example.name} {...example} />
            ))}
          </ul>
        </section>
      ))}
    </Dialog>
  );
}
