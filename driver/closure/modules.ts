import { runningApplications } from '../../common/closure/application.ts';
import { KindlingError } from '../../common/errors.ts';

/** Answers an executor's `FetchModule` with the script that holds an application's packages. */
export async function serveModule(id: string): Promise<Uint8Array> {
  const application = runningApplications().find(({ packages }) => packages.id === id);
  if (!application) throw new KindlingError(`The driver has no packages with the id "${id}".`);
  return Buffer.from(application.packages.script);
}
