/** What the engine and the closure machinery promise each other. */

export type Class = abstract new (...args: never[]) => unknown;

/** Kindling's own classes and functions, which both sides hold already and which travel by name. */
export type SharedValues = Readonly<Record<string, object>>;

export type Interception =
  /** The object must stay on the driver. `what` reads like "an RDD". */
  | { kind: 'refuse'; what: string; fix: string }
  /** `payload` travels in the object's place, and `RebuildHooks.revive` makes the stand-in. */
  | { kind: 'handle'; payload: unknown };

/** The method by which one of the driver's objects says what happens when a function uses it. */
export const WHEN_CAPTURED = Symbol('whenCaptured');

export interface CaptureHooks {
  shared: SharedValues;
  /** Asked once about each reachable object that is not a plain object, array or built-in. */
  intercept(value: object): Interception | undefined;
  /**
   * Told of each class that travels, by value or by reference, alone or as an instance's class.
   * Returns the key under which records name that class.
   */
  classKey(constructor: Class): string;
}

export interface RebuildHooks {
  shared: SharedValues;
  revive(payload: unknown): unknown;
  /** Called for each class that `classKey` named, every time the closure is instantiated. */
  defineClass(key: string, constructor: Class): void;
}

/** Gets code that the driver serves to executors, such as a bundled package. */
export type FetchModule = (id: string) => Promise<Uint8Array>;

/** A closure whose code is compiled and whose packages are loaded. */
export interface LoadedClosure {
  /** Makes a fresh copy of the captured value, so that no task sees another's mutations. */
  instantiate(hooks: RebuildHooks): unknown;
}
