/** The parameters of the routes, with Spark's names and defaults. */
import { z } from 'zod';
import { parseSparkTime } from './spark-time.ts';
import { USUAL_QUANTILES } from './stage-views.ts';
import type { TaskColumn } from './views.ts';

/** A request that cannot be answered. The message is sent as text. */
export class Refusal extends Error {
  readonly statusCode: number;

  constructor(statusCode: number, message: string) {
    super(message);
    this.statusCode = statusCode;
  }
}

/** Spark answers 400 when one of these is wrong, and 404 for any other parameter. */
const BAD_REQUESTS = /^(quantiles|(min|max)(End)?Date)$/;

export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0]!;
  const name = String(path[0]);
  throw new Refusal(BAD_REQUESTS.test(name) ? 400 : 404, `The parameter ${name} ${message}.`);
}

const text = z.string('must be given once');

export const wholeNumber = text.regex(/^\d{1,15}$/, 'must be a whole number').transform(Number);

const between = (least: number, most: number) =>
  wholeNumber.refine((n) => n >= least && n <= most, `must be from ${least} to ${most}`);

const flag = text
  .regex(/^(true|false)$/i, 'must be true or false')
  .transform((word) => /^t/i.test(word));

/** It may be repeated, and be in any case. */
function anyOf<const Word extends string>(...words: [Word, ...Word[]]) {
  const word = z.enum(words, `must be one of ${words.join(', ').toLowerCase()}`);
  const asList = (given: unknown) => [given].flat().map((one) => String(one).toUpperCase());
  return z.preprocess(asList, z.array(word)).default([]);
}

const date = text
  .transform(parseSparkTime)
  .refine(Number.isFinite, 'must be like 2026-01-31 or 2026-01-31T09:30:00.000GMT');

const quantiles = text
  .regex(/^[\d.]+(, ?[\d.]+){0,100}$/, 'must be numbers from 0 to 1, with commas between')
  .transform((list) => list.split(',').map(Number))
  .refine((shares) => shares.every(Number.isFinite), 'must be numbers from 0 to 1');

const TASK_COLUMNS: TaskColumn[] = [
  'id',
  'index',
  'attempt',
  'status',
  'executor',
  'launchTime',
  'duration',
  'runtime',
  'cpuTime',
  'input',
  'output',
  'shuffleRead',
  'shuffleWrite',
  'records',
  'spill',
];

const sortBy = text.transform((given, context) => {
  const order = given.toLowerCase().replace('increasing_', '').replace('decreasing_', '-');
  const column = TASK_COLUMNS.find((name) => name.toLowerCase() === order.replace(/^-/, ''));
  if (column) return { column, isDescending: order.startsWith('-') };
  context.addIssue(`must be one of ${TASK_COLUMNS.join(', ')}, with a minus to descend`);
  return z.NEVER;
});

const taskStatuses = anyOf('RUNNING', 'SUCCESS', 'FAILED', 'KILLED', 'UNKNOWN');

const page = { offset: wholeNumber.default(0), length: wholeNumber.default(20) };

const stageDetails = (byDefault: boolean) => ({
  details: flag.default(byDefault),
  taskStatus: taskStatuses,
  withSummaries: flag.default(false),
  quantiles: quantiles.default(USUAL_QUANTILES),
});

const sqlDetails = { details: flag.default(true), planDescription: flag.default(true) };

export const QUERIES = {
  applications: z.object({
    status: anyOf('COMPLETED', 'RUNNING'),
    minDate: date.default(-Infinity),
    maxDate: date.default(Infinity),
    minEndDate: date.default(-Infinity),
    maxEndDate: date.default(Infinity),
    limit: wholeNumber.default(Infinity),
  }),
  jobs: z.object({ status: anyOf('RUNNING', 'SUCCEEDED', 'FAILED', 'UNKNOWN') }),
  stages: z.object({
    status: anyOf('ACTIVE', 'COMPLETE', 'FAILED', 'PENDING', 'SKIPPED'),
    ...stageDetails(false),
  }),
  stage: z.object(stageDetails(true)),
  taskSummary: z.object({ quantiles: quantiles.default([0.05, 0.25, 0.5, 0.75, 0.95]) }),
  tasks: z.object({ status: taskStatuses, sortBy: sortBy.prefault('id'), ...page }),
  analysis: z.object({ bins: between(1, 200).default(30) }),
  timeline: z.object({
    width: between(10, 10_000).default(1000),
    from: wholeNumber.optional(),
    to: wholeNumber.optional(),
  }),
  rdds: z.object({ details: flag.default(true) }),
  executions: z.object({ ...sqlDetails, ...page }),
  execution: z.object(sqlDetails),
  stream: z.object({ recent: flag.default(false) }),
};
