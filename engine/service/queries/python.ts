import type { Task } from '../../compute/runtime/resource.ts';
import type { Session } from '../../graph/lowering/session.ts';
import type * as Write from '../../io/export/index.ts';
import { immediate } from './query.ts';

const load = (): Promise<typeof Write> => import('../../io/export/index.ts');

/** A script to be shown. Its side files are only named. */
export type ShownScript = Omit<Write.Script, 'files'> & { files: string[] };

export const pythonQueries = {
  async script({ model }: Session, options: Write.WriteOptions): Promise<Task<ShownScript>> {
    const script = (await load()).writeScript(model, options);
    return immediate({ ...script, files: script.files.map(({ name }) => name) });
  },

  async exportPython(
    { model }: Session,
    { suffix, ...options }: Write.WriteOptions & { suffix: 'py' | 'ipynb' },
  ): Promise<Task<Write.Written>> {
    const { writeScript, writeNotebook } = await load();
    const { text, files, leftOut, cautions } = (suffix === 'py' ? writeScript : writeNotebook)(model, options);
    return immediate({ text, leftOut, cautions, files: files.map(({ name, bytes }) => ({ name, bytes })) });
  },
};
