import { KeyTable } from '../../common/keys/key-table.ts';
import type { PairBatch } from '../../common/records/batches.ts';
import { estimateSize, PairMeter } from '../memory/size-estimate.ts';
import type { Claim } from '../memory/task-memory.ts';
import type { Workspace } from '../workspace.ts';
import { HashSpill, MAX_SPILL_LEVEL } from './hash-spill.ts';
import type { PairSink } from './pairs.ts';

/** One input's values by key: those of key `k` are `values[starts[k]]` up to `starts[k + 1]`. */
export interface Groups {
  values: unknown[];
  starts: Int32Array;
}

/** One input's values in the order they came, each with its key's number. */
class Side {
  values: unknown[] = [];
  keyNumbers = new Int32Array(256);

  add(keyNumber: number, value: unknown): void {
    const count = this.values.push(value);
    if (count > this.keyNumbers.length) {
      const larger = new Int32Array(2 * this.keyNumbers.length);
      larger.set(this.keyNumbers);
      this.keyNumbers = larger;
    }
    this.keyNumbers[count - 1] = keyNumber;
  }

  /** A counting sort, which needs no array for each key. */
  grouped(keyCount: number): Groups {
    const { values: arrived, keyNumbers } = this;
    const starts = new Int32Array(keyCount + 1);
    for (let i = 0; i < arrived.length; i++) starts[keyNumbers[i]!]!++;
    for (let key = 1; key <= keyCount; key++) starts[key]! += starts[key - 1]!;
    const values = arrived.slice();
    for (let i = arrived.length - 1; i >= 0; i--) values[--starts[keyNumbers[i]!]!] = arrived[i];
    return { values, starts };
  }
}

/**
 * Gathers the values of one or more inputs by key. If they outgrow memory, everything moves to
 * `spills`, one for each input, and the rest goes straight there.
 */
export class GroupTable {
  keys = new KeyTable();
  spills: HashSpill[] | undefined;
  readonly #workspace: Workspace;
  readonly #level: number;
  readonly #spillsLoneKey: boolean;
  readonly #claim: Claim;
  readonly #meter = new PairMeter();
  #sides: Side[];

  /** `spillsLoneKey`: spilling helps even when one key fills the table, as it does for a join. */
  constructor(inputs: number, workspace: Workspace, level: number, spillsLoneKey = false) {
    this.#spillsLoneKey = spillsLoneKey;
    this.#sides = Array.from({ length: inputs }, () => new Side());
    this.#workspace = workspace;
    this.#level = level;
    this.#claim = workspace.memory.claim();
  }

  input(position: number): PairSink {
    return { add: (pairs) => this.#add(position, pairs) };
  }

  /** For a table that has not spilled. Call it once. */
  takeGroups(): Groups[] {
    return this.#sides.splice(0).map((side) => side.grouped(this.keys.size));
  }

  release(): void {
    this.keys = new KeyTable();
    this.#sides = [];
    this.#claim.release();
  }

  #add(position: number, pairs: PairBatch): void {
    if (this.spills) return this.spills[position]!.add(pairs);
    const { keys, values } = pairs;
    const side = this.#sides[position]!;
    const numbers = this.keys.addAll(keys);
    let hasGrown = false;
    for (let i = 0; i < keys.length; i++) {
      side.add(numbers[i]!, values[i]);
      if (this.#meter.count(null, values[i])) hasGrown = true;
    }
    if (hasGrown) this.#check(keys.at(-1));
  }

  #check(lastKey: unknown): void {
    const { keys } = this;
    const bytes = this.#meter.bytes + keys.overheadBytes + estimateSize(keys.keys);
    if (this.#claim.fits(bytes)) return;
    const isIndivisible = keys.size === 1 && !this.#spillsLoneKey;
    if (isIndivisible || this.#level === MAX_SPILL_LEVEL) this.#claim.insist(bytes, lastKey);
    else this.#spill();
  }

  #spill(): void {
    const { keys } = this.keys;
    this.spills = this.#sides.map(({ values, keyNumbers }) => {
      const spill = new HashSpill(this.#level, this.#workspace);
      spill.add({ keys: values.map((_, i) => keys[keyNumbers[i]!]), values });
      return spill;
    });
    this.release();
  }
}
