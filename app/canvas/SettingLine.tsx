import type { ReactNode } from 'react';
import { isLongChoice, isWide, type CardLayout, type NodeSocket } from '../../engine/web/graph.ts';
import type { Json } from '../../engine/web/model.ts';
import { editSetting } from '../store/graph.ts';
import { SettingField } from '../ui/fields/SettingField.tsx';
import { Input, InputField, severityAt, type InputsProps } from './InputLine.tsx';

type SettingProps = CardLayout['settings'][number] & InputsProps & { beside?: NodeSocket };

/** A setting, and `beside` it the socket that its choice calls for. */
export function SettingLine({ node, problems, isSelected, beside, name, setting, value }: SettingProps): ReactNode {
  const { kind, label } = setting;
  const set = (next: Json): void => editSetting(node.name, name, next);
  const look = isWide(setting) ? `wide ${kind}` : beside ? `shared ${severityAt(problems, beside)}` : '';
  return (
    <div className={`card-line ${look}`}>
      {beside && <Input node={node} socket={beside} isSelected={isSelected} />}
      {kind !== 'formula' && !isLongChoice({ name, setting, value }) && (
        <span className="card-label setting">{label}</span>
      )}
      <div className="card-field nodrag">
        <SettingField setting={setting} value={value} onChange={set} problems={problems} />
      </div>
      {beside && <InputField node={node} socket={beside} />}
    </div>
  );
}
