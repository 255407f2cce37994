import type { ReactNode } from 'react';
import type { Blank, Picture } from '../../engine/web/inspect.ts';
import type { Box } from '../../engine/web/model.ts';
import { ValueWithUnit } from '../insight/ValueWithUnit.tsx';
import { useQuery } from '../store/use-query.ts';
import { NodeLink } from '../ui/NodeLink.tsx';
import { styleOf } from './pixels.ts';

function headline(blank: Blank, { kind }: Picture): ReactNode {
  switch (blank.kind) {
    case 'uniform':
      return (
        <>
          <ValueWithUnit {...blank} digits={6} /> everywhere
        </>
      );
    case 'not finite':
      return 'No finite value anywhere';
    case 'not positive':
      return 'Nothing is above 0, so a log scale shows nothing';
    case 'empty':
      if (kind === 'history') return 'It is plotted as the model runs';
      return kind === 'profile' ? 'The line lies outside the mesh' : 'There are no points to show';
  }
}

/** A line must not start with the comma. */
const LinkAndComma = ({ path }: { path: string }): ReactNode => (
  <span style={{ whiteSpace: 'nowrap' }}>
    <NodeLink path={path} />,
  </span>
);

interface NoticeProps {
  node: string;
  picture: Picture;
  blank: Blank;
  plot: Box;
}

/** Over a figure that has nothing to show: what it holds instead, and why if that is known. */
export function BlankNotice({ node, picture, blank, plot }: NoticeProps): ReactNode {
  const { result: unfilled } = useQuery('unfilled', node, 'refinement');
  const spot = blank.kind === 'not finite' ? picture.invalid[0]?.spot : undefined;
  const { result: cause } = useQuery('cause', spot && { root: node, spot }, 'refinement');
  return (
    <div className="figure-blank" style={styleOf(plot)}>
      <p role="note">
        <strong>{headline(blank, picture)}</strong>
        {cause && cause.node !== node && (
          <>
            It starts at <LinkAndComma path={cause.node} /> which {cause.what}.{' '}
          </>
        )}
        {unfilled && (
          <>
            It depends on <LinkAndComma path={unfilled} /> which is 0 until a solver fills it or you set it.
          </>
        )}
      </p>
    </div>
  );
}
