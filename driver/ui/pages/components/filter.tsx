import { useState } from 'preact/hooks';

/** Gives a search box, and the test of whether any of some texts has what was typed into it. */
export function useFilter(label: string) {
  const [typed, setTyped] = useState('');
  const wanted = typed.trim().toLowerCase();
  return {
    matches: (...texts: (string | undefined)[]) =>
      texts.some((text) => text?.toLowerCase().includes(wanted)),
    isSet: wanted !== '',
    box: (
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
    ),
  };
}
