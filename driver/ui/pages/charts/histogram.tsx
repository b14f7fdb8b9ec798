import type { Histogram } from '../../api/views.ts';
import { plural } from '../format.ts';

interface Props {
  title: string;
  histogram: Histogram;
  format(value: number): string;
}

/** Heights are square roots, so that one straggler shows beside thousands of ordinary tasks. */
export function HistogramChart({ title, histogram: { min, median, max, counts }, format }: Props) {
  const tallest = Math.max(...counts);
  const edge = (index: number) => format(min + ((max - min) * index) / counts.length);
  return (
    <figure class="histogram">
      <figcaption>
        <strong>{title}</strong>
        <span>median {format(median)}</span>
      </figcaption>
      <div class="bins" role="img" aria-label={`${title} from ${format(min)} to ${format(max)}`}>
        {counts.map((tasks, index) => (
          <div title={`${plural(tasks, 'task')}: ${edge(index)} to ${edge(index + 1)}`}>
            {tasks > 0 && <span style={{ height: `${100 * Math.sqrt(tasks / tallest)}%` }} />}
          </div>
        ))}
      </div>
      <div class="range">
        <span>{format(min)}</span>
        <span>{format(max)}</span>
      </div>
    </figure>
  );
}
