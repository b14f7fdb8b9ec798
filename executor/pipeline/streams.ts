import type { Batch } from '../../common/records/batches.ts';

export type Stream<T> = Iterable<T> | AsyncIterable<T>;

/** An operator that streams: it answers each input with some batches, and may add more at the end. */
export interface BatchTransform<In, Out = Batch> {
  push(input: In): Iterable<Out>;
  end?(): Iterable<Out>;
}

export function isSync<T>(stream: Stream<T>): stream is Iterable<T> {
  return Symbol.iterator in stream;
}

/** The output is synchronous if the input is. */
export function transform<In, Out>(
  input: Stream<In>,
  operator: BatchTransform<In, Out>,
): Stream<Out> {
  return isSync(input) ? transformSync(input, operator) : transformAsync(input, operator);
}

export function mapStream<In, Out>(input: Stream<In>, f: (item: In) => Out): Stream<Out> {
  if (isSync(input)) {
    return (function* () {
      for (const item of input) yield f(item);
    })();
  }
  return (async function* () {
    for await (const item of input) yield f(item);
  })();
}

function* transformSync<In, Out>(
  input: Iterable<In>,
  operator: BatchTransform<In, Out>,
): Generator<Out> {
  for (const item of input) yield* operator.push(item);
  if (operator.end) yield* operator.end();
}

async function* transformAsync<In, Out>(
  input: AsyncIterable<In>,
  operator: BatchTransform<In, Out>,
): AsyncGenerator<Out> {
  for await (const item of input) yield* operator.push(item);
  if (operator.end) yield* operator.end();
}
