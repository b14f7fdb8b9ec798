import org.apache.spark.storage.StorageLevel

object Persistence {
  val levels = Seq("MEMORY_ONLY", "MEMORY_ONLY_2", "MEMORY_ONLY_SER", "MEMORY_ONLY_SER_2",
    "MEMORY_AND_DISK", "MEMORY_AND_DISK_2", "MEMORY_AND_DISK_SER", "MEMORY_AND_DISK_SER_2",
    "DISK_ONLY", "DISK_ONLY_2", "OFF_HEAP")

  def record(topic: Topic): Unit = {
    import topic._
    def counted() = {
      val calls = sc.longAccumulator
      (numbers(6, 2).map { n => calls.add(1); n * 10 }, calls)
    }
    sc.setCheckpointDir(s"$scratch/checkpoints")

    example("each action computes an RDD again") {
      val (tens, calls) = counted()
      (calls.value, tens.count(), tens.collect(), calls.value)
    }
    example("cache computes it once, at the first action") {
      val (tens, calls) = counted()
      tens.cache()
      (calls.value, tens.count(), tens.collect(), calls.value)
    }
    for (name <- levels) {
      example(s"persist at $name") {
        val (tens, calls) = counted()
        val level = tens.persist(StorageLevel.fromString(name)).getStorageLevel
        (tens.count(), tens.collect(), calls.value, level.useMemory, level.useDisk, level.replication)
      }
    }
    example("cache and persist mean MEMORY_ONLY")(
      Seq(words.cache(), words.persist(), words).map(_.getStorageLevel == StorageLevel.MEMORY_ONLY))
    example("a level cannot be changed")(fails(words.cache().persist(StorageLevel.DISK_ONLY)))
    example("unpersist forgets the records") {
      val (tens, calls) = counted()
      tens.cache().count()
      tens.unpersist(true).count()
      calls.value
    }
    example("a later job reuses a shuffle") {
      val (tens, calls) = counted()
      val sums = tens.keyBy(_ % 20).reduceByKey(_ + _)
      (sums.count(), sums.collect().sorted, calls.value)
    }
    example("a cache keeps the lineage and a checkpoint cuts it") {
      val lengths = words.setName("origin").map(_.length).cache()
      lengths.count()
      val checkpointed = lengths.map(_ + 1)
      checkpointed.checkpoint()
      val before = checkpointed.isCheckpointed
      (before, checkpointed.collect(), checkpointed.isCheckpointed,
        lengths.toDebugString.contains("origin"), checkpointed.toDebugString.contains("origin"))
    }
    example("a cached RDD is computed once for its checkpoint") {
      val (tens, calls) = counted()
      tens.cache().checkpoint()
      tens.count()
      (tens.unpersist(true).collect(), calls.value)
    }
  }
}
