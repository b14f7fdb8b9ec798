/** Where a timeline's lanes, bars and ticks go. */
import type { Timeline, TimelineBar } from '../../api/views.ts';

export interface Span {
  from: number;
  to: number;
}

export interface Box {
  bar: TimelineBar;
  executorId: string;
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Layout {
  bands: { executorId: string; y: number; height: number }[];
  boxes: Box[];
  height: number;
}

export const LABEL_WIDTH = 92;
const BAND_PADDING = 6;
const LEAST_BAND_HEIGHT = 12;
const PREFERRED_HEIGHT = 280;
const PIXELS_PER_TICK = 110;

export const clamp = (value: number, least: number, most: number) =>
  Math.max(least, Math.min(most, value));

/** Converts between times and pixels. */
export function scaleOf({ from, to }: Span, width: number) {
  const pixelsPerMillisecond = (width - LABEL_WIDTH) / Math.max(1, to - from);
  return {
    xOf: (time: number) => LABEL_WIDTH + (clamp(time, from, to) - from) * pixelsPerMillisecond,
    timeAt: (x: number) => clamp(from + (x - LABEL_WIDTH) / pixelsPerMillisecond, from, to),
  };
}

export function layOut({ lanes }: Timeline, span: Span, width: number): Layout {
  const { xOf } = scaleOf(span, width);
  const pitch = clamp(Math.floor(PREFERRED_HEIGHT / lanes.length), 4, 22);
  const barHeight = pitch - (pitch > 8 ? 3 : 1);
  const layout: Layout = { bands: [], boxes: [], height: 0 };

  for (const executorId of new Set(lanes.map((lane) => lane.executorId))) {
    const own = lanes.filter((lane) => lane.executorId === executorId);
    for (const [index, { bars }] of own.entries()) {
      const y = layout.height + BAND_PADDING + index * pitch + (pitch - barHeight) / 2;
      for (const bar of bars.filter(({ start, end }) => end >= span.from && start <= span.to)) {
        const x = xOf(bar.start);
        const length = xOf(bar.end) - x;
        // A hairline sets a task off from the next. Between shared bars it would look like idle time.
        const shown = bar.count === 1 && length > 3 ? length - 1 : Math.max(1, length);
        layout.boxes.push({ bar, executorId, x, y, width: shown, height: barHeight });
      }
    }
    const height = Math.max(LEAST_BAND_HEIGHT, own.length * pitch) + 2 * BAND_PADDING;
    layout.bands.push({ executorId, y: layout.height, height });
    layout.height += height;
  }
  return layout;
}

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const STEPS = [
  ...[1, 10, 100].flatMap((power) => [power, 2 * power, 5 * power]),
  ...[1, 2, 5, 10, 15, 30].map((seconds) => seconds * SECOND),
  ...[1, 2, 5, 10, 15, 30, 60, 120, 360, 720, 1440].map((minutes) => minutes * MINUTE),
];

/** Round times since `origin`, with labels that are exact however far the view is zoomed in. */
export function ticksOf({ from, to }: Span, origin: number, width: number) {
  const least = ((to - from) * PIXELS_PER_TICK) / Math.max(PIXELS_PER_TICK, width - LABEL_WIDTH);
  const step = STEPS.find((each) => each >= least) ?? least;
  const [unit, name] = step >= MINUTE ? [MINUTE, 'min'] : [SECOND, 's'];
  const ticks = [];
  for (let since = Math.ceil((from - origin) / step) * step; origin + since <= to; since += step) {
    ticks.push({ time: origin + since, label: `${Number((since / unit).toFixed(3))} ${name}` });
  }
  return ticks;
}
