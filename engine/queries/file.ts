import type * as Page from '../formats/page.ts';
import type { Session } from '../graph/session.ts';

type Work<Name extends keyof typeof Page> = ReturnType<(typeof Page)[Name]>;

const load = (): Promise<typeof Page> => import('../formats/page.ts');

/** Files come as handles, so that the page never holds their contents. */
export const fileQueries = {
  openFiles: async (_: Session, { main, beside }: { main: File; beside: File[] }): Work<'openFiles'> =>
    (await load()).openFiles(main, beside),
  dropCheckpoint: async (session: Session, files: File[]): Work<'dropCheckpoint'> =>
    (await load()).dropCheckpoint(session, files),
  previewTable: async (_: Session, table: Page.TableFile): Work<'previewTable'> => (await load()).previewTable(table),
  dropTable: async (session: Session, args: Parameters<typeof Page.dropTable>[1]): Work<'dropTable'> =>
    (await load()).dropTable(session, args),
  exportData: async (session: Session, request: Page.ExportRequest): Work<'exportData'> =>
    (await load()).exportData(session, request),
};
