import type { ComponentChildren } from 'preact';
import type { Answer } from '../polling.ts';

interface Props<T> {
  answer: Answer<T>;
  children: (data: T) => ComponentChildren;
}

/** Shows an answer, or else why there is none. */
export function Loaded<T>({ answer: { data, problem }, children }: Props<T>) {
  if (data !== undefined) {
    return (
      <>
        {problem?.kind === 'refused' && <p class="footnote">Out of date: {problem.message}</p>}
        {children(data)}
      </>
    );
  }
  if (!problem) return <p class="empty loading">Loading…</p>;
  const reason = problem.kind === 'refused' ? problem.message : 'The server does not answer.';
  return <p class="empty">{reason}</p>;
}
