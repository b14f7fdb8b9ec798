/** `describe` and `summary`, which take one pass over the rows. */
import { check } from '../../../common/arguments.ts';
import { SqlError } from '../../../common/sql/errors.ts';
import { DOUBLE, type Field, isNumeric, STRING } from '../../../common/sql/types.ts';
import type { Relation } from '../plan/relation.ts';
import { callTerm, literalTerm, type Term } from '../plan/syntax.ts';
import type { Frame } from './frame.ts';
import { castTerm, ordinalTerm, scalarTerm } from './terms.ts';

export const DESCRIBED = ['count', 'mean', 'stddev', 'min', 'max'];
export const SUMMARIZED = ['count', 'mean', 'stddev', 'min', '25%', '50%', '75%', 'max'];

/** `number` is the column itself, or what its text means as a number. */
type Statistic = (column: Term, number: Term) => Term;

const STATISTICS = new Map<string, Statistic>([
  ['count', (column) => callTerm('count', column)],
  ['count_distinct', (column) => ({ ...callTerm('count', column), distinct: true })],
  ['approx_count_distinct', (column) => callTerm('approx_count_distinct', column)],
  ['mean', (_, number) => callTerm('avg', number)],
  ['stddev', (_, number) => callTerm('stddev_samp', number)],
  ['min', (column) => callTerm('min', column)],
  ['max', (column) => callTerm('max', column)],
]);

const isPercentile = (name: string) => name.endsWith('%');

function fractionOf(percentile: string): Term {
  const percent = Number(percentile.slice(0, -1) || NaN);
  check(percent >= 0 && percent <= 100, 'A percentile', percentile, "from '0%' to '100%'");
  return literalTerm(percent / 100, DOUBLE);
}

function statisticsOf(names: string[]): Statistic[] {
  const percentiles = names.filter(isPercentile);
  const fractions = callTerm('array', ...percentiles.map(fractionOf));
  return names.map((name) => {
    if (isPercentile(name)) {
      const key = scalarTerm(percentiles.indexOf(name));
      return (_, number) => ({
        kind: 'extract',
        term: callTerm('approx_percentile', number, fractions),
        key,
      });
    }
    const statistic = STATISTICS.get(name.toLowerCase());
    if (statistic) return statistic;
    const known = [...STATISTICS.keys()].join(', ');
    throw new SqlError(
      'UNRECOGNIZED_STATISTIC',
      `There is no statistic '${name}'. Use ${known}, or a percentile such as '90%'.`,
    );
  });
}

export function summarize(frame: Frame, names: string[]): Relation {
  const statistics = statisticsOf(names);
  return frame.withFields((fields) => {
    const chosen = [...fields.entries()].filter(
      ([, { type }]) => isNumeric(type) || type.kind === 'string',
    );
    const cells = statistics.flatMap((statistic) =>
      chosen.map(([i, field]) => cellOf(statistic, i, field)),
    );
    const totals: Relation = cells.length > 0 ? frame.select(cells).relation : { kind: 'oneRow' };
    const rows = names.map((name, row) => {
      const values = [
        scalarTerm(name),
        ...chosen.map((_, i) => ordinalTerm(row * chosen.length + i)),
      ];
      return callTerm(
        'named_struct',
        ...values.flatMap((value, i) => [scalarTerm(`c${i}`), value]),
      );
    });
    const input: Relation = {
      kind: 'select',
      input: totals,
      items: [callTerm('inline_outer', callTerm('array', ...rows))],
    };
    return { kind: 'toDF', input, names: ['summary', ...chosen.map(([, { name }]) => name)] };
  });
}

function cellOf(statistic: Statistic, position: number, { type }: Field): Term {
  const column = ordinalTerm(position);
  return castTerm(
    statistic(column, type.kind === 'string' ? castTerm(column, DOUBLE, 'try') : column),
    STRING,
  );
}
