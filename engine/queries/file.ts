import type { Session } from '../graph/session.ts';
import type * as Files from './file-work.ts';

type Work<Name extends keyof typeof Files> = ReturnType<(typeof Files)[Name]>;

const load = (): Promise<typeof Files> => import('./file-work.ts');

/** Files come as handles, so that the page never holds their contents. */
export const fileQueries = {
  openFiles: async (_: Session, { main, beside }: { main: File; beside: File[] }): Work<'openFiles'> =>
    (await load()).openFiles(main, beside),
  dropCheckpoint: async (session: Session, files: File[]): Work<'dropCheckpoint'> =>
    (await load()).dropCheckpoint(session, files),
  previewTable: async (_: Session, table: Files.TableFile): Work<'previewTable'> => (await load()).previewTable(table),
  dropTable: async (session: Session, args: Parameters<typeof Files.dropTable>[1]): Work<'dropTable'> =>
    (await load()).dropTable(session, args),
  exportData: async (session: Session, request: Files.ExportRequest): Work<'exportData'> =>
    (await load()).exportData(session, request),
};
