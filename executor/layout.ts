/** The paths within an executor's folder, which its main process and its slots both use. */
import { join } from 'node:path';
import type { BlockId, MapOutputId } from '../common/protocol/messages.ts';

export const shuffleFolder = (folder: string, shuffle: number) =>
  join(folder, `shuffle-${shuffle}`);

export const mapOutputPath = (folder: string, { shuffle, attemptId }: MapOutputId) =>
  join(shuffleFolder(folder, shuffle), String(attemptId));

export const rddFolder = (folder: string, rdd: number) => join(folder, `rdd-${rdd}`);

export const blockPath = (folder: string, { rdd, partition }: BlockId) =>
  join(rddFolder(folder, rdd), String(partition));

export const stateFolder = (folder: string, store: number) => join(folder, `state-${store}`);

export const blockKey = ({ rdd, partition }: BlockId) => `${rdd}/${partition}`;
