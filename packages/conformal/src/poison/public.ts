export { type PartitionedThreshold, type PartitionOptions, partitionedThreshold } from "./partitioned-threshold.ts";
