/** Turns columns back into rows. */

export function assemblePairs(keys: unknown[], values: unknown[]): unknown[][] {
  const rows = new Array<unknown[]>(keys.length);
  for (let i = 0; i < keys.length; i++) rows[i] = [keys[i], values[i]];
  return rows;
}

export function assembleTuples(columns: unknown[][], count: number): unknown[][] {
  if (columns.length === 2) return assemblePairs(columns[0]!, columns[1]!);
  const rows = new Array<unknown[]>(count);
  for (let i = 0; i < count; i++) {
    const row = new Array<unknown>(columns.length);
    for (let position = 0; position < row.length; position++) row[position] = columns[position]![i];
    rows[i] = row;
  }
  return rows;
}

type Assembler = (columns: unknown[][], count: number) => object[];

/** Generated code pays only for a shape that recurs; objects used as dictionaries rarely do. */
const WORTH_COMPILING = { rows: 16, names: 128, shapes: 256 };

const NO_PROTOTYPE = {};
const assemblers = new WeakMap<object, Map<string, Assembler>>();

export function assembleObjects(
  prototype: object | null,
  names: string[],
  columns: unknown[][],
  count: number,
): object[] {
  const assembler = count >= WORTH_COMPILING.rows && assemblerFor(prototype, names);
  if (assembler) return assembler(columns, count);
  return Array.from({ length: count }, (_, i) => {
    // Unlike assignment, this defines `__proto__` as a property and calls no inherited setter.
    const row = Object.fromEntries(names.map((name, field) => [name, columns[field]![i]]));
    return prototype === Object.prototype ? row : Object.setPrototypeOf(row, prototype);
  });
}

function assemblerFor(prototype: object | null, names: string[]): Assembler | undefined {
  let known = assemblers.get(prototype ?? NO_PROTOTYPE);
  if (!known) assemblers.set(prototype ?? NO_PROTOTYPE, (known = new Map()));
  const shape = JSON.stringify(names);
  if (known.has(shape)) return known.get(shape);
  if (!prototype || names.length > WORTH_COMPILING.names) return undefined;
  if (known.size >= WORTH_COMPILING.shapes || names.some((name) => name in prototype)) {
    return undefined;
  }
  const assembler = compile(prototype, names);
  known.set(shape, assembler);
  return assembler;
}

/** A literal or a constructor gives every row one hidden class, with its fields held inline. */
function compile(prototype: object, names: string[]): Assembler {
  const fields = names.map((name) => JSON.stringify(name));
  const columns = names.map((_, field) => `c${field}`);
  const row =
    prototype === Object.prototype
      ? `{ ${fields.map((name, field) => `${name}: c${field}[i]`).join(', ')} }`
      : `new Row(${columns.map((column) => `${column}[i]`).join(', ')})`;
  const source = `
    function Row(${columns.join(', ')}) {
      ${fields.map((name, field) => `this[${name}] = c${field};`).join(' ')}
    }
    Row.prototype = prototype;
    return ([${columns.join(', ')}], count) => {
      const rows = new Array(count);
      for (let i = 0; i < count; i++) rows[i] = ${row};
      return rows;
    };`;
  return new Function('prototype', source)(prototype) as Assembler;
}
