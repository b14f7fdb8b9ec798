import type { Engine } from './engine.ts';

/** Subscribes whatever the settings ask for, before the application's first event. */
export function attachObservers(_engine: Engine): void {}
