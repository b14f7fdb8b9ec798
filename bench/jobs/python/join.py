from harness import benchmark, inputs, partitions


def parse(line):
    key, figure, text = line.split(" ")
    return int(key), (int(figure), text)


def job(sc):
    orders = sc.textFile(inputs[0], partitions).map(parse)
    customers = sc.textFile(inputs[1], partitions).map(parse)
    return (
        orders.join(customers, partitions)
        .map(lambda row: (1, row[1][0][0] * row[1][1][0]))
        .reduce(lambda a, b: (a[0] + b[0], a[1] + b[1]))
    )


benchmark(job)
