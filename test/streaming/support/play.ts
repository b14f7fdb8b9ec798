import {
  type DataFrame,
  GroupStateTimeout,
  KindlingError,
  MemoryStream,
  type SparkSession,
  type StreamingQuery,
} from 'kindling';
import { columnsOf, type InputRow, RESTART, type Run, type Step } from './scenario.ts';
import {
  type Event,
  type Report,
  REPORT_SCHEMA,
  STATEFUL_FUNCTIONS,
} from './stateful-functions.ts';
import type { Batch, Failure, Outcome } from './transcript.ts';

type Streams = Record<string, MemoryStream>;

/** Plays a run on Kindling, in a session of its own. Its twin is test/spark/streaming/Run.scala. */
export async function play(spark: SparkSession, run: Run, checkpoint: string): Promise<Outcome> {
  for (const [key, value] of Object.entries(run.settings)) spark.conf.set(key, value);
  const streams: Streams = {
    s: new MemoryStream(spark, run.schema),
    t: new MemoryStream(spark, run.schema),
  };
  const batches: Batch[] = [];
  const output = new Map<number, string[]>();
  let query: StreamingQuery | undefined;

  function start(frame: DataFrame) {
    return frame.writeStream
      .outputMode(run.mode)
      .option('checkpointLocation', checkpoint)
      .foreachBatch(async (batch, id) => {
        const rows = await batch.selectExpr('CAST(struct(*) AS STRING) AS text').collect();
        const texts = rows.map(({ text }) => String(text));
        output.set(id, texts);
      })
      .start();
  }

  function noteBatches(round: number): void {
    for (const [id, rows] of output) {
      const progress = query?.recentProgress.findLast(({ batchId }) => batchId === id);
      if (progress) batches.push({ round, rows, progress });
    }
    output.clear();
  }

  try {
    const frame = build(spark, run, streams);
    query = await start(frame);
    for (const [i, round] of run.rounds.entries()) {
      if (round === RESTART) {
        await query.stop();
        query = await start(frame);
      } else {
        for (const [name, rows] of Object.entries(round)) {
          streams[name]!.addData(...rows.map((row) => withDates(row, run.schema)));
        }
      }
      await query.processAllAvailable().finally(() => noteBatches(i));
    }
    return { batches };
  } catch (error) {
    // Anything else is a crash, which must not pass for a refusal.
    if (!(error instanceof KindlingError)) throw error;
    return { batches, failure: failureOf(error, query ? 'running' : 'starting') };
  } finally {
    await query?.stop();
  }
}

function build(spark: SparkSession, run: Run, streams: Streams): DataFrame {
  for (const name of ['s', 't'] as const) {
    const [frame, delay] = [streams[name]!.toDF(), run.watermarks[name]];
    (delay ? frame.withWatermark('ts', delay) : frame).createTempView(name);
  }
  return run.steps.reduce<DataFrame>((frame, step) => apply(spark, frame, step), spark.table('s'));
}

function apply(spark: SparkSession, frame: DataFrame, step: Step): DataFrame {
  if (typeof step === 'string') return spark.sql(step);
  if ('as' in step) {
    frame.createTempView(step.as);
    return frame;
  }
  if ('withWatermark' in step) return frame.withWatermark(...step.withWatermark);
  if ('dropDuplicates' in step) return frame.dropDuplicates(...step.dropDuplicates);
  if ('dropDuplicatesWithinWatermark' in step) {
    return frame.dropDuplicatesWithinWatermark(...step.dropDuplicatesWithinWatermark);
  }

  const groups = frame.as<Event>().groupByKey(({ k }) => k);
  const options = {
    schema: REPORT_SCHEMA,
    timeout: GroupStateTimeout[step.timeout ?? 'NoTimeout'],
  };
  if ('mapGroupsWithState' in step) {
    const call = STATEFUL_FUNCTIONS[step.mapGroupsWithState];
    return groups
      .mapGroupsWithState<number, Report>((k, values, state) => call(k, values, state)[0]!, options)
      .toDF();
  }
  const call = STATEFUL_FUNCTIONS[step.flatMapGroupsWithState];
  return groups.flatMapGroupsWithState(call, { ...options, outputMode: step.outputMode }).toDF();
}

function withDates(row: InputRow, schema: string) {
  const cells = columnsOf(schema).map(([name, type]) => {
    const cell = row[name] ?? null;
    return [name, type === 'timestamp' && cell !== null ? new Date(cell) : cell] as const;
  });
  return Object.fromEntries(cells);
}

/** An error from a task arrives wrapped, with its class somewhere in the message. */
function failureOf(error: Error, when: Failure['when']): Failure {
  const classes = [...error.message.matchAll(/\[([A-Z_][A-Z_\d.]{4,})\] /g)];
  return { when, error: classes.at(-1)?.[1] ?? null, message: error.message };
}
