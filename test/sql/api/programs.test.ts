import { beforeAll, describe, expect, test } from 'vitest';
import { allPrograms } from './programs/index.ts';
import { differenceFromSpark, readRecording, runProgram } from './support/run-program.ts';
import { writeSampleData } from './support/sample-data.ts';
import { sessionForFile } from './support/session.ts';

const { spark, folder } = sessionForFile('local-cluster[2,1,1024]');
const data = `${folder}/data`;
const recording = readRecording();

beforeAll(() => writeSampleData(data));

describe.each(['one fragment', 'exchanges'] as const)('as on Spark, with %s', (mode) => {
  test.each(allPrograms)('$name', async (program) => {
    const outcome = await runProgram(spark, program, mode, { data, folder });
    const difference = differenceFromSpark(recording.get(program.name)!, outcome, program);
    if (program.differs)
      expect(difference, `It no longer differs: ${program.differs}`).toBeDefined();
    else expect(difference).toBeUndefined();
  });
});
