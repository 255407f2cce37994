import { useId, useState, type ComponentProps, type KeyboardEvent } from 'react';

interface Entry {
  id: string;
  choose(): void;
}

interface SearchList<Item> {
  items: Item[];
  current?: Item;
  inputProps: ComponentProps<'input'>;
  listProps: ComponentProps<'div'>;
  itemProps(item: Item): ComponentProps<'div'>;
  point(item: Item): void;
  clear(): void;
}

/** A search field that steers a list. */
export function useSearchList<Item extends Entry>(itemsFor: (text: string) => Item[]): SearchList<Item> {
  const listId = useId();
  const [text, setText] = useState('');
  const [pointed, setPointed] = useState<string>();
  const items = itemsFor(text);
  const current = items.find(({ id }) => id === pointed) ?? items.at(0);
  const idOf = ({ id }: Item): string => listId + encodeURIComponent(id);

  function type(typed: string): void {
    setText(typed);
    setPointed(undefined);
    document.getElementById(listId)?.scrollTo(0, 0);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!current || event.nativeEvent.isComposing || (!step && event.key !== 'Enter')) return;
    event.preventDefault();
    if (!step) return current.choose();
    const next = items.at((items.indexOf(current) + step) % items.length) as Item;
    setPointed(next.id);
    document.getElementById(idOf(next))?.scrollIntoView({ block: 'nearest' });
  }

  return {
    items,
    current,
    inputProps: {
      role: 'combobox',
      'aria-controls': listId,
      'aria-expanded': items.length > 0,
      'aria-activedescendant': current && idOf(current),
      autoComplete: 'off',
      spellCheck: false,
      value: text,
      onChange: ({ target }) => type(target.value),
      onKeyDown,
    },
    listProps: { id: listId, role: 'listbox', tabIndex: -1, hidden: items.length === 0 },
    itemProps: (item) => ({
      id: idOf(item),
      role: 'option',
      'aria-selected': item === current,
      // The second click of a double one is not another choice.
      onClick: ({ detail }) => detail < 2 && item.choose(),
    }),
    point: ({ id }) => setPointed(id),
    clear: () => type(''),
  };
}
