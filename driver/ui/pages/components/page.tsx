import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

interface PageProps {
  title: string;
  /** Beside the title. */
  status?: ComponentChildren;
  subtitle?: ComponentChildren;
  children?: ComponentChildren;
}

export function Page({ title, status, subtitle, children }: PageProps) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${title} · Kindling`;
  }, [title]);
  // The link that led here may have gone with its page, and the keyboard's focus with it.
  useEffect(() => {
    scrollTo(0, 0);
    if (document.activeElement === document.body) heading.current?.focus({ preventScroll: true });
  }, []);

  return (
    <>
      <div class="page-heading">
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {status}
        {subtitle && <p class="subtitle">{subtitle}</p>}
      </div>
      {children}
    </>
  );
}

interface PanelProps {
  title: string;
  /** At the far end of the title's line. */
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, tools, children }: PanelProps) {
  return (
    <section class="panel" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}

/** A row of headline figures. One without a value is left out. */
export function Figures({ of }: { of: Record<string, ComponentChildren> }) {
  const given = Object.entries(of).filter(([, value]) => value);
  return (
    <dl class="figures">
      {given.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Dropped({ count, noun }: { count: number; noun: string }) {
  if (count === 0) return null;
  return (
    <p class="footnote">
      Older {noun} that were dropped to save memory: {count.toLocaleString('en-US')}.
    </p>
  );
}
