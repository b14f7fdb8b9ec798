import { useLinks } from '../application.ts';
import { firstLine } from '../format.ts';

const MOST_LINKS = 12;

/** Such as "Jobs 3, 4", where `pathOf` gives the page of each. */
export function Links(props: { noun: string; ids: number[]; pathOf(id: number): string }) {
  const { noun, ids, pathOf } = props;
  const link = useLinks();
  if (ids.length === 0) return null;
  return (
    <span>
      {ids.length === 1 ? noun : `${noun}s`}{' '}
      {ids.slice(0, MOST_LINKS).map((id, index) => (
        <span key={id}>
          {index > 0 && ', '}
          <a href={link(pathOf(id))} aria-label={`${noun} ${id}`}>
            {id}
          </a>
        </span>
      ))}
      {ids.length > MOST_LINKS && ` and ${ids.length - MOST_LINKS} more`}
    </span>
  );
}

/** From a job or a SQL execution to the streaming query that ran it, if one did. */
export function StreamLink({ runId }: { runId: string | undefined }) {
  const link = useLinks();
  return runId ? <a href={link(`streaming/${runId}`)}>Streaming query</a> : null;
}

/** The cell that names a row and leads to its page. */
export function Name(props: { href: string; name: string; note?: string; error?: string }) {
  const { href, name, note, error } = props;
  return (
    <>
      <a class="clamped" href={href}>
        {name}
      </a>
      {note && <small class="clamped">{note}</small>}
      {error && <small class="clamped alarming">{firstLine(error)}</small>}
    </>
  );
}
