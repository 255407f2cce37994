import type { Call, Json, Literal } from '../../base/model/types.ts';

/** The key of one of the model's data blocks. `units` has each column's, and is empty text for a column with none. */
export type StoredTable = { data: string; units?: string[] };

/** Rows of numbers typed in place, or stored. */
export type TableSetting = Literal[][] | StoredTable;

/** A choice about a node that cannot be wired. Numbers that a script might compute are sockets instead. */
export type Setting = {
  label: string;
  help?: string;
  /** A socket that takes its place, once that is filled. */
  unless?: string;
  /** An import fills it in, so it is listed only on the nodes that have it. */
  isImported?: boolean;
  /** What an empty text means. */
  placeholder?: string;
  /** Shown on the node, and not only in the inspector. */
  onNode?: boolean;
} &
  /** A search for nodes finds each of its `presets` by name. */
  (
    | { kind: 'choice'; options: readonly string[]; default: string; presets?: readonly string[] }
    | { kind: 'flag'; default: boolean }
    | { kind: 'text' | 'formula' | 'paragraph' | 'colour'; default: string }
    | { kind: 'number'; default: number; min?: number; max?: number }
    | { kind: 'colours'; default: string[] }
    /** With `socketRefusal`, each text names an output and a socket in every row. */
    | { kind: 'texts'; default: string[]; socketRefusal?(name: string): string | undefined }
    | { kind: 'table'; default: TableSetting; columns?: readonly string[] }
  );

export type SettingSpecs = Record<string, Setting>;

interface ValueOfSetting {
  flag: boolean;
  number: number;
  texts: string[];
  colours: string[];
  table: TableSetting;
}

export type SettingValues<Specs extends SettingSpecs> = {
  [Name in keyof Specs]: Specs[Name] extends { options: readonly (infer Option)[] }
    ? Option
    : Specs[Name]['kind'] extends keyof ValueOfSetting
      ? ValueOfSetting[Specs[Name]['kind']]
      : string;
};

const isRow = (row: Json): boolean => Array.isArray(row) && row.every((cell) => typeof cell !== 'object');
const areTexts = (value: Json): boolean => Array.isArray(value) && value.every((item) => typeof item === 'string');

/** What a setting must be, if `value` is not that. */
export function settingRefusal(setting: Setting, value: Json): string | undefined {
  switch (setting.kind) {
    case 'choice':
      return setting.options.some((option) => option === value) ? undefined : `one of ${setting.options.join(', ')}`;
    case 'flag':
      return typeof value === 'boolean' ? undefined : 'true or false';
    case 'number': {
      const { min = -Infinity, max = Infinity } = setting;
      if (typeof value !== 'number') return 'a number';
      return value < min ? `at least ${min}` : value > max ? `at most ${max}` : undefined;
    }
    case 'texts':
    case 'colours':
      return areTexts(value) ? undefined : 'a list of texts';
    case 'table': {
      const isTable = Array.isArray(value)
        ? value.every(isRow)
        : typeof value === 'object' && typeof value?.data === 'string' && areTexts(value.units ?? []);
      return isTable ? undefined : 'rows of numbers';
    }
    default:
      return typeof value === 'string' ? undefined : 'text';
  }
}

/** A node's settings, with defaults for those that are left out or make no sense. */
export function settingsOf<Specs extends SettingSpecs>(specs: Specs | undefined, call: Call): SettingValues<Specs> {
  const entries = Object.entries(specs ?? {}).map(([name, setting]) => {
    const value = call.settings?.[name];
    return [name, value === undefined || settingRefusal(setting, value) ? setting.default : value];
  });
  return Object.fromEntries(entries) as SettingValues<Specs>;
}
