import { useState } from 'preact/hooks';
import type { StageData, TaskStatus } from '../../api/views.ts';
import { useApi, useOverview } from '../application.ts';
import { clamp, LABEL_WIDTH, type Span } from '../charts/timeline-layout.ts';
import { TimelineChart } from '../charts/timeline.tsx';
import { useWidth } from '../charts/width.ts';
import { Loaded } from '../components/loaded.tsx';
import { Panel } from '../components/page.tsx';
import { toneOf, wordFor } from '../components/status.tsx';
import { epochOf, plural } from '../format.ts';

const SHORTEST_SPAN = 10;
const STATUSES: TaskStatus[] = ['SUCCESS', 'RUNNING', 'FAILED', 'KILLED', 'UNKNOWN'];

/** Nothing about its tasks can change, so the page need not ask again. */
export const isSettled = ({ status, numActiveTasks }: StageData) =>
  status !== 'ACTIVE' && numActiveTasks === 0;

export function TaskTimeline({ stage }: { stage: StageData }) {
  const { stageId, attemptId } = stage;
  const { now } = useOverview();
  const [container, width] = useWidth();
  const [zoom, setZoom] = useState<Span>();
  // In steps, so that resizing the window does not ask at every pixel.
  const resolution = clamp(Math.round((width - LABEL_WIDTH) / 200) * 200, 200, 2000);
  const answer = useApi(
    'stages/:stageId/:attemptId/timeline',
    { stageId, attemptId, width: resolution, ...zoom },
    { isFinal: isSettled(stage) },
  );

  const origin = epochOf(stage.firstTaskLaunchedTime!);
  const end = stage.completionTime ? epochOf(stage.completionTime) : now;
  const whole = { from: origin, to: Math.max(end, answer.data?.end ?? 0, origin + SHORTEST_SPAN) };
  const span = zoom ?? whole;

  function show({ from, to }: Span): void {
    const length = Math.round(Math.max(SHORTEST_SPAN, to - from));
    if (length >= whole.to - whole.from) return setZoom(undefined);
    const start = Math.round(clamp(from, whole.from, whole.to - length));
    setZoom({ from: start, to: start + length });
  }

  /** Moves the view's ends by shares of its length. */
  function button(label: string, sign: string, left: number, right: number) {
    const length = span.to - span.from;
    const move = () => show({ from: span.from + left * length, to: span.to + right * length });
    return (
      <button aria-label={label} title={label} onClick={move}>
        {sign}
      </button>
    );
  }

  const lanes = answer.data?.lanes ?? [];
  const present = STATUSES.filter((status) =>
    lanes.some(({ bars }) => bars.some((bar) => bar.status === status)),
  );
  const tools = (
    <>
      <span class="legend">
        {present.map((status) => (
          <span key={status} class={toneOf(status)}>
            {wordFor(status)}
          </span>
        ))}
      </span>
      <span class="buttons">
        {button('Earlier', '←', -0.5, -0.5)}
        {button('Later', '→', 0.5, 0.5)}
        {button('Zoom in', '+', 0.25, -0.25)}
        {button('Zoom out', '−', -0.5, 0.5)}
        <button aria-disabled={!zoom} onClick={() => setZoom(undefined)}>
          Show all
        </button>
      </span>
    </>
  );

  const omitted = answer.data?.omittedTasks ?? 0;
  return (
    <Panel title="Task timeline" tools={tools}>
      <div class="timeline" ref={container}>
        <Loaded answer={answer}>
          {(timeline) =>
            width > 0 && <TimelineChart {...{ timeline, span, origin, width }} onZoom={show} />
          }
        </Loaded>
      </div>
      {omitted > 0 && <p class="footnote">Not drawn, to save memory: {plural(omitted, 'task')}.</p>}
    </Panel>
  );
}
