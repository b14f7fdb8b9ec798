import { useState } from 'preact/hooks';
import type { Finding } from '../../api/views.ts';
import { useLinks } from '../application.ts';

const SHOWN_AT_FIRST = 3;

function pathOf({ runId, stageId, attemptId = 0 }: Finding): string | undefined {
  if (runId) return `streaming/${runId}`;
  return stageId === undefined ? undefined : `stages/${stageId}/${attemptId}`;
}

/** On a stage's or a stream's own page, `isLinked` is false. */
export function Findings({ of, isLinked = true }: { of: Finding[]; isLinked?: boolean }) {
  const link = useLinks();
  const [showsAll, setShowsAll] = useState(false);
  if (of.length === 0) return null;
  const shown = showsAll ? of : of.slice(0, SHOWN_AT_FIRST);

  return (
    <section class="findings" aria-label="Findings">
      {shown.map((finding) => (
        <article key={`${finding.kind}/${pathOf(finding)}`}>
          <h2>
            {isLinked && pathOf(finding) ? (
              <a href={link(pathOf(finding)!)}>{finding.title}</a>
            ) : (
              finding.title
            )}
          </h2>
          <p>
            {finding.detail} <span class="advice">{finding.advice}</span>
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
