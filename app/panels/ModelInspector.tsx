import type { ReactNode } from 'react';
import { BASE_QUANTITIES, toDigits, type Literal } from '../../engine/web/model.ts';
import { edit, useDocument } from '../store/document.ts';
import { Button } from '../ui/Button.tsx';
import { runCommand } from '../ui/command.ts';
import { TextArea, TextField } from '../ui/fields/TextFields.tsx';
import { scalingCommand } from '../units/commands.ts';
import { Property } from './Property.tsx';

/** A scale that was worked out has sixteen digits, which the dialog shows. */
const briefly = (scale: Literal): string =>
  String(scale)
    .replace(/\d\.\d{5,}/, (digits) => String(toDigits(Number(digits), 4)))
    .replaceAll(' ', '\u00a0');

export function ModelInspector(): ReactNode {
  const title = useDocument(({ model }) => model.title);
  const description = useDocument(({ model }) => model.description);
  const scales = useDocument(({ model }) =>
    BASE_QUANTITIES.flatMap((base) => model.scaling[base] ?? [])
      .map(briefly)
      .join(', '),
  );
  return (
    <>
      <header>
        <h2>Model</h2>
        <span className="muted">Select a node, or drop in a script or a notebook</span>
      </header>
      <Property label="Title">
        <TextField label="Title" value={title} onChange={(text) => edit((model) => (model.title = text))} />
      </Property>
      <Property label="Description">
        <TextArea
          label="Description"
          placeholder="What this model shows"
          value={description}
          onChange={(text) => edit((model) => (model.description = text))}
        />
      </Property>
      <Property label="Scaling" help="The length, time, mass and temperature that count as 1 in Underworld">
        <span className={scales ? 'property-text' : 'property-text muted'}>
          {scales || 'None: quantities are in SI units'}
        </span>
        <Button onClick={() => void runCommand(scalingCommand)}>Edit scaling…</Button>
      </Property>
    </>
  );
}
