/** The `kafka` format against real brokers, which need no control plane. */
import { describe } from 'vitest';
import { testBatchReads } from './kafka/batch-reads.ts';
import { testOutages } from './kafka/outages.ts';
import { kafkaForFile } from './kafka/rig.ts';
import { testSecurity } from './kafka/security.ts';
import { testStreams } from './kafka/streams.ts';
import { testWrites } from './kafka/writes.ts';

const rig = await kafkaForFile();

describe('a batch read', () => testBatchReads(rig));
describe('a write', () => testWrites(rig));
describe('a stream', () => testStreams(rig));
describe('a secured broker', () => testSecurity(rig));
describe('an outage', () => testOutages(rig));
