import { useState } from 'preact/hooks';
import type { Finding } from '../../api/views.ts';
import { useLinks } from '../application.ts';

const SHOWN_AT_FIRST = 3;

/** On a stage's own page, `isLinked` is false. */
export function Findings({ of, isLinked = true }: { of: Finding[]; isLinked?: boolean }) {
  const link = useLinks();
  const [showsAll, setShowsAll] = useState(false);
  if (of.length === 0) return null;
  const shown = showsAll ? of : of.slice(0, SHOWN_AT_FIRST);

  return (
    <section class="findings" aria-label="Findings">
      {shown.map(({ kind, title, detail, advice, stageId, attemptId = 0 }) => (
        <article key={`${kind}/${stageId}/${attemptId}`}>
          <h2>
            {isLinked && stageId !== undefined ? (
              <a href={link(`stages/${stageId}/${attemptId}`)}>{title}</a>
            ) : (
              title
            )}
          </h2>
          <p>
            {detail} <span class="advice">{advice}</span>
          </p>
        </article>
      ))}
      {of.length > SHOWN_AT_FIRST && (
        <button aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Show fewer' : `Show all ${of.length} findings`}
        </button>
      )}
    </section>
  );
}
