import type { ComponentChildren } from 'preact';

export function TopBar({ children }: { children?: ComponentChildren }) {
  return (
    <header class="top-bar">
      <a class="brand" href="#/">
        <img src="icon.svg" alt="" width="22" height="22" />
        Kindling
      </a>
      {children}
    </header>
  );
}
