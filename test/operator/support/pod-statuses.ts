/** Patches that put a pod in the states that a scheduler and a kubelet report. */

function withMainContainer(phase: string, state: object) {
  return {
    spec: { nodeName: 'node' },
    status: { phase, conditions: [], containerStatuses: [{ name: 'kindling', state }] },
  };
}

export const running = withMainContainer('Running', { running: {} });

export function waiting(reason: string, message?: string) {
  return withMainContainer('Pending', { waiting: { reason, message } });
}

export function exited(exitCode: number, details: { reason?: string; message?: string } = {}) {
  const phase = exitCode === 0 ? 'Succeeded' : 'Failed';
  return withMainContainer(phase, { terminated: { exitCode, ...details } });
}

export const oomKilled = exited(137, { reason: 'OOMKilled' });

export const preempted = {
  status: {
    ...exited(143).status,
    conditions: [{ type: 'DisruptionTarget', status: 'True', reason: 'PreemptionByScheduler' }],
  },
};

export const unschedulable = {
  status: {
    phase: 'Pending',
    conditions: [
      {
        type: 'PodScheduled',
        status: 'False',
        reason: 'Unschedulable',
        message: '0/3 nodes are available: 3 Insufficient cpu.',
      },
    ],
  },
};
