/**
 * The inner loops over dense rows, in WebAssembly. With two doubles an instruction and no bounds
 * checks, they run about four times as fast as in JavaScript, copying the rows included.
 */

/** Assembled for one number of features, which makes every offset a constant. */
export interface Kernel {
  numFeatures: number;
  code: Uint8Array;
}

/** Arguments are addresses in `memory`, or distances in bytes. Rows come in fours. */
export interface KernelExports {
  memory: { buffer: ArrayBuffer; grow(pages: number): void };
  /** Stores the dot product of each row and `vector`, at `cell`, `cell + stride` and so on. */
  dots(rows: number, end: number, vector: number, cell: number, stride: number): void;
  /** Adds each row to `vector`, times the number at `cell`, `cell + stride` and so on. */
  addRows(rows: number, end: number, vector: number, cell: number, stride: number): void;
  addRow(row: number, vector: number, factor: number): void;
}

/** The instructions that move two features, or the last of an odd number. */
interface Access {
  load: string;
  store: string;
}

const PAIR: Access = { load: 'v128.load', store: 'v128.store' };
const SINGLE: Access = { load: 'v128.load64_zero', store: 'v128.store64_lane 0' };

/** Four rows share each access to the vector, and give sums that do not wait for one another. */
const FOUR_ROWS = [0, 1, 2, 3];

const PARAMETERS = `(param $rows i32) (param $end i32) (param $vector i32)
  (param $cell i32) (param $stride i32)`;

/** `$x` walks along the first row and `$v` along the vector. `$r0` to `$r3` belong to the rows. */
const LOCALS = `(local $x i32) (local $v i32) (local $stop i32) (local $pair v128)
  (local $r0 v128) (local $r1 v128) (local $r2 v128) (local $r3 v128)`;

export async function kernelFor(numFeatures: number): Promise<Kernel> {
  const { default: assemble } = await import('watr/compile');
  const functions = [dots, addRows, addRow].map((text) => text(numFeatures)).join('\n');
  return { numFeatures, code: assemble(`(module (memory (export "memory") 0) ${functions})`) };
}

function dots(size: number): string {
  const clear = (row: number) => `(local.set $r${row} (v128.const f64x2 0 0))`;
  const add = (row: number, access: Access) => `
    (local.set $r${row} (f64x2.add
      (local.get $r${row})
      (f64x2.mul (local.get $pair) ${features(size, row, access)})))`;
  const step = (access: Access) => `
    (local.set $pair (${access.load} (local.get $v)))
    ${eachRow((row) => add(row, access))}`;
  const store = (row: number) => `
    (f64.store (local.get $cell) (f64.add
      (f64x2.extract_lane 0 (local.get $r${row}))
      (f64x2.extract_lane 1 (local.get $r${row}))))
    ${advance('$cell', '(local.get $stride)')}`;
  const body = eachRow(clear) + acrossFeatures(size, step) + eachRow(store);
  return `(func (export "dots") ${PARAMETERS} ${LOCALS} ${acrossRows(size, body)})`;
}

function addRows(size: number): string {
  const loadFactor = (row: number) => `
    (local.set $r${row} (v128.load64_splat (local.get $cell)))
    ${advance('$cell', '(local.get $stride)')}`;
  const body = eachRow(loadFactor) + addToVector(size, FOUR_ROWS);
  return `(func (export "addRows") ${PARAMETERS} ${LOCALS} ${acrossRows(size, body)})`;
}

function addRow(size: number): string {
  return `(func (export "addRow") (param $rows i32) (param $vector i32) (param $factor f64)
    ${LOCALS}
    (local.set $r0 (f64x2.splat (local.get $factor)))
    ${addToVector(size, [0])})`;
}

/** Adds the rows to the vector, each times its own local. */
function addToVector(size: number, rows: number[]): string {
  return acrossFeatures(size, (access) => {
    const sum = rows
      .map((row) => `(f64x2.mul (local.get $r${row}) ${features(size, row, access)})`)
      .reduce((a, b) => `(f64x2.add ${a} ${b})`);
    return `(${access.store} (local.get $v) (f64x2.add (${access.load} (local.get $v)) ${sum}))`;
  });
}

function acrossRows(size: number, body: string): string {
  return `
    (loop $fours
      ${body}
      ${advance('$rows', `(i32.const ${FOUR_ROWS.length * size * 8})`)}
      (br_if $fours (i32.lt_u (local.get $rows) (local.get $end))))`;
}

function acrossFeatures(size: number, step: (access: Access) => string): string {
  const pairs = `
    (local.set $stop (i32.add (local.get $vector) (i32.const ${Math.floor(size / 2) * 16})))
    (loop $pairs
      ${step(PAIR)}
      ${advance('$x', '(i32.const 16)')}
      ${advance('$v', '(i32.const 16)')}
      (br_if $pairs (i32.lt_u (local.get $v) (local.get $stop))))`;
  return `
    (local.set $x (local.get $rows))
    (local.set $v (local.get $vector))
    ${size >= 2 ? pairs : ''}
    ${size % 2 === 1 ? step(SINGLE) : ''}`;
}

function features(size: number, row: number, { load }: Access): string {
  return `(${load} offset=${row * size * 8} (local.get $x))`;
}

function eachRow(text: (row: number) => string): string {
  return FOUR_ROWS.map(text).join('\n');
}

function advance(local: string, by: string): string {
  return `(local.set ${local} (i32.add (local.get ${local}) ${by}))`;
}
