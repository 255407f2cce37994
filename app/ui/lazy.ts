import { createElement, useEffect, useState, type ComponentType, type ReactNode } from 'react';

/**
 * A module's component, whose code loads when it is first shown. React's own `lazy` holds its first showing back by
 * 300 ms, and never tries a failed load again.
 */
export function lazyComponent<Module, Name extends keyof Module>(
  name: Name,
  load: () => Promise<Module>,
): Module[Name] {
  let loaded: ComponentType | undefined;

  function Lazy(props: object): ReactNode {
    const [{ Component, failure }, setState] = useState<{ Component?: ComponentType; failure?: Error }>({
      Component: loaded,
    });
    useEffect(() => {
      if (Component) return;
      load().then(
        (module) => setState({ Component: (loaded = module[name] as ComponentType) }),
        (cause) =>
          setState({
            failure: new Error('Part of Lithograph could not be loaded. Is its server still running?', { cause }),
          }),
      );
    }, [Component]);
    if (failure) throw failure;
    return Component && createElement(Component, props);
  }

  return Lazy as Module[Name];
}
