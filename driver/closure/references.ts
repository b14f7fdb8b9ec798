import type { SharedValues } from '../../common/closure/contract.ts';
import type { Reference } from '../../common/closure/graph.ts';
import { findBuiltin, indexBuiltins, searchBuiltins } from './builtins.ts';
import { sourceTextOf } from './function-text.ts';
import type { Origin } from './origin.ts';
import { findInPackages, indexPackages, searchPackage } from './packages.ts';
import { ReferenceIndex } from './reference-index.ts';

/** Decides what travels by name: Kindling's shared values, Node's built-ins, packages' exports. */
export class References {
  readonly #shared = new ReferenceIndex();

  constructor(shared: SharedValues) {
    for (const [name, value] of Object.entries(shared)) {
      this.#shared.add(value, { kind: 'shared' }, [name]);
    }
    indexBuiltins();
    indexPackages();
  }

  /** The quick look, among the values already known. */
  find(value: unknown): Reference | undefined {
    return this.#shared.find(value) ?? findBuiltin(value) ?? findInPackages(value);
  }

  /** Needs no look at where the function was written, which is slow the first time for each file. */
  findShared(value: unknown): Reference | undefined {
    return this.#shared.find(value);
  }

  forFunction(origin: Origin): Reference | undefined {
    const { fn, script } = origin;
    // The application's function travels by value, even if it has been put on a package's exports.
    if (script?.owner === 'user' || script?.owner === 'kindling') return this.#shared.find(fn);
    const known = this.find(fn);
    if (known) return known;
    if (script?.owner === 'package') return searchPackage(fn, sourceTextOf(fn), origin);
    return searchBuiltins(fn);
  }
}
