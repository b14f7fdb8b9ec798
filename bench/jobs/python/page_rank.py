from operator import add

from harness import benchmark, inputs, partitions


def parse(line):
    source, target = line.split(" ")
    return int(source), int(target)


def contributions(row):
    targets, rank = row[1]
    share = rank / len(targets)
    return [(target, share) for target in targets]


def job(sc):
    edges = sc.textFile(inputs[0], partitions).map(parse)
    links = edges.groupByKey(partitions).mapValues(list).cache()

    ranks = links.mapValues(lambda _: 1.0)
    for _ in range(10):
        ranks = (
            links.join(ranks, partitions)
            .flatMap(contributions)
            .reduceByKey(add, partitions)
            .mapValues(lambda total: 0.15 + 0.85 * total)
        )
    best = ranks.takeOrdered(20, lambda pair: -pair[1])
    return [number for pair in best for number in pair]


benchmark(job)
