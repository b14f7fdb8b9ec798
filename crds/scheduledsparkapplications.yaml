# Generated from operator/api/ by `npm run generate:crds`.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: scheduledsparkapplications.kindling.dev
spec:
  group: kindling.dev
  scope: Namespaced
  names:
    kind: ScheduledSparkApplication
    plural: scheduledsparkapplications
    singular: scheduledsparkapplication
    shortNames:
      - scheduledsparkapp
      - skapp
    categories:
      - kindling
  versions:
    - name: v1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - name: Schedule
          type: string
          jsonPath: .spec.schedule
        - name: Time Zone
          type: string
          jsonPath: .spec.timeZone
        - name: Suspend
          type: boolean
          jsonPath: .spec.suspend
        - name: Status
          type: string
          jsonPath: .status.scheduleState
        - name: Last Run
          type: date
          jsonPath: .status.lastRun
        - name: Next Run
          type: string
          jsonPath: .status.nextRun
        - name: Last Run Name
          type: string
          jsonPath: .status.lastRunName
          priority: 1
        - name: Reason
          type: string
          jsonPath: .status.reason
          priority: 1
        - name: Age
          type: date
          jsonPath: .metadata.creationTimestamp
      schema:
        openAPIV3Schema:
          type: object
          properties:
            spec:
              type: object
              properties:
                schedule:
                  type: string
                  pattern: ^((CRON_)?TZ=\S+ +)?(@[a-z]+|@every +([0-9.]+[hms])+|(\S+ +){4}\S+)$
                  description: Five cron fields, a name such as `@daily`, or an interval such as
                    `@every 1h30m`.
                template:
                  type: object
                  properties:
                    mainApplicationFile:
                      type: string
                      pattern: ^((local|file):///.*[^/]|s3a?://[^/]+/.*[^/]|configmap://[-a-z0-9.]+/[-\w.]+)$
                      description: "The program: `local:///path` in the image, `s3://bucket/key` or
                        `configmap://name/key`."
                    type:
                      type: string
                      maxLength: 32
                      x-kubernetes-validations:
                        - rule: self in ['TypeScript', 'JavaScript']
                          message: "Kindling runs TypeScript and JavaScript, and has no JVM for Java,
                            Scala, Python or R. Port the job and set type:
                            TypeScript"
                      description: "`TypeScript` or `JavaScript`. If unset, `TypeScript`."
                    mode:
                      type: string
                      enum:
                        - cluster
                        - client
                      description: The driver runs in a pod under either value.
                    arguments:
                      type: array
                      items:
                        type: string
                      description: The program's arguments.
                    image:
                      type: string
                      pattern: ^\S+$
                      description: The image of every pod. If unset, the chart's.
                    imagePullPolicy:
                      type: string
                      enum:
                        - Always
                        - IfNotPresent
                        - Never
                      description: When the image is pulled.
                    imagePullSecrets:
                      type: array
                      items:
                        type: string
                        maxLength: 253
                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                      description: Secrets for pulling the image.
                    sparkConf:
                      type: object
                      additionalProperties:
                        type: string
                      description: Settings. A field that says the same thing wins.
                    hadoopConf:
                      type: object
                      additionalProperties:
                        type: string
                      description: Settings, each with `spark.hadoop.` put before its key.
                    deps:
                      type: object
                      properties:
                        files:
                          type: array
                          items:
                            type: string
                            pattern: ^((local|file):///.*[^/]|s3a?://[^/]+/.*[^/]|configmap://[-a-z0-9.]+/[-\w.]+)$
                          description: Files to put in the working folder of every pod.
                        jars:
                          type: array
                          items:
                            type: string
                          description: "Ignored: it is for Spark on the JVM."
                        pyFiles:
                          type: array
                          items:
                            type: string
                          description: "Ignored: it is for Spark on the JVM."
                        packages:
                          type: array
                          items:
                            type: string
                          description: "Ignored: it is for Spark on the JVM."
                        excludePackages:
                          type: array
                          items:
                            type: string
                          description: "Ignored: it is for Spark on the JVM."
                        repositories:
                          type: array
                          items:
                            type: string
                          description: "Ignored: it is for Spark on the JVM."
                        archives:
                          type: array
                          items:
                            type: string
                          description: "Ignored: archives are not unpacked; use deps.files or an init
                            container."
                      description: What the program needs besides itself.
                    volumes:
                      type: array
                      items:
                        type: object
                        properties:
                          name:
                            type: string
                            maxLength: 63
                            pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                        required:
                          - name
                        x-kubernetes-preserve-unknown-fields: true
                      description: Volumes. A pod gets those that it mounts.
                    nodeSelector:
                      type: object
                      additionalProperties:
                        type: string
                        maxLength: 63
                        pattern: ^([A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?)?$
                      description: The node selector of every pod.
                    memoryOverheadFactor:
                      type: string
                      pattern: ^[0-9]*\.?[0-9]+$
                      description: Each pod's overhead as a share of its memory. If unset, 0.1.
                    driver:
                      type: object
                      properties:
                        template:
                          type: object
                          properties:
                            metadata:
                              type: object
                              properties:
                                labels:
                                  type: object
                                  additionalProperties:
                                    type: string
                                    maxLength: 63
                                    pattern: ^([A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?)?$
                                annotations:
                                  type: object
                                  additionalProperties:
                                    type: string
                              x-kubernetes-preserve-unknown-fields: true
                            spec:
                              type: object
                              properties:
                                containers:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 63
                                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                      env:
                                        type: array
                                        items:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              pattern: ^[^=]+$
                                            value:
                                              type: string
                                            valueFrom:
                                              type: object
                                              properties:
                                                secretKeyRef:
                                                  type: object
                                                  properties:
                                                    name:
                                                      type: string
                                                      maxLength: 253
                                                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                    optional:
                                                      type: boolean
                                                    key:
                                                      type: string
                                                      minLength: 1
                                                  required:
                                                    - name
                                                    - key
                                                configMapKeyRef:
                                                  type: object
                                                  properties:
                                                    name:
                                                      type: string
                                                      maxLength: 253
                                                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                    optional:
                                                      type: boolean
                                                    key:
                                                      type: string
                                                      minLength: 1
                                                  required:
                                                    - name
                                                    - key
                                              x-kubernetes-preserve-unknown-fields: true
                                          required:
                                            - name
                                      envFrom:
                                        type: array
                                        items:
                                          type: object
                                          properties:
                                            prefix:
                                              type: string
                                            secretRef:
                                              type: object
                                              properties:
                                                name:
                                                  type: string
                                                  maxLength: 253
                                                  pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                optional:
                                                  type: boolean
                                              required:
                                                - name
                                            configMapRef:
                                              type: object
                                              properties:
                                                name:
                                                  type: string
                                                  maxLength: 253
                                                  pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                optional:
                                                  type: boolean
                                              required:
                                                - name
                                      volumeMounts:
                                        type: array
                                        items:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              maxLength: 63
                                              pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                            mountPath:
                                              type: string
                                              minLength: 1
                                            readOnly:
                                              type: boolean
                                            recursiveReadOnly:
                                              type: string
                                              enum:
                                                - Disabled
                                                - IfPossible
                                                - Enabled
                                            subPath:
                                              type: string
                                            subPathExpr:
                                              type: string
                                            mountPropagation:
                                              type: string
                                              enum:
                                                - None
                                                - HostToContainer
                                                - Bidirectional
                                          required:
                                            - name
                                            - mountPath
                                      ports:
                                        type: array
                                        items:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                    required:
                                      - name
                                    x-kubernetes-preserve-unknown-fields: true
                                initContainers:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 63
                                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                      image:
                                        type: string
                                        pattern: ^\S+$
                                      env:
                                        type: array
                                        items:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              pattern: ^[^=]+$
                                            value:
                                              type: string
                                            valueFrom:
                                              type: object
                                              properties:
                                                secretKeyRef:
                                                  type: object
                                                  properties:
                                                    name:
                                                      type: string
                                                      maxLength: 253
                                                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                    optional:
                                                      type: boolean
                                                    key:
                                                      type: string
                                                      minLength: 1
                                                  required:
                                                    - name
                                                    - key
                                                configMapKeyRef:
                                                  type: object
                                                  properties:
                                                    name:
                                                      type: string
                                                      maxLength: 253
                                                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                    optional:
                                                      type: boolean
                                                    key:
                                                      type: string
                                                      minLength: 1
                                                  required:
                                                    - name
                                                    - key
                                              x-kubernetes-preserve-unknown-fields: true
                                          required:
                                            - name
                                      envFrom:
                                        type: array
                                        items:
                                          type: object
                                          properties:
                                            prefix:
                                              type: string
                                            secretRef:
                                              type: object
                                              properties:
                                                name:
                                                  type: string
                                                  maxLength: 253
                                                  pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                optional:
                                                  type: boolean
                                              required:
                                                - name
                                            configMapRef:
                                              type: object
                                              properties:
                                                name:
                                                  type: string
                                                  maxLength: 253
                                                  pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                optional:
                                                  type: boolean
                                              required:
                                                - name
                                      volumeMounts:
                                        type: array
                                        items:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              maxLength: 63
                                              pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                            mountPath:
                                              type: string
                                              minLength: 1
                                            readOnly:
                                              type: boolean
                                            recursiveReadOnly:
                                              type: string
                                              enum:
                                                - Disabled
                                                - IfPossible
                                                - Enabled
                                            subPath:
                                              type: string
                                            subPathExpr:
                                              type: string
                                            mountPropagation:
                                              type: string
                                              enum:
                                                - None
                                                - HostToContainer
                                                - Bidirectional
                                          required:
                                            - name
                                            - mountPath
                                      ports:
                                        type: array
                                        items:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                    required:
                                      - name
                                      - image
                                    x-kubernetes-preserve-unknown-fields: true
                                volumes:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 63
                                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                    required:
                                      - name
                                    x-kubernetes-preserve-unknown-fields: true
                                tolerations:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      key:
                                        type: string
                                      operator:
                                        type: string
                                        enum:
                                          - ""
                                          - Exists
                                          - Equal
                                          - Lt
                                          - Gt
                                      value:
                                        type: string
                                      effect:
                                        type: string
                                        enum:
                                          - ""
                                          - NoSchedule
                                          - PreferNoSchedule
                                          - NoExecute
                                      tolerationSeconds:
                                        type: integer
                                imagePullSecrets:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 253
                                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                    required:
                                      - name
                                nodeSelector:
                                  type: object
                                  additionalProperties:
                                    type: string
                                    maxLength: 63
                                    pattern: ^([A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?)?$
                              x-kubernetes-preserve-unknown-fields: true
                          description: A pod to start from, for what no field here covers. The fields here
                            win. Its container named `kindling` or
                            `spark-kubernetes-ROLE`, or else its first, is the
                            main one.
                        image:
                          type: string
                          pattern: ^\S+$
                          description: The image for this role alone.
                        cores:
                          type: integer
                          minimum: 1
                          description: The number of cores; for an executor, the tasks run at once.
                        coreRequest:
                          description: The CPU request, such as `500m`. If unset, `cores`.
                          minimum: 0
                          pattern: ^([0-9]+m|[0-9]+(\.[0-9]+)?|\.[0-9]+)$
                          x-kubernetes-int-or-string: true
                        coreLimit:
                          description: The CPU limit.
                          minimum: 0
                          pattern: ^([0-9]+m|[0-9]+(\.[0-9]+)?|\.[0-9]+)$
                          x-kubernetes-int-or-string: true
                        memory:
                          type: string
                          pattern: ^[0-9]+(\.[0-9]+)?([kKmMgGtT][iI]?[bB]?)?$
                          description: The memory before overhead. `512m` and `512Mi` are both 512 MiB.
                        memoryOverhead:
                          type: string
                          pattern: ^[0-9]+(\.[0-9]+)?([kKmMgGtT][iI]?[bB]?)?$
                          description: Added to `memory` to give the request and the limit.
                        gpu:
                          type: object
                          properties:
                            name:
                              type: string
                              minLength: 1
                            quantity:
                              type: integer
                              minimum: 1
                          required:
                            - name
                            - quantity
                          description: An extended resource, such as `nvidia.com/gpu`.
                        env:
                          type: array
                          items:
                            type: object
                            properties:
                              name:
                                type: string
                                pattern: ^[^=]+$
                              value:
                                type: string
                              valueFrom:
                                type: object
                                properties:
                                  secretKeyRef:
                                    type: object
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 253
                                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                      optional:
                                        type: boolean
                                      key:
                                        type: string
                                        minLength: 1
                                    required:
                                      - name
                                      - key
                                  configMapKeyRef:
                                    type: object
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 253
                                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                      optional:
                                        type: boolean
                                      key:
                                        type: string
                                        minLength: 1
                                    required:
                                      - name
                                      - key
                                x-kubernetes-preserve-unknown-fields: true
                            required:
                              - name
                          description: Environment variables.
                        envFrom:
                          type: array
                          items:
                            type: object
                            properties:
                              prefix:
                                type: string
                              secretRef:
                                type: object
                                properties:
                                  name:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                  optional:
                                    type: boolean
                                required:
                                  - name
                              configMapRef:
                                type: object
                                properties:
                                  name:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                  optional:
                                    type: boolean
                                required:
                                  - name
                          description: Secrets and ConfigMaps to read variables from.
                        envVars:
                          type: object
                          additionalProperties:
                            type: string
                          description: An older form of `env`.
                        envSecretKeyRefs:
                          type: object
                          additionalProperties:
                            type: object
                            properties:
                              name:
                                type: string
                                maxLength: 253
                                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                              key:
                                type: string
                            required:
                              - name
                              - key
                          description: An older form of `env` with `secretKeyRef`.
                        labels:
                          type: object
                          additionalProperties:
                            type: string
                            maxLength: 63
                            pattern: ^([A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?)?$
                          description: Labels for the pod, besides the application's own.
                        annotations:
                          type: object
                          additionalProperties:
                            type: string
                          description: Annotations for the pod.
                        serviceAccount:
                          type: string
                          maxLength: 253
                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                          description: The pod's service account.
                        secrets:
                          type: array
                          items:
                            type: object
                            properties:
                              name:
                                type: string
                                maxLength: 253
                                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                              path:
                                type: string
                                pattern: ^/
                              secretType:
                                type: string
                                enum:
                                  - Generic
                                  - GCPServiceAccount
                                  - HadoopDelegationToken
                            required:
                              - name
                              - path
                          description: Secrets to mount.
                        configMaps:
                          type: array
                          items:
                            type: object
                            properties:
                              name:
                                type: string
                                maxLength: 253
                                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                              path:
                                type: string
                                pattern: ^/
                            required:
                              - name
                              - path
                          description: ConfigMaps to mount.
                        volumeMounts:
                          type: array
                          items:
                            type: object
                            properties:
                              name:
                                type: string
                                maxLength: 63
                                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                              mountPath:
                                type: string
                                minLength: 1
                              readOnly:
                                type: boolean
                              recursiveReadOnly:
                                type: string
                                enum:
                                  - Disabled
                                  - IfPossible
                                  - Enabled
                              subPath:
                                type: string
                              subPathExpr:
                                type: string
                              mountPropagation:
                                type: string
                                enum:
                                  - None
                                  - HostToContainer
                                  - Bidirectional
                            required:
                              - name
                              - mountPath
                          description: Where to mount some of `spec.volumes`.
                        affinity:
                          type: object
                          properties:
                            nodeAffinity:
                              type: object
                              properties:
                                requiredDuringSchedulingIgnoredDuringExecution:
                                  type: object
                                  properties:
                                    nodeSelectorTerms:
                                      type: array
                                      items:
                                        type: object
                                        properties:
                                          matchExpressions:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                          matchFields:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                  required:
                                    - nodeSelectorTerms
                                preferredDuringSchedulingIgnoredDuringExecution:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      weight:
                                        type: integer
                                        minimum: 1
                                        maximum: 100
                                      preference:
                                        type: object
                                        properties:
                                          matchExpressions:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                          matchFields:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                    required:
                                      - weight
                                      - preference
                            podAffinity:
                              type: object
                              properties:
                                requiredDuringSchedulingIgnoredDuringExecution:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      labelSelector:
                                        type: object
                                        properties:
                                          matchLabels:
                                            type: object
                                            additionalProperties:
                                              type: string
                                          matchExpressions:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                      namespaceSelector:
                                        type: object
                                        properties:
                                          matchLabels:
                                            type: object
                                            additionalProperties:
                                              type: string
                                          matchExpressions:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                      namespaces:
                                        type: array
                                        items:
                                          type: string
                                      matchLabelKeys:
                                        type: array
                                        items:
                                          type: string
                                      mismatchLabelKeys:
                                        type: array
                                        items:
                                          type: string
                                      topologyKey:
                                        type: string
                                    required:
                                      - topologyKey
                                preferredDuringSchedulingIgnoredDuringExecution:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      weight:
                                        type: integer
                                        minimum: 1
                                        maximum: 100
                                      podAffinityTerm:
                                        type: object
                                        properties:
                                          labelSelector:
                                            type: object
                                            properties:
                                              matchLabels:
                                                type: object
                                                additionalProperties:
                                                  type: string
                                              matchExpressions:
                                                type: array
                                                items:
                                                  type: object
                                                  properties:
                                                    key:
                                                      type: string
                                                    operator:
                                                      type: string
                                                      enum:
                                                        - In
                                                        - NotIn
                                                        - Exists
                                                        - DoesNotExist
                                                        - Gt
                                                        - Lt
                                                    values:
                                                      type: array
                                                      items:
                                                        type: string
                                                  required:
                                                    - key
                                                    - operator
                                          namespaceSelector:
                                            type: object
                                            properties:
                                              matchLabels:
                                                type: object
                                                additionalProperties:
                                                  type: string
                                              matchExpressions:
                                                type: array
                                                items:
                                                  type: object
                                                  properties:
                                                    key:
                                                      type: string
                                                    operator:
                                                      type: string
                                                      enum:
                                                        - In
                                                        - NotIn
                                                        - Exists
                                                        - DoesNotExist
                                                        - Gt
                                                        - Lt
                                                    values:
                                                      type: array
                                                      items:
                                                        type: string
                                                  required:
                                                    - key
                                                    - operator
                                          namespaces:
                                            type: array
                                            items:
                                              type: string
                                          matchLabelKeys:
                                            type: array
                                            items:
                                              type: string
                                          mismatchLabelKeys:
                                            type: array
                                            items:
                                              type: string
                                          topologyKey:
                                            type: string
                                        required:
                                          - topologyKey
                                    required:
                                      - weight
                                      - podAffinityTerm
                            podAntiAffinity:
                              type: object
                              properties:
                                requiredDuringSchedulingIgnoredDuringExecution:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      labelSelector:
                                        type: object
                                        properties:
                                          matchLabels:
                                            type: object
                                            additionalProperties:
                                              type: string
                                          matchExpressions:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                      namespaceSelector:
                                        type: object
                                        properties:
                                          matchLabels:
                                            type: object
                                            additionalProperties:
                                              type: string
                                          matchExpressions:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                      namespaces:
                                        type: array
                                        items:
                                          type: string
                                      matchLabelKeys:
                                        type: array
                                        items:
                                          type: string
                                      mismatchLabelKeys:
                                        type: array
                                        items:
                                          type: string
                                      topologyKey:
                                        type: string
                                    required:
                                      - topologyKey
                                preferredDuringSchedulingIgnoredDuringExecution:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      weight:
                                        type: integer
                                        minimum: 1
                                        maximum: 100
                                      podAffinityTerm:
                                        type: object
                                        properties:
                                          labelSelector:
                                            type: object
                                            properties:
                                              matchLabels:
                                                type: object
                                                additionalProperties:
                                                  type: string
                                              matchExpressions:
                                                type: array
                                                items:
                                                  type: object
                                                  properties:
                                                    key:
                                                      type: string
                                                    operator:
                                                      type: string
                                                      enum:
                                                        - In
                                                        - NotIn
                                                        - Exists
                                                        - DoesNotExist
                                                        - Gt
                                                        - Lt
                                                    values:
                                                      type: array
                                                      items:
                                                        type: string
                                                  required:
                                                    - key
                                                    - operator
                                          namespaceSelector:
                                            type: object
                                            properties:
                                              matchLabels:
                                                type: object
                                                additionalProperties:
                                                  type: string
                                              matchExpressions:
                                                type: array
                                                items:
                                                  type: object
                                                  properties:
                                                    key:
                                                      type: string
                                                    operator:
                                                      type: string
                                                      enum:
                                                        - In
                                                        - NotIn
                                                        - Exists
                                                        - DoesNotExist
                                                        - Gt
                                                        - Lt
                                                    values:
                                                      type: array
                                                      items:
                                                        type: string
                                                  required:
                                                    - key
                                                    - operator
                                          namespaces:
                                            type: array
                                            items:
                                              type: string
                                          matchLabelKeys:
                                            type: array
                                            items:
                                              type: string
                                          mismatchLabelKeys:
                                            type: array
                                            items:
                                              type: string
                                          topologyKey:
                                            type: string
                                        required:
                                          - topologyKey
                                    required:
                                      - weight
                                      - podAffinityTerm
                          description: The pod's affinity.
                        tolerations:
                          type: array
                          items:
                            type: object
                            properties:
                              key:
                                type: string
                              operator:
                                type: string
                                enum:
                                  - ""
                                  - Exists
                                  - Equal
                                  - Lt
                                  - Gt
                              value:
                                type: string
                              effect:
                                type: string
                                enum:
                                  - ""
                                  - NoSchedule
                                  - PreferNoSchedule
                                  - NoExecute
                              tolerationSeconds:
                                type: integer
                          description: The pod's tolerations.
                        nodeSelector:
                          type: object
                          additionalProperties:
                            type: string
                            maxLength: 63
                            pattern: ^([A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?)?$
                          description: Added to `spec.nodeSelector`.
                        podSecurityContext:
                          type: object
                          properties:
                            runAsUser:
                              type: integer
                              minimum: 0
                            runAsGroup:
                              type: integer
                              minimum: 0
                            runAsNonRoot:
                              type: boolean
                            seccompProfile:
                              type: object
                              properties:
                                type:
                                  type: string
                                  enum:
                                    - RuntimeDefault
                                    - Localhost
                                    - Unconfined
                                localhostProfile:
                                  type: string
                              required:
                                - type
                            appArmorProfile:
                              type: object
                              properties:
                                type:
                                  type: string
                                  enum:
                                    - RuntimeDefault
                                    - Localhost
                                    - Unconfined
                                localhostProfile:
                                  type: string
                              required:
                                - type
                            seLinuxOptions:
                              type: object
                              properties:
                                user:
                                  type: string
                                role:
                                  type: string
                                type:
                                  type: string
                                level:
                                  type: string
                            fsGroup:
                              type: integer
                              minimum: 0
                            fsGroupChangePolicy:
                              type: string
                              enum:
                                - OnRootMismatch
                                - Always
                            supplementalGroups:
                              type: array
                              items:
                                type: integer
                                minimum: 0
                            supplementalGroupsPolicy:
                              type: string
                              enum:
                                - Merge
                                - Strict
                            seLinuxChangePolicy:
                              type: string
                              enum:
                                - MountOption
                                - Recursive
                            sysctls:
                              type: array
                              items:
                                type: object
                                properties:
                                  name:
                                    type: string
                                  value:
                                    type: string
                                required:
                                  - name
                                  - value
                          description: The pod's security context.
                        securityContext:
                          type: object
                          properties:
                            runAsUser:
                              type: integer
                              minimum: 0
                            runAsGroup:
                              type: integer
                              minimum: 0
                            runAsNonRoot:
                              type: boolean
                            seccompProfile:
                              type: object
                              properties:
                                type:
                                  type: string
                                  enum:
                                    - RuntimeDefault
                                    - Localhost
                                    - Unconfined
                                localhostProfile:
                                  type: string
                              required:
                                - type
                            appArmorProfile:
                              type: object
                              properties:
                                type:
                                  type: string
                                  enum:
                                    - RuntimeDefault
                                    - Localhost
                                    - Unconfined
                                localhostProfile:
                                  type: string
                              required:
                                - type
                            seLinuxOptions:
                              type: object
                              properties:
                                user:
                                  type: string
                                role:
                                  type: string
                                type:
                                  type: string
                                level:
                                  type: string
                            privileged:
                              type: boolean
                            allowPrivilegeEscalation:
                              type: boolean
                            readOnlyRootFilesystem:
                              type: boolean
                            procMount:
                              type: string
                              enum:
                                - Default
                                - Unmasked
                            capabilities:
                              type: object
                              properties:
                                add:
                                  type: array
                                  items:
                                    type: string
                                drop:
                                  type: array
                                  items:
                                    type: string
                          description: The main container's security context.
                        sidecars:
                          type: array
                          items:
                            type: object
                            properties:
                              name:
                                type: string
                                maxLength: 63
                                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                              image:
                                type: string
                                pattern: ^\S+$
                              env:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    name:
                                      type: string
                                      pattern: ^[^=]+$
                                    value:
                                      type: string
                                    valueFrom:
                                      type: object
                                      properties:
                                        secretKeyRef:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              maxLength: 253
                                              pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                            optional:
                                              type: boolean
                                            key:
                                              type: string
                                              minLength: 1
                                          required:
                                            - name
                                            - key
                                        configMapKeyRef:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              maxLength: 253
                                              pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                            optional:
                                              type: boolean
                                            key:
                                              type: string
                                              minLength: 1
                                          required:
                                            - name
                                            - key
                                      x-kubernetes-preserve-unknown-fields: true
                                  required:
                                    - name
                              envFrom:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    prefix:
                                      type: string
                                    secretRef:
                                      type: object
                                      properties:
                                        name:
                                          type: string
                                          maxLength: 253
                                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                        optional:
                                          type: boolean
                                      required:
                                        - name
                                    configMapRef:
                                      type: object
                                      properties:
                                        name:
                                          type: string
                                          maxLength: 253
                                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                        optional:
                                          type: boolean
                                      required:
                                        - name
                              volumeMounts:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    name:
                                      type: string
                                      maxLength: 63
                                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                    mountPath:
                                      type: string
                                      minLength: 1
                                    readOnly:
                                      type: boolean
                                    recursiveReadOnly:
                                      type: string
                                      enum:
                                        - Disabled
                                        - IfPossible
                                        - Enabled
                                    subPath:
                                      type: string
                                    subPathExpr:
                                      type: string
                                    mountPropagation:
                                      type: string
                                      enum:
                                        - None
                                        - HostToContainer
                                        - Bidirectional
                                  required:
                                    - name
                                    - mountPath
                              ports:
                                type: array
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                            required:
                              - name
                              - image
                            x-kubernetes-preserve-unknown-fields: true
                          description: Containers that start before the main one and stop after it.
                        initContainers:
                          type: array
                          items:
                            type: object
                            properties:
                              name:
                                type: string
                                maxLength: 63
                                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                              image:
                                type: string
                                pattern: ^\S+$
                              env:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    name:
                                      type: string
                                      pattern: ^[^=]+$
                                    value:
                                      type: string
                                    valueFrom:
                                      type: object
                                      properties:
                                        secretKeyRef:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              maxLength: 253
                                              pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                            optional:
                                              type: boolean
                                            key:
                                              type: string
                                              minLength: 1
                                          required:
                                            - name
                                            - key
                                        configMapKeyRef:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              maxLength: 253
                                              pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                            optional:
                                              type: boolean
                                            key:
                                              type: string
                                              minLength: 1
                                          required:
                                            - name
                                            - key
                                      x-kubernetes-preserve-unknown-fields: true
                                  required:
                                    - name
                              envFrom:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    prefix:
                                      type: string
                                    secretRef:
                                      type: object
                                      properties:
                                        name:
                                          type: string
                                          maxLength: 253
                                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                        optional:
                                          type: boolean
                                      required:
                                        - name
                                    configMapRef:
                                      type: object
                                      properties:
                                        name:
                                          type: string
                                          maxLength: 253
                                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                        optional:
                                          type: boolean
                                      required:
                                        - name
                              volumeMounts:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    name:
                                      type: string
                                      maxLength: 63
                                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                    mountPath:
                                      type: string
                                      minLength: 1
                                    readOnly:
                                      type: boolean
                                    recursiveReadOnly:
                                      type: string
                                      enum:
                                        - Disabled
                                        - IfPossible
                                        - Enabled
                                    subPath:
                                      type: string
                                    subPathExpr:
                                      type: string
                                    mountPropagation:
                                      type: string
                                      enum:
                                        - None
                                        - HostToContainer
                                        - Bidirectional
                                  required:
                                    - name
                                    - mountPath
                              ports:
                                type: array
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                            required:
                              - name
                              - image
                            x-kubernetes-preserve-unknown-fields: true
                          description: Containers that run first, in turn.
                        priorityClassName:
                          type: string
                          maxLength: 253
                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                          description: The pod's priority class.
                        schedulerName:
                          type: string
                          minLength: 1
                          description: The pod's scheduler.
                        terminationGracePeriodSeconds:
                          type: integer
                          minimum: 0
                          description: The time from SIGTERM to SIGKILL.
                        ports:
                          type: array
                          items:
                            type: object
                            properties:
                              name:
                                type: string
                                maxLength: 15
                              containerPort:
                                type: integer
                                minimum: 1
                                maximum: 65535
                              protocol:
                                type: string
                                enum:
                                  - TCP
                                  - UDP
                                  - SCTP
                            required:
                              - containerPort
                          description: Ports to declare on the main container.
                        lifecycle:
                          type: object
                          description: The main container's hooks.
                          x-kubernetes-preserve-unknown-fields: true
                        hostNetwork:
                          type: boolean
                          description: Whether the pod uses its node's network.
                        hostAliases:
                          type: array
                          items:
                            type: object
                            properties:
                              ip:
                                type: string
                              hostnames:
                                type: array
                                items:
                                  type: string
                            required:
                              - ip
                          description: Entries for the pod's hosts file.
                        dnsConfig:
                          type: object
                          description: The pod's DNS settings.
                          x-kubernetes-preserve-unknown-fields: true
                        shareProcessNamespace:
                          type: boolean
                          description: Whether the pod's containers see each other.
                        javaOptions:
                          type: string
                          description: "Ignored: it is for Spark on the JVM."
                        podName:
                          type: string
                          description: "Ignored: the driver's pod is named after the application."
                        kubernetesMaster:
                          type: string
                          description: "Ignored: the driver uses the cluster that it runs in."
                        serviceAnnotations:
                          type: object
                          additionalProperties:
                            type: string
                          description: "Ignored: executors dial the driver's pod, with no Service."
                        serviceLabels:
                          type: object
                          additionalProperties:
                            type: string
                          description: "Ignored: executors dial the driver's pod, with no Service."
                      description: The driver's pod.
                    executor:
                      type: object
                      properties:
                        instances:
                          type: integer
                          minimum: 1
                          description: The number of executors. If unset, 2.
                        deleteOnTermination:
                          type: boolean
                          description: Whether executor pods are deleted when they end. If unset, true.
                        template:
                          type: object
                          properties:
                            metadata:
                              type: object
                              properties:
                                labels:
                                  type: object
                                  additionalProperties:
                                    type: string
                                    maxLength: 63
                                    pattern: ^([A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?)?$
                                annotations:
                                  type: object
                                  additionalProperties:
                                    type: string
                              x-kubernetes-preserve-unknown-fields: true
                            spec:
                              type: object
                              properties:
                                containers:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 63
                                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                      env:
                                        type: array
                                        items:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              pattern: ^[^=]+$
                                            value:
                                              type: string
                                            valueFrom:
                                              type: object
                                              properties:
                                                secretKeyRef:
                                                  type: object
                                                  properties:
                                                    name:
                                                      type: string
                                                      maxLength: 253
                                                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                    optional:
                                                      type: boolean
                                                    key:
                                                      type: string
                                                      minLength: 1
                                                  required:
                                                    - name
                                                    - key
                                                configMapKeyRef:
                                                  type: object
                                                  properties:
                                                    name:
                                                      type: string
                                                      maxLength: 253
                                                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                    optional:
                                                      type: boolean
                                                    key:
                                                      type: string
                                                      minLength: 1
                                                  required:
                                                    - name
                                                    - key
                                              x-kubernetes-preserve-unknown-fields: true
                                          required:
                                            - name
                                      envFrom:
                                        type: array
                                        items:
                                          type: object
                                          properties:
                                            prefix:
                                              type: string
                                            secretRef:
                                              type: object
                                              properties:
                                                name:
                                                  type: string
                                                  maxLength: 253
                                                  pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                optional:
                                                  type: boolean
                                              required:
                                                - name
                                            configMapRef:
                                              type: object
                                              properties:
                                                name:
                                                  type: string
                                                  maxLength: 253
                                                  pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                optional:
                                                  type: boolean
                                              required:
                                                - name
                                      volumeMounts:
                                        type: array
                                        items:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              maxLength: 63
                                              pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                            mountPath:
                                              type: string
                                              minLength: 1
                                            readOnly:
                                              type: boolean
                                            recursiveReadOnly:
                                              type: string
                                              enum:
                                                - Disabled
                                                - IfPossible
                                                - Enabled
                                            subPath:
                                              type: string
                                            subPathExpr:
                                              type: string
                                            mountPropagation:
                                              type: string
                                              enum:
                                                - None
                                                - HostToContainer
                                                - Bidirectional
                                          required:
                                            - name
                                            - mountPath
                                      ports:
                                        type: array
                                        items:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                    required:
                                      - name
                                    x-kubernetes-preserve-unknown-fields: true
                                initContainers:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 63
                                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                      image:
                                        type: string
                                        pattern: ^\S+$
                                      env:
                                        type: array
                                        items:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              pattern: ^[^=]+$
                                            value:
                                              type: string
                                            valueFrom:
                                              type: object
                                              properties:
                                                secretKeyRef:
                                                  type: object
                                                  properties:
                                                    name:
                                                      type: string
                                                      maxLength: 253
                                                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                    optional:
                                                      type: boolean
                                                    key:
                                                      type: string
                                                      minLength: 1
                                                  required:
                                                    - name
                                                    - key
                                                configMapKeyRef:
                                                  type: object
                                                  properties:
                                                    name:
                                                      type: string
                                                      maxLength: 253
                                                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                    optional:
                                                      type: boolean
                                                    key:
                                                      type: string
                                                      minLength: 1
                                                  required:
                                                    - name
                                                    - key
                                              x-kubernetes-preserve-unknown-fields: true
                                          required:
                                            - name
                                      envFrom:
                                        type: array
                                        items:
                                          type: object
                                          properties:
                                            prefix:
                                              type: string
                                            secretRef:
                                              type: object
                                              properties:
                                                name:
                                                  type: string
                                                  maxLength: 253
                                                  pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                optional:
                                                  type: boolean
                                              required:
                                                - name
                                            configMapRef:
                                              type: object
                                              properties:
                                                name:
                                                  type: string
                                                  maxLength: 253
                                                  pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                                optional:
                                                  type: boolean
                                              required:
                                                - name
                                      volumeMounts:
                                        type: array
                                        items:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              maxLength: 63
                                              pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                            mountPath:
                                              type: string
                                              minLength: 1
                                            readOnly:
                                              type: boolean
                                            recursiveReadOnly:
                                              type: string
                                              enum:
                                                - Disabled
                                                - IfPossible
                                                - Enabled
                                            subPath:
                                              type: string
                                            subPathExpr:
                                              type: string
                                            mountPropagation:
                                              type: string
                                              enum:
                                                - None
                                                - HostToContainer
                                                - Bidirectional
                                          required:
                                            - name
                                            - mountPath
                                      ports:
                                        type: array
                                        items:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                    required:
                                      - name
                                      - image
                                    x-kubernetes-preserve-unknown-fields: true
                                volumes:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 63
                                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                    required:
                                      - name
                                    x-kubernetes-preserve-unknown-fields: true
                                tolerations:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      key:
                                        type: string
                                      operator:
                                        type: string
                                        enum:
                                          - ""
                                          - Exists
                                          - Equal
                                          - Lt
                                          - Gt
                                      value:
                                        type: string
                                      effect:
                                        type: string
                                        enum:
                                          - ""
                                          - NoSchedule
                                          - PreferNoSchedule
                                          - NoExecute
                                      tolerationSeconds:
                                        type: integer
                                imagePullSecrets:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 253
                                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                    required:
                                      - name
                                nodeSelector:
                                  type: object
                                  additionalProperties:
                                    type: string
                                    maxLength: 63
                                    pattern: ^([A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?)?$
                              x-kubernetes-preserve-unknown-fields: true
                          description: A pod to start from, for what no field here covers. The fields here
                            win. Its container named `kindling` or
                            `spark-kubernetes-ROLE`, or else its first, is the
                            main one.
                        image:
                          type: string
                          pattern: ^\S+$
                          description: The image for this role alone.
                        cores:
                          type: integer
                          minimum: 1
                          description: The number of cores; for an executor, the tasks run at once.
                        coreRequest:
                          description: The CPU request, such as `500m`. If unset, `cores`.
                          minimum: 0
                          pattern: ^([0-9]+m|[0-9]+(\.[0-9]+)?|\.[0-9]+)$
                          x-kubernetes-int-or-string: true
                        coreLimit:
                          description: The CPU limit.
                          minimum: 0
                          pattern: ^([0-9]+m|[0-9]+(\.[0-9]+)?|\.[0-9]+)$
                          x-kubernetes-int-or-string: true
                        memory:
                          type: string
                          pattern: ^[0-9]+(\.[0-9]+)?([kKmMgGtT][iI]?[bB]?)?$
                          description: The memory before overhead. `512m` and `512Mi` are both 512 MiB.
                        memoryOverhead:
                          type: string
                          pattern: ^[0-9]+(\.[0-9]+)?([kKmMgGtT][iI]?[bB]?)?$
                          description: Added to `memory` to give the request and the limit.
                        gpu:
                          type: object
                          properties:
                            name:
                              type: string
                              minLength: 1
                            quantity:
                              type: integer
                              minimum: 1
                          required:
                            - name
                            - quantity
                          description: An extended resource, such as `nvidia.com/gpu`.
                        env:
                          type: array
                          items:
                            type: object
                            properties:
                              name:
                                type: string
                                pattern: ^[^=]+$
                              value:
                                type: string
                              valueFrom:
                                type: object
                                properties:
                                  secretKeyRef:
                                    type: object
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 253
                                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                      optional:
                                        type: boolean
                                      key:
                                        type: string
                                        minLength: 1
                                    required:
                                      - name
                                      - key
                                  configMapKeyRef:
                                    type: object
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 253
                                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                      optional:
                                        type: boolean
                                      key:
                                        type: string
                                        minLength: 1
                                    required:
                                      - name
                                      - key
                                x-kubernetes-preserve-unknown-fields: true
                            required:
                              - name
                          description: Environment variables.
                        envFrom:
                          type: array
                          items:
                            type: object
                            properties:
                              prefix:
                                type: string
                              secretRef:
                                type: object
                                properties:
                                  name:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                  optional:
                                    type: boolean
                                required:
                                  - name
                              configMapRef:
                                type: object
                                properties:
                                  name:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                  optional:
                                    type: boolean
                                required:
                                  - name
                          description: Secrets and ConfigMaps to read variables from.
                        envVars:
                          type: object
                          additionalProperties:
                            type: string
                          description: An older form of `env`.
                        envSecretKeyRefs:
                          type: object
                          additionalProperties:
                            type: object
                            properties:
                              name:
                                type: string
                                maxLength: 253
                                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                              key:
                                type: string
                            required:
                              - name
                              - key
                          description: An older form of `env` with `secretKeyRef`.
                        labels:
                          type: object
                          additionalProperties:
                            type: string
                            maxLength: 63
                            pattern: ^([A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?)?$
                          description: Labels for the pod, besides the application's own.
                        annotations:
                          type: object
                          additionalProperties:
                            type: string
                          description: Annotations for the pod.
                        serviceAccount:
                          type: string
                          maxLength: 253
                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                          description: The pod's service account.
                        secrets:
                          type: array
                          items:
                            type: object
                            properties:
                              name:
                                type: string
                                maxLength: 253
                                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                              path:
                                type: string
                                pattern: ^/
                              secretType:
                                type: string
                                enum:
                                  - Generic
                                  - GCPServiceAccount
                                  - HadoopDelegationToken
                            required:
                              - name
                              - path
                          description: Secrets to mount.
                        configMaps:
                          type: array
                          items:
                            type: object
                            properties:
                              name:
                                type: string
                                maxLength: 253
                                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                              path:
                                type: string
                                pattern: ^/
                            required:
                              - name
                              - path
                          description: ConfigMaps to mount.
                        volumeMounts:
                          type: array
                          items:
                            type: object
                            properties:
                              name:
                                type: string
                                maxLength: 63
                                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                              mountPath:
                                type: string
                                minLength: 1
                              readOnly:
                                type: boolean
                              recursiveReadOnly:
                                type: string
                                enum:
                                  - Disabled
                                  - IfPossible
                                  - Enabled
                              subPath:
                                type: string
                              subPathExpr:
                                type: string
                              mountPropagation:
                                type: string
                                enum:
                                  - None
                                  - HostToContainer
                                  - Bidirectional
                            required:
                              - name
                              - mountPath
                          description: Where to mount some of `spec.volumes`.
                        affinity:
                          type: object
                          properties:
                            nodeAffinity:
                              type: object
                              properties:
                                requiredDuringSchedulingIgnoredDuringExecution:
                                  type: object
                                  properties:
                                    nodeSelectorTerms:
                                      type: array
                                      items:
                                        type: object
                                        properties:
                                          matchExpressions:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                          matchFields:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                  required:
                                    - nodeSelectorTerms
                                preferredDuringSchedulingIgnoredDuringExecution:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      weight:
                                        type: integer
                                        minimum: 1
                                        maximum: 100
                                      preference:
                                        type: object
                                        properties:
                                          matchExpressions:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                          matchFields:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                    required:
                                      - weight
                                      - preference
                            podAffinity:
                              type: object
                              properties:
                                requiredDuringSchedulingIgnoredDuringExecution:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      labelSelector:
                                        type: object
                                        properties:
                                          matchLabels:
                                            type: object
                                            additionalProperties:
                                              type: string
                                          matchExpressions:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                      namespaceSelector:
                                        type: object
                                        properties:
                                          matchLabels:
                                            type: object
                                            additionalProperties:
                                              type: string
                                          matchExpressions:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                      namespaces:
                                        type: array
                                        items:
                                          type: string
                                      matchLabelKeys:
                                        type: array
                                        items:
                                          type: string
                                      mismatchLabelKeys:
                                        type: array
                                        items:
                                          type: string
                                      topologyKey:
                                        type: string
                                    required:
                                      - topologyKey
                                preferredDuringSchedulingIgnoredDuringExecution:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      weight:
                                        type: integer
                                        minimum: 1
                                        maximum: 100
                                      podAffinityTerm:
                                        type: object
                                        properties:
                                          labelSelector:
                                            type: object
                                            properties:
                                              matchLabels:
                                                type: object
                                                additionalProperties:
                                                  type: string
                                              matchExpressions:
                                                type: array
                                                items:
                                                  type: object
                                                  properties:
                                                    key:
                                                      type: string
                                                    operator:
                                                      type: string
                                                      enum:
                                                        - In
                                                        - NotIn
                                                        - Exists
                                                        - DoesNotExist
                                                        - Gt
                                                        - Lt
                                                    values:
                                                      type: array
                                                      items:
                                                        type: string
                                                  required:
                                                    - key
                                                    - operator
                                          namespaceSelector:
                                            type: object
                                            properties:
                                              matchLabels:
                                                type: object
                                                additionalProperties:
                                                  type: string
                                              matchExpressions:
                                                type: array
                                                items:
                                                  type: object
                                                  properties:
                                                    key:
                                                      type: string
                                                    operator:
                                                      type: string
                                                      enum:
                                                        - In
                                                        - NotIn
                                                        - Exists
                                                        - DoesNotExist
                                                        - Gt
                                                        - Lt
                                                    values:
                                                      type: array
                                                      items:
                                                        type: string
                                                  required:
                                                    - key
                                                    - operator
                                          namespaces:
                                            type: array
                                            items:
                                              type: string
                                          matchLabelKeys:
                                            type: array
                                            items:
                                              type: string
                                          mismatchLabelKeys:
                                            type: array
                                            items:
                                              type: string
                                          topologyKey:
                                            type: string
                                        required:
                                          - topologyKey
                                    required:
                                      - weight
                                      - podAffinityTerm
                            podAntiAffinity:
                              type: object
                              properties:
                                requiredDuringSchedulingIgnoredDuringExecution:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      labelSelector:
                                        type: object
                                        properties:
                                          matchLabels:
                                            type: object
                                            additionalProperties:
                                              type: string
                                          matchExpressions:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                      namespaceSelector:
                                        type: object
                                        properties:
                                          matchLabels:
                                            type: object
                                            additionalProperties:
                                              type: string
                                          matchExpressions:
                                            type: array
                                            items:
                                              type: object
                                              properties:
                                                key:
                                                  type: string
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                    - Gt
                                                    - Lt
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                              required:
                                                - key
                                                - operator
                                      namespaces:
                                        type: array
                                        items:
                                          type: string
                                      matchLabelKeys:
                                        type: array
                                        items:
                                          type: string
                                      mismatchLabelKeys:
                                        type: array
                                        items:
                                          type: string
                                      topologyKey:
                                        type: string
                                    required:
                                      - topologyKey
                                preferredDuringSchedulingIgnoredDuringExecution:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      weight:
                                        type: integer
                                        minimum: 1
                                        maximum: 100
                                      podAffinityTerm:
                                        type: object
                                        properties:
                                          labelSelector:
                                            type: object
                                            properties:
                                              matchLabels:
                                                type: object
                                                additionalProperties:
                                                  type: string
                                              matchExpressions:
                                                type: array
                                                items:
                                                  type: object
                                                  properties:
                                                    key:
                                                      type: string
                                                    operator:
                                                      type: string
                                                      enum:
                                                        - In
                                                        - NotIn
                                                        - Exists
                                                        - DoesNotExist
                                                        - Gt
                                                        - Lt
                                                    values:
                                                      type: array
                                                      items:
                                                        type: string
                                                  required:
                                                    - key
                                                    - operator
                                          namespaceSelector:
                                            type: object
                                            properties:
                                              matchLabels:
                                                type: object
                                                additionalProperties:
                                                  type: string
                                              matchExpressions:
                                                type: array
                                                items:
                                                  type: object
                                                  properties:
                                                    key:
                                                      type: string
                                                    operator:
                                                      type: string
                                                      enum:
                                                        - In
                                                        - NotIn
                                                        - Exists
                                                        - DoesNotExist
                                                        - Gt
                                                        - Lt
                                                    values:
                                                      type: array
                                                      items:
                                                        type: string
                                                  required:
                                                    - key
                                                    - operator
                                          namespaces:
                                            type: array
                                            items:
                                              type: string
                                          matchLabelKeys:
                                            type: array
                                            items:
                                              type: string
                                          mismatchLabelKeys:
                                            type: array
                                            items:
                                              type: string
                                          topologyKey:
                                            type: string
                                        required:
                                          - topologyKey
                                    required:
                                      - weight
                                      - podAffinityTerm
                          description: The pod's affinity.
                        tolerations:
                          type: array
                          items:
                            type: object
                            properties:
                              key:
                                type: string
                              operator:
                                type: string
                                enum:
                                  - ""
                                  - Exists
                                  - Equal
                                  - Lt
                                  - Gt
                              value:
                                type: string
                              effect:
                                type: string
                                enum:
                                  - ""
                                  - NoSchedule
                                  - PreferNoSchedule
                                  - NoExecute
                              tolerationSeconds:
                                type: integer
                          description: The pod's tolerations.
                        nodeSelector:
                          type: object
                          additionalProperties:
                            type: string
                            maxLength: 63
                            pattern: ^([A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?)?$
                          description: Added to `spec.nodeSelector`.
                        podSecurityContext:
                          type: object
                          properties:
                            runAsUser:
                              type: integer
                              minimum: 0
                            runAsGroup:
                              type: integer
                              minimum: 0
                            runAsNonRoot:
                              type: boolean
                            seccompProfile:
                              type: object
                              properties:
                                type:
                                  type: string
                                  enum:
                                    - RuntimeDefault
                                    - Localhost
                                    - Unconfined
                                localhostProfile:
                                  type: string
                              required:
                                - type
                            appArmorProfile:
                              type: object
                              properties:
                                type:
                                  type: string
                                  enum:
                                    - RuntimeDefault
                                    - Localhost
                                    - Unconfined
                                localhostProfile:
                                  type: string
                              required:
                                - type
                            seLinuxOptions:
                              type: object
                              properties:
                                user:
                                  type: string
                                role:
                                  type: string
                                type:
                                  type: string
                                level:
                                  type: string
                            fsGroup:
                              type: integer
                              minimum: 0
                            fsGroupChangePolicy:
                              type: string
                              enum:
                                - OnRootMismatch
                                - Always
                            supplementalGroups:
                              type: array
                              items:
                                type: integer
                                minimum: 0
                            supplementalGroupsPolicy:
                              type: string
                              enum:
                                - Merge
                                - Strict
                            seLinuxChangePolicy:
                              type: string
                              enum:
                                - MountOption
                                - Recursive
                            sysctls:
                              type: array
                              items:
                                type: object
                                properties:
                                  name:
                                    type: string
                                  value:
                                    type: string
                                required:
                                  - name
                                  - value
                          description: The pod's security context.
                        securityContext:
                          type: object
                          properties:
                            runAsUser:
                              type: integer
                              minimum: 0
                            runAsGroup:
                              type: integer
                              minimum: 0
                            runAsNonRoot:
                              type: boolean
                            seccompProfile:
                              type: object
                              properties:
                                type:
                                  type: string
                                  enum:
                                    - RuntimeDefault
                                    - Localhost
                                    - Unconfined
                                localhostProfile:
                                  type: string
                              required:
                                - type
                            appArmorProfile:
                              type: object
                              properties:
                                type:
                                  type: string
                                  enum:
                                    - RuntimeDefault
                                    - Localhost
                                    - Unconfined
                                localhostProfile:
                                  type: string
                              required:
                                - type
                            seLinuxOptions:
                              type: object
                              properties:
                                user:
                                  type: string
                                role:
                                  type: string
                                type:
                                  type: string
                                level:
                                  type: string
                            privileged:
                              type: boolean
                            allowPrivilegeEscalation:
                              type: boolean
                            readOnlyRootFilesystem:
                              type: boolean
                            procMount:
                              type: string
                              enum:
                                - Default
                                - Unmasked
                            capabilities:
                              type: object
                              properties:
                                add:
                                  type: array
                                  items:
                                    type: string
                                drop:
                                  type: array
                                  items:
                                    type: string
                          description: The main container's security context.
                        sidecars:
                          type: array
                          items:
                            type: object
                            properties:
                              name:
                                type: string
                                maxLength: 63
                                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                              image:
                                type: string
                                pattern: ^\S+$
                              env:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    name:
                                      type: string
                                      pattern: ^[^=]+$
                                    value:
                                      type: string
                                    valueFrom:
                                      type: object
                                      properties:
                                        secretKeyRef:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              maxLength: 253
                                              pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                            optional:
                                              type: boolean
                                            key:
                                              type: string
                                              minLength: 1
                                          required:
                                            - name
                                            - key
                                        configMapKeyRef:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              maxLength: 253
                                              pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                            optional:
                                              type: boolean
                                            key:
                                              type: string
                                              minLength: 1
                                          required:
                                            - name
                                            - key
                                      x-kubernetes-preserve-unknown-fields: true
                                  required:
                                    - name
                              envFrom:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    prefix:
                                      type: string
                                    secretRef:
                                      type: object
                                      properties:
                                        name:
                                          type: string
                                          maxLength: 253
                                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                        optional:
                                          type: boolean
                                      required:
                                        - name
                                    configMapRef:
                                      type: object
                                      properties:
                                        name:
                                          type: string
                                          maxLength: 253
                                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                        optional:
                                          type: boolean
                                      required:
                                        - name
                              volumeMounts:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    name:
                                      type: string
                                      maxLength: 63
                                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                    mountPath:
                                      type: string
                                      minLength: 1
                                    readOnly:
                                      type: boolean
                                    recursiveReadOnly:
                                      type: string
                                      enum:
                                        - Disabled
                                        - IfPossible
                                        - Enabled
                                    subPath:
                                      type: string
                                    subPathExpr:
                                      type: string
                                    mountPropagation:
                                      type: string
                                      enum:
                                        - None
                                        - HostToContainer
                                        - Bidirectional
                                  required:
                                    - name
                                    - mountPath
                              ports:
                                type: array
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                            required:
                              - name
                              - image
                            x-kubernetes-preserve-unknown-fields: true
                          description: Containers that start before the main one and stop after it.
                        initContainers:
                          type: array
                          items:
                            type: object
                            properties:
                              name:
                                type: string
                                maxLength: 63
                                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                              image:
                                type: string
                                pattern: ^\S+$
                              env:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    name:
                                      type: string
                                      pattern: ^[^=]+$
                                    value:
                                      type: string
                                    valueFrom:
                                      type: object
                                      properties:
                                        secretKeyRef:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              maxLength: 253
                                              pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                            optional:
                                              type: boolean
                                            key:
                                              type: string
                                              minLength: 1
                                          required:
                                            - name
                                            - key
                                        configMapKeyRef:
                                          type: object
                                          properties:
                                            name:
                                              type: string
                                              maxLength: 253
                                              pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                            optional:
                                              type: boolean
                                            key:
                                              type: string
                                              minLength: 1
                                          required:
                                            - name
                                            - key
                                      x-kubernetes-preserve-unknown-fields: true
                                  required:
                                    - name
                              envFrom:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    prefix:
                                      type: string
                                    secretRef:
                                      type: object
                                      properties:
                                        name:
                                          type: string
                                          maxLength: 253
                                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                        optional:
                                          type: boolean
                                      required:
                                        - name
                                    configMapRef:
                                      type: object
                                      properties:
                                        name:
                                          type: string
                                          maxLength: 253
                                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                                        optional:
                                          type: boolean
                                      required:
                                        - name
                              volumeMounts:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    name:
                                      type: string
                                      maxLength: 63
                                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                    mountPath:
                                      type: string
                                      minLength: 1
                                    readOnly:
                                      type: boolean
                                    recursiveReadOnly:
                                      type: string
                                      enum:
                                        - Disabled
                                        - IfPossible
                                        - Enabled
                                    subPath:
                                      type: string
                                    subPathExpr:
                                      type: string
                                    mountPropagation:
                                      type: string
                                      enum:
                                        - None
                                        - HostToContainer
                                        - Bidirectional
                                  required:
                                    - name
                                    - mountPath
                              ports:
                                type: array
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                            required:
                              - name
                              - image
                            x-kubernetes-preserve-unknown-fields: true
                          description: Containers that run first, in turn.
                        priorityClassName:
                          type: string
                          maxLength: 253
                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                          description: The pod's priority class.
                        schedulerName:
                          type: string
                          minLength: 1
                          description: The pod's scheduler.
                        terminationGracePeriodSeconds:
                          type: integer
                          minimum: 0
                          description: The time from SIGTERM to SIGKILL.
                        ports:
                          type: array
                          items:
                            type: object
                            properties:
                              name:
                                type: string
                                maxLength: 15
                              containerPort:
                                type: integer
                                minimum: 1
                                maximum: 65535
                              protocol:
                                type: string
                                enum:
                                  - TCP
                                  - UDP
                                  - SCTP
                            required:
                              - containerPort
                          description: Ports to declare on the main container.
                        lifecycle:
                          type: object
                          description: The main container's hooks.
                          x-kubernetes-preserve-unknown-fields: true
                        hostNetwork:
                          type: boolean
                          description: Whether the pod uses its node's network.
                        hostAliases:
                          type: array
                          items:
                            type: object
                            properties:
                              ip:
                                type: string
                              hostnames:
                                type: array
                                items:
                                  type: string
                            required:
                              - ip
                          description: Entries for the pod's hosts file.
                        dnsConfig:
                          type: object
                          description: The pod's DNS settings.
                          x-kubernetes-preserve-unknown-fields: true
                        shareProcessNamespace:
                          type: boolean
                          description: Whether the pod's containers see each other.
                        javaOptions:
                          type: string
                          description: "Ignored: it is for Spark on the JVM."
                      description: The executors' pods.
                    restartPolicy:
                      type: object
                      properties:
                        type:
                          type: string
                          enum:
                            - Never
                            - OnFailure
                            - Always
                          description: When to run again. If unset, `Never`.
                        onFailureRetries:
                          type: integer
                          minimum: 0
                          description: Under `OnFailure`, the runs after the first. If unset, 0.
                        onFailureRetryInterval:
                          type: integer
                          minimum: 1
                          maximum: 2147483647
                          description: Seconds before the first new run. If unset, 5.
                        onSubmissionFailureRetries:
                          type: integer
                          minimum: 0
                          description: Under `OnFailure`, the new tries when the driver's pod is refused.
                            If unset, 0.
                        onSubmissionFailureRetryInterval:
                          type: integer
                          minimum: 1
                          maximum: 2147483647
                          description: Seconds before the first new try. If unset, 5.
                      description: Whether and when the application runs again.
                    timeToLiveSeconds:
                      type: integer
                      minimum: 0
                      description: Seconds after its end at which the resource is deleted.
                    suspend:
                      type: boolean
                      description: Stops the application. Resuming runs it from its start.
                    dynamicAllocation:
                      type: object
                      properties:
                        enabled:
                          type: boolean
                          description: Whether the number of executors follows the backlog of tasks.
                        initialExecutors:
                          type: integer
                          minimum: 0
                          description: The executors to start with.
                        minExecutors:
                          type: integer
                          minimum: 0
                          description: The fewest executors.
                        maxExecutors:
                          type: integer
                          minimum: 1
                          description: The most executors.
                        shuffleTrackingTimeout:
                          type: integer
                          minimum: 0
                          description: Milliseconds that an idle executor is kept for its shuffle data. If
                            unset, while it is needed.
                        shuffleTrackingEnabled:
                          type: boolean
                          description: "Ignored: shuffle data is always tracked."
                      x-kubernetes-validations:
                        - rule: "!has(self.minExecutors) || !has(self.maxExecutors) || self.minExecutors
                            <= self.maxExecutors"
                          message: minExecutors must not exceed maxExecutors
                        - rule: "!has(self.initialExecutors) || !has(self.maxExecutors) ||
                            self.initialExecutors <= self.maxExecutors"
                          message: initialExecutors must not exceed maxExecutors
                      description: Scales the executors with the work.
                    monitoring:
                      type: object
                      properties:
                        exposeDriverMetrics:
                          type: boolean
                          description: Whether the driver's pod serves `/metrics` and has `prometheus.io`
                            annotations. If unset, the chart's `metrics.jobs`.
                        exposeExecutorMetrics:
                          type: boolean
                          description: The same for the executors' pods.
                        prometheus:
                          type: object
                          properties:
                            port:
                              type: integer
                              minimum: 1024
                              maximum: 49151
                              description: The port of `/metrics`. If unset, 8090.
                            portName:
                              type: string
                              maxLength: 15
                              pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                              description: That port's name. If unset, `metrics`.
                            jmxExporterJar:
                              type: string
                              description: "Ignored: it is for Spark on the JVM."
                            configFile:
                              type: string
                              description: "Ignored: it is for Spark on the JVM."
                            configuration:
                              type: string
                              description: "Ignored: it is for Spark on the JVM."
                        metricsProperties:
                          type: string
                          description: "Ignored: it is for Spark on the JVM."
                        metricsPropertiesFile:
                          type: string
                          description: "Ignored: it is for Spark on the JVM."
                      description: Prometheus metrics.
                    sparkUIOptions:
                      type: object
                      properties:
                        servicePort:
                          type: integer
                          minimum: 1
                          maximum: 65535
                          description: The Service's port. If unset, that of the driver.
                        servicePortName:
                          type: string
                          maxLength: 63
                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                          description: That port's name. If unset, `spark-driver-ui-port`.
                        serviceType:
                          type: string
                          enum:
                            - ClusterIP
                            - NodePort
                            - LoadBalancer
                          description: The Service's type.
                        serviceAnnotations:
                          type: object
                          additionalProperties:
                            type: string
                          description: Annotations for the Service.
                        serviceLabels:
                          type: object
                          additionalProperties:
                            type: string
                            maxLength: 63
                            pattern: ^([A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?)?$
                          description: Labels for the Service.
                        ingressAnnotations:
                          type: object
                          additionalProperties:
                            type: string
                          description: "Ignored: the operator makes no Ingress; point one at the Service
                            of sparkUIOptions."
                        ingressTLS:
                          type: array
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          description: "Ignored: the operator makes no Ingress; point one at the Service
                            of sparkUIOptions."
                      description: If set, a Service leads to the driver's `spark.ui.port` (4040)
                        while it runs.
                    sparkVersion:
                      type: string
                      description: "Ignored: it is for Spark on the JVM."
                    mainClass:
                      type: string
                      description: "Ignored: it is for Spark on the JVM."
                    pythonVersion:
                      type: string
                      description: "Ignored: it is for Spark on the JVM."
                    proxyUser:
                      type: string
                      description: "Ignored: it is for Spark on the JVM."
                    sparkConfigMap:
                      type: string
                      description: "Ignored: it is for Spark on the JVM."
                    hadoopConfigMap:
                      type: string
                      description: "Ignored: it is for Spark on the JVM."
                    failureRetries:
                      type: integer
                      description: "Ignored: use restartPolicy."
                    retryInterval:
                      type: integer
                      description: "Ignored: use restartPolicy."
                    batchScheduler:
                      type: string
                      description: "Ignored: set schedulerName and annotations on the driver and the
                        executor."
                    batchSchedulerOptions:
                      type: object
                      description: "Ignored: set schedulerName and annotations on the driver and the
                        executor."
                      x-kubernetes-preserve-unknown-fields: true
                    driverIngressOptions:
                      type: array
                      items:
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      description: "Ignored: the operator makes no Ingress; point one at the Service
                        of sparkUIOptions."
                  required:
                    - mainApplicationFile
                  description: The spec of each run.
                timeZone:
                  type: string
                  minLength: 1
                  description: An IANA name, such as `Europe/Paris`. If unset, UTC.
                concurrencyPolicy:
                  type: string
                  enum:
                    - Allow
                    - Forbid
                    - Replace
                  description: "If a run is due while another is going: start it (`Allow`, the
                    default), hold it until the other ends (`Forbid`), or delete
                    the other first (`Replace`)."
                suspend:
                  type: boolean
                  description: Starts no runs. Those that fall due meanwhile are skipped.
                successfulRunHistoryLimit:
                  type: integer
                  minimum: 0
                  description: Completed runs to keep. If unset, 1.
                failedRunHistoryLimit:
                  type: integer
                  minimum: 0
                  description: Failed runs to keep. If unset, 1.
              required:
                - schedule
                - template
            status:
              type: object
              properties:
                scheduleState:
                  type: string
                  enum:
                    - Scheduled
                    - FailedValidation
                  description: Whether the spec is usable.
                reason:
                  type: string
                  description: Why the spec is not usable, or why a run is late.
                conditions:
                  type: array
                  items:
                    type: object
                    properties:
                      type:
                        type: string
                      status:
                        type: string
                        enum:
                          - "True"
                          - "False"
                      reason:
                        type: string
                      message:
                        type: string
                      observedGeneration:
                        type: integer
                      lastTransitionTime:
                        type: string
                        format: date-time
                    required:
                      - type
                      - status
                      - reason
                      - message
                      - lastTransitionTime
                  description: "`Ready`."
                observedGeneration:
                  type: integer
                  description: The generation that this status is about.
                observedSchedule:
                  type: string
                  description: The schedule and time zone that gave `nextRun`.
                nextRun:
                  type: string
                  format: date-time
                  description: When the next run is due.
                lastRun:
                  type: string
                  format: date-time
                  description: When the last run was started.
                lastRunName:
                  type: string
                  description: The SparkApplication of the last run.
                pastSuccessfulRunNames:
                  type: array
                  items:
                    type: string
                  description: Completed runs, newest first.
                pastFailedRunNames:
                  type: array
                  items:
                    type: string
                  description: Failed runs, newest first.
          required:
            - spec
          description: Creates SparkApplications on a schedule.
