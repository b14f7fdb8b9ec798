import { log } from '../log.ts';
import { SqlError } from '../sql/errors.ts';
import type { Consumer } from './tasks.ts';

type Loss = 'COULD_NOT_READ_OFFSET_RANGE' | 'PARTITIONS_DELETED' | 'PARTITION_OFFSET_CHANGED';

/** Throws, unless the user has asked to go on without the records. */
export function reportDataLoss(
  { failsOnDataLoss }: Pick<Consumer, 'failsOnDataLoss'>,
  loss: Loss,
  detail: string,
): void {
  if (!failsOnDataLoss) return log.warn(`Some Kafka records may have been missed. ${detail}`);
  throw new SqlError(
    `KAFKA_DATA_LOSS.${loss}`,
    `${detail} To go on without those records, set the option failOnDataLoss to false.`,
  );
}
