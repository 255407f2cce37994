import './dialogs.css';
import { Download, Trash2 } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { counted } from '../../engine/web/model.ts';
import { saveModel } from '../files/save.ts';
import { useSlot } from '../storage/autosave.ts';
import { deleteModel, recentModels, reopen } from '../storage/open.ts';
import type { ModelRecord } from '../storage/record.ts';
import { savedModels } from '../storage/saved-models.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { closeDialogThen } from '../ui/DialogHost.tsx';
import { notifyError } from '../ui/Notices.tsx';

const DATES = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

function Row({ record, onDeleted }: { record: ModelRecord; onDeleted(): void }): ReactNode {
  const [isDeleting, setDeleting] = useState(false);
  const isOpen = useSlot(({ id }) => id === record.id);
  const title = record.title || 'Untitled';
  const facts = [counted(record.nodeCount, 'node'), DATES.format(record.savedAt), !record.isEdited && 'not edited'];
  return (
    <li>
      <button
        type="button"
        className="recent-model"
        onClick={() => closeDialogThen(() => reopen(record).catch(notifyError))}
      >
        <strong className="truncated">{title}</strong>
        <span className="muted">{[isOpen && 'Open now', ...facts].filter(Boolean).join(' · ')}</span>
      </button>
      {isDeleting ? (
        <>
          <Button className="danger" onClick={() => deleteModel(record).then(onDeleted, notifyError)}>
            Delete for good
          </Button>
          <Button autoFocus onClick={() => setDeleting(false)}>
            Keep
          </Button>
        </>
      ) : (
        <>
          <IconButton
            icon={Download}
            label={`Save ${title} as a file`}
            onClick={() => savedModels.load(record).then(saveModel).catch(notifyError)}
          />
          <IconButton icon={Trash2} label={`Delete ${title}`} disabled={isOpen} onClick={() => setDeleting(true)} />
        </>
      )}
    </li>
  );
}

export function RecentModels(): ReactNode {
  const [records, setRecords] = useState<ModelRecord[]>();
  const list = (): void => void recentModels().then(setRecords);
  useEffect(list, []);
  if (!records) return null;
  return (
    <Dialog title="Recent models" width={540}>
      <p className="muted">These are kept in this browser only. Save a model as a file to keep it for good.</p>
      <ul className="recent-models">
        {records.map((record) => (
          <Row key={record.id} record={record} onDeleted={list} />
        ))}
      </ul>
    </Dialog>
  );
}
