import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useDocument } from '../store/document.ts';
import { useView } from '../store/view.ts';
import { Button } from '../ui/Button.tsx';
import { asSentence } from '../ui/format.ts';
import { describeFault, take } from './follow.ts';
import { useScript, type Held } from './state.ts';

function showOriginal(): void {
  useScript.setState({ showsOriginal: true });
  useView.setState({ drawer: 'python' });
}

function Question({ name, reading, fault, conflicts = [] }: Held & { name: string }): ReactNode {
  if (fault) {
    return (
      <>
        <p>
          <strong>This is the last good version of {name}.</strong> {asSentence(describeFault(fault))}
        </p>
        {fault.line && <Button onClick={showOriginal}>Show the line</Button>}
        {reading && <Button onClick={() => take(reading)}>Read it anyway</Button>}
      </>
    );
  }
  return (
    <>
      <p>
        <strong>{name} has changed on disk.</strong> Both it and this page have changed {conflicts.join(', ')}.
      </p>
      <Button onClick={() => reading && take(reading, 'page')}>Keep the page’s</Button>
      <Button onClick={() => reading && take(reading, 'script')}>Take the script’s</Button>
    </>
  );
}

/** Says why the page is not following its script. Load it lazily. */
export function ScriptBanner(): ReactNode {
  const held = useScript((script) => script.held);
  const name = useDocument(({ model }) => model.source?.name ?? 'the script');
  return (
    <div className="banner" role="alert">
      <TriangleAlert size={15} aria-hidden />
      {held ? (
        <Question name={name} {...held} />
      ) : (
        <>
          <p>
            <strong>This page no longer follows {name}.</strong> The command that served it has stopped.
          </p>
          <Button onClick={() => useScript.setState({ key: undefined })}>Dismiss</Button>
        </>
      )}
    </div>
  );
}
