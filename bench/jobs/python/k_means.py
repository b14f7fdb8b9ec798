from math import dist
from operator import add

from harness import benchmark, inputs, partitions


# On one short vector at a time, tuples and math.dist are faster than numpy.
def nearest(point, centres):
    distances = [dist(point, centre) for centre in centres]
    return distances.index(min(distances))


def job(sc):
    lines = sc.textFile(inputs[0], partitions)
    points = lines.map(lambda line: tuple(map(float, line.split(" ")))).cache()

    centres = points.take(10)
    for _ in range(10):
        clusters = (
            points.map(lambda point: (nearest(point, centres), (point, 1)))
            .reduceByKey(lambda a, b: (tuple(map(add, a[0], b[0])), a[1] + b[1]), 2)
            .collect()
        )
        for index, (total, count) in clusters:
            centres[index] = tuple(x / count for x in total)
    return [x for centre in centres for x in centre]


benchmark(job)
