import type { ExecutionData, FragmentData, PlanNode } from '../../api/views.ts';
import { useApi } from '../application.ts';
import { Graph } from '../charts/graph.tsx';
import { FailureReport } from '../components/failure.tsx';
import { Findings } from '../components/findings.tsx';
import { Links, StreamLink } from '../components/links.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Figures, Page, Panel } from '../components/page.tsx';
import { Meter } from '../components/progress.tsx';
import { Status } from '../components/status.tsx';
import { bytes, count, duration, moment, plural } from '../format.ts';
import { QueryJobs } from './queries.tsx';

export function QueryPage({ executionId }: { executionId: string }) {
  const answer = useApi('sql/:executionId', { executionId, planDescription: false });
  return <Loaded answer={answer}>{(query) => <Query query={query} />}</Loaded>;
}

function Query({ query }: { query: ExecutionData }) {
  const { fragments } = query;
  const longest = Math.max(...fragments.map((fragment) => fragment.duration));
  const nodes = fragments.map((fragment) => ({
    id: fragment.rddId,
    parentIds: fragment.inputRddIds,
    card: <FragmentCard {...{ fragment, longest }} />,
  }));

  return (
    <Page
      title={`Query ${query.id}`}
      status={<Status of={query.status} />}
      subtitle={
        <>
          <span>{query.description}</span>
          <span>Started {moment(query.submissionTime)}</span>
          <span>Took {duration(query.duration)}</span>
          <QueryJobs query={query} />
          <StreamLink runId={query.runId} />
        </>
      }
    >
      {query.failure && <FailureReport title="This query failed" failure={query.failure} />}
      <Findings of={query.findings} />
      {query.text && (
        <Panel title="Statement">
          <pre class="statement" tabIndex={0}>
            {query.text}
          </pre>
        </Panel>
      )}
      {fragments.length === 0 && <p class="empty">No part of this query has gone to executors.</p>}
      {fragments.length > 1 && (
        <Panel title="Fragment graph">
          <Graph nodes={nodes} />
        </Panel>
      )}
      {fragments.map((fragment) => (
        <Fragment key={fragment.rddId} fragment={fragment} />
      ))}
    </Page>
  );
}

const anchorOf = ({ rddId }: FragmentData) => `fragment-${rddId}`;

const operatorsOf = ({ name, children }: PlanNode): string[] => [
  ...children.flatMap(operatorsOf),
  name,
];

function FragmentCard({ fragment, longest }: { fragment: FragmentData; longest: number }) {
  const operators = operatorsOf(fragment.plan).join(' → ');
  return (
    <button class="card" onClick={() => document.getElementById(anchorOf(fragment))?.focus()}>
      <span class="card-heading">
        <strong>Fragment {fragment.rddId}</strong>
        {fragment.rows !== undefined && <span>{plural(fragment.rows, 'row')}</span>}
      </span>
      <small class="clamped" title={operators}>
        {operators}
      </small>
      <Meter part={fragment.duration} whole={longest} label={duration(fragment.duration)} />
    </button>
  );
}

function Fragment({ fragment }: { fragment: FragmentData }) {
  const { rddId, stageIds, inputRddIds, rows, inputBytes, shuffleWriteBytes } = fragment;
  const tools = (
    <span class="subtitle">
      {inputRddIds.length > 0 && <span>Reads fragment {inputRddIds.join(', ')}</span>}
      <Links noun="Stage" ids={stageIds} pathOf={(id) => `stages/${id}`} />
    </span>
  );
  return (
    <div id={anchorOf(fragment)} class="fragment" tabIndex={-1}>
      <Panel title={`Fragment ${rddId}`} tools={tools}>
        <Figures
          of={{
            Duration: duration(fragment.duration),
            'Rows out': rows !== undefined && count(rows),
            Tasks: `${count(fragment.numCompletedTasks)} / ${count(fragment.numTasks)}`,
            'Task time': duration(fragment.taskTime),
            Input: inputBytes > 0 && bytes(inputBytes),
            Shuffled: shuffleWriteBytes > 0 && bytes(shuffleWriteBytes),
            Spilled: fragment.diskBytesSpilled > 0 && bytes(fragment.diskBytesSpilled),
          }}
        />
        <ul class="plan">
          <Operator node={fragment.plan} />
        </ul>
      </Panel>
    </div>
  );
}

function Operator({ node: { name, description, children } }: { node: PlanNode }) {
  const rest = description.startsWith(name) ? description.slice(name.length) : ` ${description}`;
  return (
    <li>
      <code>
        <strong>{name}</strong>
        {rest}
      </code>
      {children.length > 0 && (
        <ul>
          {children.map((child) => (
            <Operator node={child} />
          ))}
        </ul>
      )}
    </li>
  );
}
