from harness import benchmark, inputs, partitions


def summarize(records):
    first, last = None, ""
    count = misplaced = ids = 0
    for key, value in records:
        if first is None:
            first = key
        if key < last:
            misplaced += 1
        last = key
        count += 1
        ids += int(value[:9])
    return [] if first is None else [(first, last, count, misplaced, ids)]


def job(sc):
    runs = (
        sc.textFile(inputs[0], partitions)
        .map(lambda line: (line[:10], line[10:]))
        .sortByKey(True, partitions)
        .mapPartitions(summarize)
        .collect()
    )

    previous = ""
    count = misplaced = ids = 0
    for first, last, run_count, run_misplaced, run_ids in runs:
        count += run_count
        misplaced += run_misplaced + (first < previous)
        ids += run_ids
        previous = last
    return [count, misplaced, ids]


benchmark(job)
