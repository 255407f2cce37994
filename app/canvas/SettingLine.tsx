import type { ReactNode } from 'react';
import { isLongChoice, isWide, type CardLayout } from '../../engine/web/graph.ts';
import type { Json, Problem } from '../../engine/web/model.ts';
import { editSetting } from '../store/graph.ts';
import { SettingField } from '../ui/fields/SettingField.tsx';

type SettingProps = CardLayout['settings'][number] & { node: string; problems?: readonly Problem[] };

export function NodeSetting({ node, name, setting, value, problems }: SettingProps): ReactNode {
  const set = (next: Json): void => editSetting(node, name, next);
  return (
    <div className="card-field nodrag">
      <SettingField setting={setting} value={value} onChange={set} problems={problems} />
    </div>
  );
}

export function SettingLine(props: SettingProps): ReactNode {
  const { kind, label } = props.setting;
  return (
    <div className={isWide(props.setting) ? `card-line wide ${kind}` : 'card-line'}>
      {kind !== 'formula' && !isLongChoice(props) && <span className="card-label setting">{label}</span>}
      <NodeSetting {...props} />
    </div>
  );
}
