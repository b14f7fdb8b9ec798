/** The classes that can be saved, by the names that files have for them. */
import { z } from 'zod';
import { KindlingError } from '../../../common/errors.ts';
import type { Params } from '../params/index.ts';

/**
 * What a stage stores besides its parameters. `Data` may hold JSON's values, any number, typed
 * arrays, vectors, matrices, stages and `ParamMap`s.
 */
export interface StoredForm<Stage, Data> {
  /** Checks what was read, as a zod schema does. */
  schema: { parse(data: unknown): Data };
  /** `folder` is the stage's own, for what is too large for the driver. It does not exist yet. */
  save(stage: Stage, folder: string): NoInfer<Data> | Promise<NoInfer<Data>>;
  restore(data: Data, folder: string): Stage | Promise<Stage>;
}

export interface Registration extends StoredForm<Params, unknown> {
  name: string;
}

const byName = new Map<string, Registration>();
const byClass = new Map<unknown, Registration>();

/** Lets a class be saved and loaded. Without a `form`, its parameters are all that it stores. */
export function registerStage(name: string, type: new () => Params): void;
export function registerStage<Stage extends Params, Data>(
  name: string,
  type: abstract new (...args: never[]) => Stage,
  form: StoredForm<NoInfer<Stage>, Data>,
): void;
export function registerStage(
  name: string,
  type: abstract new () => Params,
  form: StoredForm<Params, unknown> = {
    schema: z.null(),
    save: () => null,
    restore: () => Reflect.construct(type, []),
  },
): void {
  if (byName.has(name)) {
    throw new KindlingError(`A stage is already registered as ${name}. Choose another name.`);
  }
  const registration = { ...form, name };
  byName.set(name, registration);
  byClass.set(type, registration);
}

export function registrationOf(stage: Params): Registration {
  const found = byClass.get(stage.constructor);
  if (found) return found;
  const { name } = stage.constructor;
  throw new KindlingError(
    `A ${name} cannot be saved. Call registerStage('${name}', ${name}) first.`,
  );
}

export function registrationNamed(name: string): Registration {
  const found = byName.get(name);
  if (found) return found;
  throw new KindlingError(
    `It has a stage of the unknown class ${name}. If that is your own, call registerStage() first; if not, upgrade Kindling.`,
  );
}
