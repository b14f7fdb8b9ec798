/** The CustomResourceDefinitions, derived from the schemas with which the operator reads them. */
import { stringify } from 'yaml';
import { z } from 'zod';
import type { KubernetesObject, Resource } from '../../common/kubernetes/objects.ts';
import { applicationSpec } from './application-spec.ts';
import { APPLICATIONS, applicationStatus } from './application.ts';
import { SCHEDULES, scheduleSpec, scheduleStatus } from './schedule.ts';

export interface OpenApiSchema {
  type?: string;
  description?: string;
  properties?: Record<string, OpenApiSchema>;
  items?: OpenApiSchema;
  [keyword: string]: unknown;
}

/** Rewrites one node of a JSON Schema in the "structural" subset that Kubernetes accepts. */
function makeStructural(node: Record<string, unknown>): void {
  delete node.propertyNames;
  if (node.maximum === Number.MAX_SAFE_INTEGER) delete node.maximum;
  if (node.minimum === Number.MIN_SAFE_INTEGER) delete node.minimum;
  if (typeof node.pattern === 'string') node.pattern = node.pattern.replaceAll('\\/', '/');
  if (node.properties && node.additionalProperties !== undefined) {
    if (node.additionalProperties) node['x-kubernetes-preserve-unknown-fields'] = true;
    delete node.additionalProperties;
  }
  // The server would drop it, and every later apply would then count as a change.
  if (node.properties && Object.keys(node.properties).length === 0) delete node.properties;
  // The one union that Kubernetes can express is that of an integer and a string.
  if (Array.isArray(node.anyOf)) {
    Object.assign(node, ...node.anyOf, { 'x-kubernetes-int-or-string': true });
    delete node.anyOf;
    delete node.type;
  }
}

export function openApiSchema(schema: z.ZodType): OpenApiSchema {
  const { $schema: _, ...plain } = z.toJSONSchema(schema);
  // A reviver visits every node, the innermost first.
  return JSON.parse(JSON.stringify(plain), (key, node) => {
    if (key !== 'properties' && node?.constructor === Object) makeStructural(node);
    return node;
  });
}

function column(name: string, jsonPath: string, type = 'string', priority?: 1) {
  return { name, type, jsonPath, priority };
}

function definition(
  { apiVersion, kind, plural }: Resource<KubernetesObject>,
  shortNames: string[],
  schema: z.ZodType,
  columns: ReturnType<typeof column>[],
) {
  const [group, version] = apiVersion.split('/');
  return {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: { name: `${plural}.${group}` },
    spec: {
      group,
      scope: 'Namespaced',
      names: { kind, plural, singular: kind.toLowerCase(), shortNames, categories: ['kindling'] },
      versions: [
        {
          name: version,
          served: true,
          storage: true,
          subresources: { status: {} },
          additionalPrinterColumns: [
            ...columns,
            column('Age', '.metadata.creationTimestamp', 'date'),
          ],
          schema: { openAPIV3Schema: openApiSchema(schema) },
        },
      ],
    },
  };
}

function definitions() {
  return [
    definition(
      APPLICATIONS,
      ['sparkapp', 'kapp'],
      z
        .object({ spec: applicationSpec, status: applicationStatus.optional() })
        .describe('A Kindling program, run by a driver pod and its executor pods.'),
      [
        column('Status', '.status.applicationState.state'),
        column('Reason', '.status.applicationState.reason'),
        column('Attempts', '.status.executionAttempts', 'integer'),
        column('Executors', '.status.executors.running', 'integer'),
        column('Done', '.status.progress.tasks.succeeded', 'integer'),
        column('Tasks', '.status.progress.tasks.total', 'integer'),
        column('Start', '.status.lastSubmissionAttemptTime', 'string', 1),
        column('Finish', '.status.terminationTime', 'string', 1),
        column('Message', '.status.applicationState.errorMessage', 'string', 1),
      ],
    ),
    definition(
      SCHEDULES,
      ['scheduledsparkapp', 'skapp'],
      z
        .object({ spec: scheduleSpec, status: scheduleStatus.optional() })
        .describe('Creates SparkApplications on a schedule.'),
      [
        column('Schedule', '.spec.schedule'),
        column('Time Zone', '.spec.timeZone'),
        column('Suspend', '.spec.suspend', 'boolean'),
        column('Status', '.status.scheduleState'),
        column('Last Run', '.status.lastRun', 'date'),
        column('Next Run', '.status.nextRun'),
        column('Last Run Name', '.status.lastRunName', 'string', 1),
        column('Reason', '.status.reason', 'string', 1),
      ],
    ),
  ];
}

/** The text of each CRD, by file name. */
export function definitionFiles(): Map<string, string> {
  const heading = '# Generated from operator/api/ by `npm run generate:crds`.\n';
  const options = { version: '1.1', aliasDuplicateObjects: false } as const;
  return new Map(
    definitions().map((crd) => [
      `${crd.spec.names.plural}.yaml`,
      heading + stringify(crd, options),
    ]),
  );
}
