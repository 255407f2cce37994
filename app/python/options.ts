import { create } from 'zustand';

/** What the pane shows is what is copied and saved. */
export const usePythonOptions = create<{ figures: boolean }>(() => ({ figures: true }));
