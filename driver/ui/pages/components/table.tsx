import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { count } from '../format.ts';

export interface Column<Row> {
  title: string;
  cell(row: Row): ComponentChildren;
  /** What it sorts by. */
  value?(row: Row): number | string;
  /** A `wide` column takes the spare room, and may wrap. */
  kind?: 'figure' | 'wide';
}

export interface Order {
  title: string;
  isDescending: boolean;
}

export const PAGE_ROWS = 50;

/** A column of amounts, in which a dash stands for none. */
export function figure<Row>(
  title: string,
  amount: (row: Row) => number | undefined,
  format: (amount: number) => string = count,
): Column<Row> {
  return {
    title,
    kind: 'figure',
    value: (row) => amount(row) ?? 0,
    cell: (row) => (amount(row) ? format(amount(row)!) : <span class="faint">–</span>),
  };
}

export function text<Row>(title: string, value: (row: Row) => string, kind?: 'wide'): Column<Row> {
  return { title, kind, value, cell: value };
}

interface TableProps<Row> {
  columns: Column<Row>[];
  rows: Row[];
  /** A row keeps its elements, and so its focus and selection, as long as it keeps its key. */
  keyOf(row: Row): string | number;
  order?: Order;
  onOrder?(order: Order): void;
}

/** Shows its rows as they are given. */
export function Table<Row>({ columns, rows, keyOf, order, onOrder }: TableProps<Row>) {
  function heading({ title, kind, value }: Column<Row>) {
    const current = order?.title === title ? order : undefined;
    const direction = current?.isDescending ? 'descending' : 'ascending';
    const isDescending = current ? !current.isDescending : kind === 'figure';
    return (
      <th key={title} scope="col" class={kind} aria-sort={current && direction}>
        {value && onOrder ? (
          <button onClick={() => onOrder({ title, isDescending })}>{title}</button>
        ) : (
          title
        )}
      </th>
    );
  }

  return (
    <div class="scrolling">
      <table>
        <thead>
          <tr>{columns.map(heading)}</tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf(row)}>
              {columns.map(({ title, kind, cell }) => (
                <td key={title} class={kind}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

const lastPageOf = (total: number) => Math.max(0, Math.ceil(total / PAGE_ROWS) - 1);

export function Pager(props: { page: number; total: number; onPage(page: number): void }) {
  const { page, total, onPage } = props;
  const last = lastPageOf(total);
  if (last === 0 && page === 0) return null;

  // A button that is really disabled would lose the keyboard's focus.
  const button = (label: string, target: number) => {
    const isUseless = target === page || target < 0 || target > last;
    return (
      <button aria-disabled={isUseless} onClick={() => isUseless || onPage(target)}>
        {label}
      </button>
    );
  };
  return (
    <div class="pager">
      <span>
        {count(page * PAGE_ROWS + 1)}–{count(Math.min(total, (page + 1) * PAGE_ROWS))} of{' '}
        {count(total)}
      </span>
      {button('First', 0)}
      {button('Previous', page - 1)}
      {button('Next', page + 1)}
      {button('Last', last)}
    </div>
  );
}

const NATURALLY = new Intl.Collator('en', { numeric: true });

function sorted<Row>(rows: Row[], columns: Column<Row>[], order?: Order): Row[] {
  const value = columns.find(({ title }) => title === order?.title)?.value;
  if (!value) return rows;
  const sign = order?.isDescending ? -1 : 1;
  return rows.toSorted((one, other) => {
    const [a, b] = [value(one), value(other)];
    const areNumbers = typeof a === 'number' && typeof b === 'number';
    return sign * (areNumbers ? a - b : NATURALLY.compare(String(a), String(b)));
  });
}

type ListProps<Row> = Omit<TableProps<Row>, 'onOrder'> & { whenEmpty: ComponentChildren };

/** A table that has all of its rows, and sorts and pages them itself. */
export function List<Row>({ columns, rows, keyOf, whenEmpty, order: atFirst }: ListProps<Row>) {
  const [order, setOrder] = useState(atFirst);
  const [wantedPage, setPage] = useState(0);
  if (rows.length === 0) return <p class="empty">{whenEmpty}</p>;

  const page = Math.min(wantedPage, lastPageOf(rows.length));
  const shown = sorted(rows, columns, order).slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS);
  function reorder(next: Order): void {
    setOrder(next);
    setPage(0);
  }
  return (
    <>
      <Table {...{ columns, keyOf, order }} rows={shown} onOrder={reorder} />
      <Pager page={page} total={rows.length} onPage={setPage} />
    </>
  );
}
