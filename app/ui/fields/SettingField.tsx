import type { ReactNode } from 'react';
import { settingRefusal, type Setting, type TableSetting } from '../../../engine/web/graph.ts';
import { parseLiteral, type Json, type Literal, type Problem } from '../../../engine/web/model.ts';
import { ColourField, ColoursField, TableField, TextsField } from './ListFields.tsx';
import { NumberField } from './NumberField.tsx';
import { TextArea, TextField } from './TextFields.tsx';

interface SettingFieldProps {
  setting: Setting;
  /** The default stands in for one that is left out or makes no sense. */
  value: Json | undefined;
  onChange(value: Json): void;
  /** Those of its node, which a formula marks in its text. */
  problems?: readonly Problem[];
}

function numberRefusal(setting: Setting, literal: Literal): string | undefined {
  const { values, units } = parseLiteral(literal);
  const isPlain = values.length === 1 && !units && Number.isFinite(values[0]);
  const wanted = isPlain ? settingRefusal(setting, values[0]) : 'one plain number';
  return wanted && `it must be ${wanted}`;
}

/** The control for any setting. It is named by the setting's label, but does not show it. */
export function SettingField({ setting, value: given, onChange, problems }: SettingFieldProps): ReactNode {
  const value = given === undefined || settingRefusal(setting, given) ? setting.default : given;
  const common = { label: setting.label, onChange };
  switch (setting.kind) {
    case 'choice':
      return (
        <select
          className="field choice-field"
          aria-label={setting.label}
          value={value as string}
          onChange={({ target }) => onChange(target.value)}
        >
          {setting.options.map((option) => (
            <option key={option}>{option}</option>
          ))}
        </select>
      );
    case 'flag':
      return (
        <input
          type="checkbox"
          className="flag-field"
          aria-label={setting.label}
          checked={value as boolean}
          onChange={({ target }) => onChange(target.checked)}
        />
      );
    case 'number':
      return (
        <NumberField
          label={setting.label}
          value={value as number}
          implied={given === undefined ? {} : undefined}
          refusal={(literal) => numberRefusal(setting, literal)}
          onChange={(literal) => onChange(parseLiteral(literal).values[0])}
        />
      );
    case 'text':
      return <TextField {...common} value={value as string} placeholder={setting.placeholder} />;
    case 'formula':
      return <TextArea {...common} value={value as string} isFormula problems={problems} placeholder="a*x + b" />;
    case 'paragraph':
      return <TextArea {...common} value={value as string} />;
    case 'colour':
      return <ColourField {...common} value={value as string} />;
    case 'colours':
      return <ColoursField {...common} value={value as string[]} />;
    case 'texts':
      return <TextsField {...common} refusal={setting.socketRefusal} value={value as string[]} />;
    case 'table':
      return <TableField {...common} value={value as TableSetting} columns={setting.columns} />;
  }
}
