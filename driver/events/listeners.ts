import { check } from '../../common/arguments.ts';
import { messageOf } from '../../common/errors.ts';
import { log } from '../../common/log.ts';
import type { EventBus } from './bus.ts';
import type { EventOf, EventType, SparkEvent } from './events.ts';

/**
 * Has a method for each type of event that it wants, such as `onTaskEnd`, or `onEvent` for all.
 * A method may be async. It gets its own copy of each event, one at a time and in order.
 */
export type SparkListener = {
  [Type in EventType as `on${Capitalize<Type>}`]?: (event: EventOf<Type>) => unknown;
} & { onEvent?: (event: SparkEvent) => unknown };

type Method = (event: SparkEvent) => unknown;

/** A listener that falls further behind than this misses events. */
const MOST_WAITING_EVENTS = 100_000;

/** How long the application's end waits for a listener. */
const CLOSING_MS = 10_000;

/** The user's listeners. Each has a queue, since their code must not run in the midst of scheduling. */
export class Listeners {
  readonly #bus: EventBus;
  readonly #queues = new Map<SparkListener, ListenerQueue>();

  constructor(bus: EventBus) {
    this.#bus = bus;
  }

  add(listener: SparkListener): void {
    const isObject = typeof listener === 'object' && listener !== null;
    check(isObject, 'The listener', listener, 'an object with methods such as onJobEnd');
    if (this.#queues.has(listener)) return;
    const queue = new ListenerQueue(listener);
    this.#queues.set(listener, queue);
    this.#bus.subscribe('A listener', queue);
  }

  remove(listener: SparkListener): void {
    const queue = this.#queues.get(listener);
    if (queue) this.#bus.unsubscribe(queue);
    this.#queues.delete(listener);
  }
}

class ListenerQueue {
  readonly #listener: SparkListener;
  readonly #complaints = new Set<string>();
  #delivered: Promise<void> = Promise.resolve();
  #waiting = 0;

  constructor(listener: SparkListener) {
    this.#listener = listener;
  }

  onEvent(event: SparkEvent): void {
    for (const name of [`on${event.type[0]!.toUpperCase()}${event.type.slice(1)}`, 'onEvent']) {
      const method = (this.#listener as Record<string, Method | undefined>)[name];
      if (method) this.#enqueue(name, method, event);
    }
  }

  async close(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const patience = new Promise((resolve) => (timer = setTimeout(resolve, CLOSING_MS)));
    await Promise.race([this.#delivered, patience]);
    clearTimeout(timer);
    if (this.#waiting > 0) log.warn(`A listener had ${this.#waiting} events left at the end.`);
  }

  #enqueue(name: string, method: Method, event: SparkEvent): void {
    if (this.#waiting >= MOST_WAITING_EVENTS) {
      return this.#complainOnce('slow', 'A listener is too slow, and misses events.');
    }
    this.#waiting++;
    this.#delivered = this.#delivered.then(async () => {
      try {
        await method.call(this.#listener, structuredClone(event));
      } catch (error) {
        this.#complainOnce(name, `A listener's ${name} has failed: ${messageOf(error)}`);
      }
      this.#waiting--;
    });
  }

  #complainOnce(about: string, message: string): void {
    if (!this.#complaints.has(about)) log.warn(message);
    this.#complaints.add(about);
  }
}
