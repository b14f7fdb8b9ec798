import { listPrograms } from '../support/program.ts';
import { edgePrograms } from './edges.ts';
import { flightPrograms, foreignFlightPrograms } from './flights.ts';
import { functionPrograms } from './functions.ts';
import { relationalPrograms } from './relational.ts';
import { retailPrograms } from './retail.ts';

/** Those that run on the sample data, and have recorded answers. */
export const allPrograms = [
  flightPrograms,
  retailPrograms,
  relationalPrograms,
  edgePrograms,
  functionPrograms,
].flatMap(listPrograms);

/** Those that run on the real files of Spark's tutorials. */
export const tutorialPrograms = [flightPrograms, foreignFlightPrograms, retailPrograms].flatMap(
  listPrograms,
);
