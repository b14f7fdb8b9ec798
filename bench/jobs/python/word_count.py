from operator import add

from harness import benchmark, inputs, partitions


def job(sc):
    return (
        sc.textFile(inputs[0], partitions)
        .flatMap(lambda line: line.split(" "))
        .map(lambda word: (word, 1))
        .reduceByKey(add, partitions)
        .map(lambda pair: (1, pair[1], pair[1] * pair[1]))
        .reduce(lambda a, b: (a[0] + b[0], a[1] + b[1], a[2] + b[2]))
    )


benchmark(job)
