apiVersion: v2
name: kindling
description: The operator that runs Kindling's SparkApplications
type: application
version: 0.1.0
appVersion: 0.1.0
# Sidecars are init containers that keep running, which Kubernetes has had since 1.29.
kubeVersion: '>=1.29.0-0'
