import * as v from 'valibot';
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { tryStorage } from '../storage/local.ts';

/** A store that lasts between visits, where the browser allows. The schema must accept `{}`, which it starts from. */
export function persistedStore<State>(
  key: string,
  schema: v.GenericSchema<unknown, State>,
): UseBoundStore<StoreApi<State>> {
  const stored = tryStorage(() => v.parse(schema, JSON.parse(localStorage.getItem(key) ?? '')));
  const store = create<State>(() => stored ?? v.parse(schema, {}));
  store.subscribe((state) => tryStorage(() => localStorage.setItem(key, JSON.stringify(state))));
  return store;
}
