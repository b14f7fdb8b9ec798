import { messageOf } from '../../../common/errors.ts';
import type { PendingFile } from '../../../common/files.ts';
import { log } from '../../../common/log.ts';
import { oneOf } from '../../../common/settings/setting.ts';
import { writeSettings } from '../../../common/settings/writes.ts';
import type { Environment } from '../../../common/sql/environment.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import { Options } from '../../../common/sql/sources/options.ts';
import type { FileFormatName } from '../../../common/sql/writes.ts';
import { abandonCommit } from '../../../common/storage/commit-record.ts';
import { OutputExists } from '../../../common/storage/file-system.ts';
import { absoluteUrl } from '../../../common/storage/url.ts';
import { commitChange } from '../../files/commit.ts';
import { Query } from '../execution/query.ts';
import type { QuerySession } from '../execution/session.ts';
import type { Relation } from '../plan/relation.ts';
import { pathExists, replacedFolders, replacementOf, targetAt } from './destination.ts';
import { planWrite } from './file-write.ts';
import type { SaveSpec } from './spec.ts';

/** Nothing at the path changes until every task has finished, so the query may read that path. */
export async function saveFiles(
  session: QuerySession,
  relation: Relation,
  format: FileFormatName,
  spec: SaveSpec,
): Promise<void> {
  if (spec.path === undefined) {
    throw new AnalysisException(
      'PATH_NOT_GIVEN',
      `Saving ${format} needs a path. Give one to save().`,
    );
  }
  const url = absoluteUrl(spec.path);
  const source = new Query(session, relation, 'save');
  const planned = planWrite(await source.schema(), { ...spec, format }, source.env);

  const fileSystem = await session.engine.storage.fileSystem(url);
  const replacement = replacementOf(spec, isDynamic(spec, source.env));
  const target = await targetAt(fileSystem, url, spec, replacement);
  if (!target) return;

  const commit = async (files: PendingFile[]) => {
    const replaced = await replacedFolders(fileSystem, url, spec, replacement, files);
    const isExclusive = spec.mode === 'errorifexists' || spec.mode === 'ignore';
    await commitChange(fileSystem, target, { files, replaced, isExclusive });
  };
  // A failure here must hide neither a commit nor the error that ended the job.
  const clearUp = () =>
    abandonCommit(fileSystem, target).catch((error: unknown) => {
      log.warn(`Temporary files of ${url} are left behind. ${messageOf(error)}`);
    });

  try {
    const rows: Relation = { kind: 'select', input: relation, items: planned.items };
    await new Query(session, rows, 'save').write(planned.to(target), target, (files) =>
      commit(files as PendingFile[]),
    );
  } catch (error) {
    if (!(error instanceof OutputExists)) throw error;
    if (spec.mode !== 'ignore') throw pathExists(url);
  } finally {
    await clearUp();
  }
}

function isDynamic({ options }: SaveSpec, { settings }: Environment): boolean {
  const mode = new Options(options).parsed('partitionOverwriteMode', oneOf('STATIC', 'DYNAMIC'));
  return (mode ?? writeSettings.overwriteMode.read(settings)) === 'DYNAMIC';
}
