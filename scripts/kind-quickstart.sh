#!/usr/bin/env bash
# From a checkout to a finished word count on a kind cluster. docs/kind.md explains each step.
set -euo pipefail

usage="Usage: $0 [--namespace NAME] [--kubeconfig FILE]
  --namespace   where the operator, the store and the jobs run (default: kindling)
  --kubeconfig  skip Docker and kind, and use this cluster, whose nodes have the image kindling:dev"

fail() {
  echo "$1" >&2
  exit 1
}

step() {
  printf '\n==> %s\n' "$1"
}

require() {
  for tool in "$@"; do
    command -v "$tool" >/dev/null || fail "$tool is not on the PATH. docs/kind.md lists what to install."
  done
}

namespace=kindling
kubeconfig=
while (($# > 0)); do
  case "$1 ${2:-}" in
    '--namespace '?*) namespace=$2 ;;
    '--kubeconfig '?*) kubeconfig=$2 ;;
    '-h '* | '--help '*) echo "$usage" && exit ;;
    *) fail "$usage" ;;
  esac
  shift 2
done

root=$(cd "$(dirname "$0")/.." && pwd)
require kubectl helm

# Each command names its cluster, so none can reach whichever one happens to be current.
if [[ -n $kubeconfig ]]; then
  [[ -f $kubeconfig ]] || fail "There is no kubeconfig at $kubeconfig."
  kubectl=(kubectl --kubeconfig "$kubeconfig" --namespace "$namespace")
  helm=(helm --kubeconfig "$kubeconfig" --namespace "$namespace")
else
  require docker kind
  docker info >/dev/null 2>&1 || fail "Docker is not running, and kind needs it."
  kubectl=(kubectl --context kind-kindling --namespace "$namespace")
  helm=(helm --kube-context kind-kindling --namespace "$namespace")

  step "Creating the kind cluster"
  kind get kubeconfig --name kindling >/dev/null 2>&1 || kind create cluster --name kindling --wait 5m

  step "Building the image"
  docker build --tag kindling:dev "$root"
  kind load docker-image kindling:dev --name kindling
fi

# `kubectl wait` takes one condition, and would sit out its time on an application that has failed.
run_example() {
  local name=$1 deadline=$((SECONDS + 600)) state=
  "${kubectl[@]}" apply --filename "$root/examples/$name.yaml"
  until [[ $state == COMPLETED ]]; do
    if [[ $state == FAILED ]] || ((SECONDS > deadline)); then
      "${kubectl[@]}" describe sparkapp "$name" >&2
      fail "The application $name did not complete. Its status and events are above."
    fi
    sleep 1
    state=$("${kubectl[@]}" get sparkapp "$name" --output 'jsonpath={.status.applicationState.state}')
  done
  "${kubectl[@]}" logs "$name-driver"
}

step "Installing the operator and a development S3 store"
# A whole core for each pod, the default, would not fit on a small node.
small_requests='{"spark.kubernetes.driver.request.cores":"100m","spark.kubernetes.executor.request.cores":"250m"}'
"${helm[@]}" upgrade --install kindling "$root/charts/kindling" --create-namespace --wait --timeout 10m \
  --set "jobNamespaces={$namespace}" --set devStore.enabled=true --set-json "jobs.sparkConf=$small_requests"

step "Putting some text in s3://kindling/input/"
run_example sample-input

step "Counting its words on two executor pods"
run_example word-count
"${kubectl[@]}" get sparkapp
