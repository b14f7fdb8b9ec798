import { Param, type Params } from '../params/index.ts';

const nameOf = (key: Param | string) => (key instanceof Param ? key.name : key);

/** Makes `threshold` and `thresholds` two views of one setting: the one set last gives both. */
export function withOneThreshold<Base extends abstract new () => Params>(base: Base): Base {
  abstract class OneThreshold extends (base as unknown as typeof Params) {
    override set<T>(key: Param<T> | string, value: NoInfer<T>): this {
      super.set(key, value);
      if (nameOf(key) === 'threshold') this.clear('thresholds');
      if (nameOf(key) === 'thresholds') this.clear('threshold');
      return this;
    }

    override getOrDefault<T>(key: Param<T> | string): T {
      const threshold = this.get<number>('threshold');
      const thresholds = this.get<[number, number]>('thresholds');
      if (nameOf(key) === 'thresholds' && threshold !== undefined) {
        return [1 - threshold, threshold] as T;
      }
      if (nameOf(key) === 'threshold' && thresholds?.length === 2) {
        return (thresholds[1] / (thresholds[0] + thresholds[1])) as T;
      }
      return super.getOrDefault(key);
    }
  }
  return OneThreshold as unknown as Base;
}
