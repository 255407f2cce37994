import { useState, type ReactNode } from 'react';
import type { Picture, FigureSubject } from '../../engine/web/inspect.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { closeDialog } from '../ui/DialogHost.tsx';
import { download } from '../ui/download.ts';
import { notifyError } from '../ui/Notices.tsx';
import { BACKGROUNDS, csvOf, pngOf, defaultSize, type PngOptions } from './save.ts';

const [LEAST, MOST] = [200, 6000];

const isAllowed = (pixels: number): boolean => Number.isInteger(pixels) && pixels >= LEAST && pixels <= MOST;

export function SaveDialog({
  name,
  subject,
  picture,
}: {
  name: string;
  subject: FigureSubject;
  picture: Picture;
}): ReactNode {
  const [options, setOptions] = useState<PngOptions>({
    ...defaultSize(picture),
    title: picture.title || subject.node,
    background: 'white',
  });
  const [isSaving, setIsSaving] = useState(false);
  const isValid = isAllowed(options.width) && isAllowed(options.height);

  function save(suffix: string, contents: Promise<BlobPart>): void {
    setIsSaving(true);
    contents
      .then((made) => {
        download(subject.node, suffix, made);
        closeDialog();
      }, notifyError)
      .finally(() => setIsSaving(false));
  }

  const actions = (
    <>
      {picture.kind === 'profile' && (
        <Button disabled={isSaving} onClick={() => save('csv', csvOf(picture))}>
          Save CSV
        </Button>
      )}
      <Button
        look="primary"
        disabled={isSaving || !isValid}
        onClick={() => save('png', pngOf(name, subject, picture, options))}
      >
        {isSaving ? 'Drawing…' : 'Save PNG'}
      </Button>
    </>
  );
  return (
    <Dialog title="Save the figure" width={380} actions={actions}>
      <div className="figure-save">
        <label>
          Title
          <input
            className="field"
            value={options.title}
            onChange={({ target }) => setOptions({ ...options, title: target.value })}
          />
        </label>
        {(['width', 'height'] as const).map((side) => (
          <label key={side}>
            {side === 'width' ? 'Width' : 'Height'} in pixels
            <input
              className="field"
              type="number"
              defaultValue={options[side]}
              aria-invalid={!isAllowed(options[side])}
              onChange={({ target }) => setOptions({ ...options, [side]: target.valueAsNumber })}
            />
          </label>
        ))}
        <label>
          Background
          <select
            className="field"
            value={options.background}
            onChange={({ target }) => setOptions({ ...options, background: target.value as PngOptions['background'] })}
          >
            {BACKGROUNDS.map((background) => (
              <option key={background}>{background}</option>
            ))}
          </select>
        </label>
        <p className="muted" role="status">
          {isValid
            ? `At 300 dots an inch, it prints ${Math.round((options.width / 300) * 25.4)} mm wide.`
            : `Each side must be a whole number from ${LEAST} to ${MOST}.`}
        </p>
      </div>
    </Dialog>
  );
}
