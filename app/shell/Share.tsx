import './dialogs.css';
import { Check, Copy } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { counted } from '../../engine/web/model.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';

/** Some mail and chat programs cut off what is longer. */
const SAFE_LENGTH = 8000;

const IS_LOCAL = /^(localhost|127\.|\[::1\])/.test(location.hostname);

interface ShareProps {
  link: string;
  /** The name of the model's script, and the link that holds it too unless it is too large. */
  script?: string;
  withScript?: string;
}

export function Share({ link: plain, script, withScript }: ShareProps): ReactNode {
  const [holdsScript, setHoldsScript] = useState(true);
  const link = (holdsScript && withScript) || plain;
  const field = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState<'copied' | 'refused'>();

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(link);
      setOutcome('copied');
    } catch {
      field.current?.select();
      setOutcome('refused');
    }
  }

  return (
    <Dialog title="Share by link" width={520}>
      <p>
        The link holds the whole model as it is now. Nothing is uploaded, and whoever opens it gets a copy of their own.
      </p>
      <div className="share-link">
        <input
          ref={field}
          className="field"
          aria-label="Link"
          value={link}
          readOnly
          onFocus={({ target }) => target.select()}
        />
        <Button look="primary" autoFocus onClick={() => void copy()}>
          {outcome === 'copied' ? <Check size={14} aria-hidden /> : <Copy size={14} aria-hidden />}
          {outcome === 'copied' ? 'Copied' : 'Copy link'}
        </Button>
      </div>
      {withScript ? (
        <label className="share-script">
          <input
            type="checkbox"
            checked={holdsScript}
            onChange={({ target }) => {
              setHoldsScript(target.checked);
              setOutcome(undefined);
            }}
          />
          <span>
            Include {script}
            <span className="muted">
              The link then holds all of its text{script?.endsWith('.ipynb') && ', but not its outputs'}, and the
              modules and small tables that it loads.
            </span>
          </span>
        </label>
      ) : (
        script && <p className="muted">{script} is too large for a link, and is left out.</p>
      )}
      {outcome === 'refused' && <p role="alert">The browser would not copy it. It is selected, for you to copy.</p>}
      {link.length > SAFE_LENGTH && (
        <p className="muted">
          It has {counted(link.length, 'character')}, and some mail and chat programs cut such links short. A saved file
          is safer.
        </p>
      )}
      {IS_LOCAL && (
        <p className="muted">
          This address is on your own machine. Others open the link by pasting it onto the canvas of their own
          Lithograph.
        </p>
      )}
    </Dialog>
  );
}
