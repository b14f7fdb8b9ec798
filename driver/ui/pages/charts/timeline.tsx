import { useMemo, useState } from 'preact/hooks';
import type { Timeline, TimelineBar } from '../../api/views.ts';
import { wordFor, type Tone } from '../components/status.tsx';
import { duration, plural } from '../format.ts';
import { LABEL_WIDTH, layOut, scaleOf, ticksOf, type Box, type Span } from './timeline-layout.ts';

interface Props {
  timeline: Timeline;
  span: Span;
  /** The time from which the axis counts. */
  origin: number;
  width: number;
  toneOf(bar: TimelineBar): Tone;
  onZoom(span: Span): void;
}

const AXIS_HEIGHT = 22;
const LEAST_DRAG = 6;
const LABELLED_BAR = { width: 190, height: 14 };

/** All bars of a tone are one path, so the page has few elements however many tasks there are. */
function pathsOf(boxes: Box[], toneOf: Props['toneOf']): [tone: string, path: string][] {
  const paths = new Map<string, string>();
  for (const { bar, x, y, width, height } of boxes) {
    const tone = toneOf(bar);
    const outline = `M${x.toFixed(1)},${y}v${height}h${width.toFixed(1)}v${-height}z`;
    paths.set(tone, (paths.get(tone) ?? '') + outline);
  }
  return [...paths];
}

const hasRoomForLabel = ({ bar, width, height }: Box) =>
  bar.count === 1 && width >= LABELLED_BAR.width && height >= LABELLED_BAR.height;

export function TimelineChart({ timeline, span, origin, width, toneOf, onZoom }: Props) {
  const [pointer, setPointer] = useState<{ x: number; y: number }>();
  const [dragStart, setDragStart] = useState<number>();
  const { bands, boxes, height } = useMemo(
    () => layOut(timeline, span, width),
    [timeline, span.from, span.to, width],
  );
  const paths = useMemo(() => pathsOf(boxes, toneOf), [boxes, toneOf]);
  const { xOf, timeAt } = scaleOf(span, width);
  const hovered = pointer && dragStart === undefined ? boxAt(boxes, pointer) : undefined;

  function endDrag({ offsetX }: PointerEvent): void {
    setDragStart(undefined);
    if (dragStart === undefined || Math.abs(offsetX - dragStart) < LEAST_DRAG) return;
    const times = [timeAt(dragStart), timeAt(offsetX)];
    onZoom({ from: Math.min(...times), to: Math.max(...times) });
  }

  return (
    <>
      <svg
        role="img"
        aria-label="When each task ran, by executor. The table of tasks has the same figures."
        width={width}
        height={height + AXIS_HEIGHT}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          setDragStart(event.offsetX);
        }}
        onPointerMove={({ offsetX: x, offsetY: y }) => setPointer({ x, y })}
        onPointerUp={endDrag}
        onPointerCancel={() => setDragStart(undefined)}
        onPointerLeave={() => setPointer(undefined)}
      >
        {bands.map((band) => (
          <g key={band.executorId}>
            <line class="rule" x2={width} y1={band.y + band.height} y2={band.y + band.height} />
            <text y={band.y + band.height / 2}>{executorName(band.executorId)}</text>
          </g>
        ))}
        {ticksOf(span, origin, width).map(({ time, label }) => (
          <g key={label} transform={`translate(${xOf(time)})`}>
            <line class="rule" y2={height + 4} />
            <text y={height + 14} text-anchor={xOf(time) > width - 30 ? 'end' : 'middle'}>
              {label}
            </text>
          </g>
        ))}
        {paths.map(([tone, path]) => (
          <path key={tone} class={`bars ${tone}`} d={path} />
        ))}
        {boxes.filter(hasRoomForLabel).map(({ bar, x, y, height: barHeight }) => (
          <text key={bar.taskId} class="bar-label" x={x + 7} y={y + barHeight / 2}>
            Partition {bar.partition} · {duration(bar.end - bar.start)}
          </text>
        ))}
        {hovered && (
          <rect
            class="hovered"
            {...{ x: hovered.x, y: hovered.y, width: hovered.width, height: hovered.height }}
          />
        )}
        {dragStart !== undefined && pointer && (
          <rect
            class="selection"
            x={Math.max(LABEL_WIDTH, Math.min(dragStart, pointer.x))}
            width={Math.abs(pointer.x - dragStart)}
            height={height}
          />
        )}
      </svg>
      {hovered && pointer && <Tip box={hovered} x={pointer.x} isOnLeft={pointer.x > width / 2} />}
    </>
  );
}

const executorName = (id: string) => (id === 'driver' ? 'Driver' : `Executor ${id}`);

function boxAt(boxes: Box[], { x, y }: { x: number; y: number }): Box | undefined {
  return boxes.findLast(
    (box) => y >= box.y && y <= box.y + box.height && x >= box.x - 1 && x <= box.x + box.width + 1,
  );
}

function Tip({ box, x, isOnLeft }: { box: Box; x: number; isOnLeft: boolean }) {
  const { count, taskId, partition, status, start, end } = box.bar;
  const task = `${taskId}, partition ${partition}`;
  const place = { left: `${x}px`, top: `${box.y + box.height + 6}px` };
  return (
    <div role="tooltip" class={isOnLeft ? 'on-left' : undefined} style={place}>
      <strong>{count === 1 ? `Task ${task}` : plural(count, 'task')}</strong>
      <div>
        {wordFor(status)} · {duration(end - start)} · {executorName(box.executorId)}
      </div>
      {count > 1 && <div>The longest is task {task}</div>}
    </div>
  );
}
