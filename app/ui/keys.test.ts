import { expect, test } from 'vitest';
import { keyLabel, matchesKeys } from './keys.ts';

const stroke = (key: string, code: string, held = '') => ({
  key,
  code,
  ctrlKey: held.includes('ctrl'),
  metaKey: held.includes('meta'),
  shiftKey: held.includes('shift'),
  altKey: held.includes('alt'),
});

test.each([
  ['Mod is Ctrl', 'Mod+Z', stroke('z', 'KeyZ', 'ctrl'), false, true],
  ['Mod is Cmd on a Mac', 'Mod+Z', stroke('z', 'KeyZ', 'meta'), true, true],
  ['Ctrl is not Mod on a Mac', 'Mod+Z', stroke('z', 'KeyZ', 'ctrl'), true, false],
  ['Shift makes another shortcut', 'Mod+Z', stroke('Z', 'KeyZ', 'ctrl shift'), false, false],
  ['a German Z is where it is printed', 'Mod+Z', stroke('z', 'KeyY', 'ctrl'), false, true],
  ['a Cyrillic layout goes by position', 'Mod+Z', stroke('я', 'KeyZ', 'ctrl'), false, true],
  ['Option changes the character', 'Alt+1', stroke('¡', 'Digit1', 'alt'), true, true],
  ['Option makes a dead key', 'Alt+N', stroke('Dead', 'KeyN', 'alt'), true, true],
  ['a symbol may need Shift', '?', stroke('?', 'Slash', 'shift'), false, true],
  ['plus is a key too', '+', stroke('+', 'NumpadAdd'), false, true],
  ['named keys', 'Shift+Delete', stroke('Delete', 'NumpadDecimal', 'shift'), false, true],
])('%s', (_, keys, pressed, isMac, matches) => {
  expect(matchesKeys(keys, pressed, isMac)).toBe(matches);
});

test('shortcuts are labelled as each keyboard labels them', () => {
  expect([keyLabel('Mod+Shift+Z', false), keyLabel('Mod+Shift+Z', true), keyLabel('Mod++', false)]).toEqual([
    'Ctrl+Shift+Z',
    '⌘⇧Z',
    'Ctrl++',
  ]);
});
