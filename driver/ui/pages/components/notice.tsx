import type { ComponentChildren } from 'preact';
import type { Overview, VersionInfo } from '../../api/views.ts';
import { moment } from '../format.ts';
import type { Answer } from '../polling.ts';

interface Props {
  server: VersionInfo['server'];
  answer: Answer<Overview>;
}

const notice = (headline: string, rest: ComponentChildren) => (
  <p class="notice">
    <strong>{headline}</strong> {rest}
  </p>
);

/** Says why a page may not show the present. */
export function Notice({ server, answer: { data, problem, isLate } }: Props) {
  if (!data) return null;
  if (server === 'driver' && problem?.kind === 'unreachable') {
    return notice(
      'The driver has gone.',
      <>
        This is the last that it reported. If it wrote an event log, <code>kindling history</code>{' '}
        shows the rest.
      </>,
    );
  }
  if (server === 'driver' && problem?.kind === 'refused' && problem.status === 404) {
    return notice('The driver has gone.', <a href="./">Another application has its port.</a>);
  }
  if (problem) {
    const reason = problem.kind === 'refused' ? problem.message : 'The server does not answer.';
    return notice('This page is out of date.', reason);
  }
  if (server === 'driver' && isLate) {
    return notice('The driver is slow to answer.', 'Its own code may be keeping it busy.');
  }
  if (data.state === 'incomplete') {
    return notice('This log has no end.', 'Its driver is still at work, or was killed.');
  }
  if (data.state === 'lost') {
    return notice(
      'The driver was lost.',
      `It was last heard from at ${moment(data.application.attempts[0].lastUpdated)}. It was killed, as with Ctrl-C or for lack of memory, or it cannot reach the log's store.`,
    );
  }
  return null;
}
