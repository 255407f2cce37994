import { lazy, type ComponentType } from 'react';

/** A module's component, whose code loads when it is first shown. */
export const lazyComponent = <Module, Name extends keyof Module>(
  name: Name,
  load: () => Promise<Module>,
): Module[Name] => lazy(async () => ({ default: (await load())[name] as ComponentType })) as Module[Name];
